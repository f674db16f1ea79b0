"""Builds libpdbond, libpdbond-io and the command with make, and puts them inside the package.

PDBOND_BUILD names a build folder to reuse. CC, CFLAGS, OPENMP, PKG_CONFIG and MAKE are honoured.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # setuptools before 70.1
    from wheel.bdist_wheel import bdist_wheel  # type: ignore

HERE = Path(__file__).resolve().parent
# A source distribution carries the C sources in this folder; a checkout has them two levels up.
BUNDLE = "libpdbond"
ROOT = HERE / BUNDLE if (HERE / BUNDLE).is_dir() else HERE.parent.parent
RULES = ["Makefile", ".ci/*.mk", "src/packaging/*.mk", "*/build.mk", "*/*/build.mk"]
SOURCES = ["include/**/*", "lib/**/*", "src/io/**/*", "src/cli/**/*", *RULES]
# The libraries keep the names that programs load. By that name libpdbond-io finds the libpdbond
# beside it, and so does auditwheel, which would otherwise add a second copy.
LIBRARY = "lib{}.1.dylib" if sys.platform == "darwin" else "lib{}.so.1"


def read_version() -> str:
    header = (ROOT / "include" / "pdbond" / "version.h").read_text()
    parts = dict(re.findall(r"#define PDBOND_VERSION_(\w+) (\d+)", header))
    return "{MAJOR}.{MINOR}.{PATCH}".format(**parts)


def run_make(scratch: Path) -> Path:
    """Gives the build folder. Make cannot take paths with spaces, so it works through links."""
    make = os.environ.get("MAKE", "make")
    if not shutil.which(make):
        raise SystemExit(f"Building pdbond needs GNU make, and '{make}' was not found.")
    for name in "Makefile", ".ci", "docs", "include", "lib", "src", "tests":
        (scratch / name).symlink_to(ROOT / name)
    if "PDBOND_BUILD" in os.environ:
        reused = ROOT / os.environ["PDBOND_BUILD"]
        reused.mkdir(parents=True, exist_ok=True)
        (scratch / "build").symlink_to(reused)
    command = [make, f"-j{os.cpu_count() or 1}", "all", "BUILD=build"]
    subprocess.run(command, cwd=scratch, env={"CFLAGS": "-O2", **os.environ}, check=True)
    return scratch / "build"


class BuildWithLibrary(build_py):
    def run(self) -> None:
        super().run()
        package = (HERE if self.editable_mode else Path(self.build_lib)) / "pdbond"
        with tempfile.TemporaryDirectory() as scratch:
            build = run_make(Path(scratch))
            for stale in *package.glob("libpdbond*"), *package.glob("bin/*"):
                stale.unlink()
            (package / "bin").mkdir(exist_ok=True)
            shutil.copy(build / "lib" / LIBRARY.format("pdbond"), package)
            # Away from Linux, make may have left these out.
            for made, folder in (f"lib/{LIBRARY.format('pdbond-io')}", "."), ("bin/pdbond", "bin"):
                if (build / made).exists():
                    shutil.copy(build / made, package / folder)


class SourcesWithLibrary(sdist):
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        for source in (path for pattern in SOURCES for path in ROOT.glob(pattern)):
            if source.is_file():
                target = Path(base_dir, BUNDLE, source.relative_to(ROOT))
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.copy2(source, target)


class WheelForAnyPython(bdist_wheel):
    """ctypes ties the wheel to a platform, but to no version of Python."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


class BinaryDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True


setup(
    version=read_version(),
    distclass=BinaryDistribution,
    cmdclass={
        "build_py": BuildWithLibrary,
        "sdist": SourcesWithLibrary,
        "bdist_wheel": WheelForAnyPython,
    },
)
