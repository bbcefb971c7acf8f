"""Declares the extensions. JSSCORE_BUILD=checked adds bounds checks, ASan and UBSan."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext

CORE = Path("src/jsscore/core")
KERNEL = CORE / "kernel"
SOURCES = sorted(CORE.glob("*/*.pyx"))
BUILD = os.environ.get("JSSCORE_BUILD", "release")
CHECKED = BUILD == "checked"

SANITIZE = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
# Fused multiply-adds would make a seed's schedules depend on the processor.
# Python asks for signed integers that wrap around, which slows loops and which nothing here needs.
COMPILE = ["-ffp-contract=off", "-fno-wrapv"] + {
    "release": ["-O3", "-funroll-loops", "-g0"],
    "profile": ["-O3", "-funroll-loops", "-g"],
    "checked": ["-O1", "-g", *SANITIZE],
}[BUILD]


class BuildCore(build_ext):
    def build_extensions(self) -> None:
        """The compiler decides the flags, and not the system: MinGW takes GCC's."""
        for each in self.extensions:
            each.extra_compile_args = (
                ["/std:c11"] if self.compiler.compiler_type == "msvc" else COMPILE
            )
        super().build_extensions()


def extension(source: Path) -> Extension:
    kernel = [(KERNEL / "kernel.c").as_posix()] if source.parent == KERNEL else []
    headers = KERNEL.glob("*.h") if kernel else [KERNEL / "kernel.h", KERNEL / "forms.h"]
    return Extension(
        ".".join(source.relative_to("src").with_suffix("").parts),
        [source.as_posix(), *kernel],
        depends=[path.as_posix() for path in sorted(headers)],
        include_dirs=[KERNEL.as_posix()],
        define_macros=[("Py_LIMITED_API", "0x030B0000")],
        py_limited_api=True,
        extra_link_args=SANITIZE if CHECKED else [],
    )


setup(
    packages=[
        *find_packages("python"),
        *(".".join(path.parent.relative_to("src").parts) for path in CORE.rglob("__init__.py")),
    ],
    package_dir={"jsscore": "python/jsscore", "jsscore.core": CORE.as_posix()},
    ext_modules=cythonize(
        # The kernel first, since it takes longest.
        [extension(source) for source in sorted(SOURCES, key=lambda path: path.parent != KERNEL)],
        build_dir=f"build/{BUILD}/cython",
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
            "auto_pickle": False,
            "binding": False,
        },
    ),
    cmdclass={"build_ext": BuildCore},
    options={
        "build": {"build_base": f"build/{BUILD}"},
        "build_ext": {"parallel": os.cpu_count()},
        "bdist_wheel": {"py_limited_api": "cp311"},
    },
)
