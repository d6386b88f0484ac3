"""The `verdict` program, for those who have the wheel and no Rust."""

import sys
from typing import NoReturn

from ._native import run_program


def main() -> NoReturn:
    run_program(["verdict", *sys.argv[1:]])


if __name__ == "__main__":
    main()
