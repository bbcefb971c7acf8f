"""The kernel on ARM64, and its choice of path on older x86 processors, under qemu-user."""

import os
import platform
import shutil
import subprocess

import pytest

MACHINES = {
    "ARM64": ("aarch64-linux-gnu-gcc", ["qemu-aarch64"], 1),
    "no AVX": ("x86_64-linux-gnu-gcc", ["qemu-x86_64", "-cpu", "Nehalem"], 1),
    "no AVX-512": ("x86_64-linux-gnu-gcc", ["qemu-x86_64", "-cpu", "Haswell"], 2),
}


@pytest.mark.parametrize("machine", MACHINES)
def test_the_kernel_check_passes(machine, root, tmp_path):
    compiler, emulator, best_path = MACHINES[machine]
    absent = [tool for tool in (compiler, emulator[0]) if not shutil.which(tool)]
    if absent and not (os.environ.get("JSSCORE_NO_SKIPS") and platform.machine() == "x86_64"):
        pytest.skip(f"{' and '.join(absent)} not installed")
    kernel, program = root / "src/jsscore/core/kernel", tmp_path / "check"
    environment = {"PATH": os.environ["PATH"]}
    flags = [
        "-std=c11",
        "-O2",
        "-Wall",
        "-Wextra",
        "-Werror",
        "-static",
        f"-I{kernel}",
        "-o",
        program,
    ]
    sources = [kernel / "kernel.c", root / "tests/core/kernel_check.c"]
    subprocess.run([compiler, *flags, *sources], check=True, env=environment)
    run = subprocess.run([*emulator, program], capture_output=True, text=True, env=environment)
    assert run.stdout == f"best path {best_path}: {300 * best_path} right, 0 wrong\n"
