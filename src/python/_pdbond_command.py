"""The `pdbond` command as pip installs it: this process becomes the compiled program.

It lies outside the package, because importing that would load NumPy and OpenMP. With OMP_PROC_BIND
set, OpenMP would also bind the process to one core, and the program would inherit that.
"""

import os
import sys


def main() -> None:
    program = os.path.join(os.path.dirname(__file__), "pdbond", "bin", "pdbond")
    try:
        os.execv(program, ["pdbond", *sys.argv[1:]])
    except OSError as error:
        sys.exit(f"pdbond: cannot start {program}, which pip builds: {error.strerror}")
