"""Has make build the Python module and the programs. pyproject.toml holds everything else."""
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from setuptools import Command, Extension, setup
from setuptools.command.build_ext import build_ext

# losslab-import is built only where igraph is installed.
PROGRAMS = ("losslab", "losslab-import")


def version() -> str:
    versions: list[str] = re.findall(r"^VERSION := (\S+)", Path("Makefile").read_text(), re.M)
    return versions[0]


def make(command: Any, target: str) -> Path:
    """Returns the build's folder. The user's CFLAGS come last, so they may add to ours or win."""
    folder = command.get_finalized_command("build").build_temp
    words = [os.environ.get("MAKE", "make"), "-s", f"-j{os.cpu_count() or 1}", f"BUILD={folder}",
             f"CFLAGS=-O2 {os.environ.get('CFLAGS', '')}",
             f"PYTHON_INCLUDE={sysconfig.get_path('include')}"]
    for tool in words[0], (os.environ.get("CC") or "cc").split()[0]:
        if not shutil.which(tool):
            sys.exit(f"Building losslab needs {tool} (Debian: build-essential).")
    # The checks go alone and first, so that no other output buries what is missing.
    for goals in ["libraries", "python-headers"], [target]:
        if subprocess.run([*words, *goals], env={**os.environ, "MAKEFLAGS": ""}).returncode:
            sys.exit("losslab was not built; the lines above say why.")
    return Path(folder)


class BuildModule(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Any) -> None:
        target = Path(self.get_ext_fullpath(extension.name))
        built = make(self, "python") / "python" / "losslab" / "_core.abi3.so"
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(built, target)


class BuildPrograms(Command):  # type: ignore[misc]
    """The programs themselves are the package's scripts, so they start without Python."""

    user_options: list[Any] = []

    def initialize_options(self) -> None:
        self.build_dir = ""

    def finalize_options(self) -> None:
        self.build_dir = self.get_finalized_command("build").build_scripts

    def get_source_files(self) -> list[str]:
        return []

    def run(self) -> None:
        folder = make(self, "all")
        Path(self.build_dir).mkdir(parents=True, exist_ok=True)
        for name in PROGRAMS:
            if (folder / name).exists():
                shutil.copy(folder / name, self.build_dir)


setup(
    version=version(),
    ext_modules=[Extension("losslab._core", ["python/core.c"], py_limited_api=True)],
    scripts=list(PROGRAMS),
    license_files=["packaging/copyright"],
    cmdclass={"build_ext": BuildModule, "build_scripts": BuildPrograms},
    options={"bdist_wheel": {"py_limited_api": "cp39"}},
)
