"""Declares the extensions. JSSCORE_BUILD=checked adds bounds checks, ASan and UBSan."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

CORE = Path("src/jsscore")
KERNEL = CORE / "kernel"
BUILD = os.environ.get("JSSCORE_BUILD", "release")
CHECKED = BUILD == "checked"

SANITIZE = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
# Fused multiply-adds would make a seed's schedules depend on the processor.
COMPILE = ["-ffp-contract=off"] + {
    "release": ["-O3", "-g0"],
    "profile": ["-O3", "-g"],
    "checked": ["-O1", "-g", "-fno-wrapv", *SANITIZE],
}[BUILD]


def extension(source: Path) -> Extension:
    kernel = [(KERNEL / "kernel.c").as_posix()] if source.stem == "_scoring" else []
    return Extension(
        f"jsscore.{source.stem}",
        [source.as_posix(), *kernel],
        depends=[path.as_posix() for path in sorted(KERNEL.glob("*.h"))],
        include_dirs=[KERNEL.as_posix()],
        define_macros=[("Py_LIMITED_API", "0x030B0000")],
        py_limited_api=True,
        extra_compile_args=[] if sys.platform == "win32" else COMPILE,
        extra_link_args=SANITIZE if CHECKED else [],
    )


setup(
    ext_modules=cythonize(
        [extension(source) for source in sorted(CORE.glob("*.pyx"))],
        include_path=["src"],
        build_dir=f"build/{BUILD}/cython",
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
            "auto_pickle": False,
        },
    ),
    options={
        "build": {"build_base": f"build/{BUILD}"},
        "build_ext": {"parallel": os.cpu_count()},
        "bdist_wheel": {"py_limited_api": "cp311"},
    },
)
