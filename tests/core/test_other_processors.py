"""The kernel under other compilers, on ARM64, and on older x86 processors under qemu-user."""

import os
import platform
import shutil
import subprocess

import pytest

STRICT = ["-O1", "-ffp-contract=off", "-Wall", "-Wextra", "-Werror"]


@pytest.fixture
def compiled(root, tmp_path):
    def compile(compiler, *flags, also=()):
        absent = [tool for tool in (compiler, *also) if not shutil.which(tool)]
        if absent and not (os.environ.get("JSSCORE_NO_SKIPS") and platform.machine() == "x86_64"):
            pytest.skip(f"{' and '.join(absent)} not installed")
        kernel, program = root / "src/jsscore/core/kernel", tmp_path / "check.exe"
        sources = [kernel / "kernel.c", root / "tests/core/kernel_check.c"]
        run(compiler, *STRICT, *flags, f"-I{kernel}", "-o", program, *sources)
        return program

    return compile


def run(*command):
    """Without what a sanitised build preloads."""
    done = subprocess.run(command, capture_output=True, text=True, env={"PATH": os.environ["PATH"]})
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def all_right(best_path):
    return f"best path {best_path}: {300 * best_path} right, 0 wrong\n"


def test_arm64(compiled):
    program = compiled("aarch64-linux-gnu-gcc", "-std=c11", "-static", also=["qemu-aarch64"])
    assert run("qemu-aarch64", program) == all_right(1)


def test_older_x86_with_the_features_of_gcc_8_and_no_restrict_keyword(compiled):
    old = [
        "-std=c11",
        "-D__builtin_expect_with_probability=missing",
        "-Drestrict=missing",
        "-Wno-error",
    ]
    program = compiled(
        "x86_64-linux-gnu-gcc", *old, "-U__GNUC__", "-D__GNUC__=8", "-static", also=["qemu-x86_64"]
    )
    assert run("qemu-x86_64", "-cpu", "Nehalem", program) == all_right(1)
    assert run("qemu-x86_64", "-cpu", "Haswell", program) == all_right(2)


def test_clang(compiled):
    assert run(compiled("clang")).endswith(" right, 0 wrong\n")


def test_mingw_builds_it_for_windows(compiled):
    assert compiled("x86_64-w64-mingw32-gcc").read_bytes().startswith(b"MZ")
