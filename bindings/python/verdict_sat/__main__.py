"""The programs of the wheel: `verdict`, for those who have no Rust, and `verdict-cluster`."""

import os
import signal
import sys
import time
from typing import NoReturn

from ._native import ClusterCommand, run_program


def main() -> NoReturn:
    run_program(["verdict", *sys.argv[1:]])


def cluster() -> NoReturn:
    start, command = time.monotonic(), ClusterCommand(["verdict-cluster", *sys.argv[1:]])
    # Importing Dask takes a moment, in which Ctrl-C would print a traceback.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        import tqdm  # noqa: F401

        from .cluster._program import Program
    except ImportError as error:
        lack = f"verdict-cluster needs the package {getattr(error.__cause__ or error, 'name', error)}"
        sys.exit(ClusterCommand.fail(lack, "install the extra: pip install 'verdict-sat[cluster]'"))
    exit_code = Program(command, start, shows_progress=not command.quiet and sys.stderr.isatty()).run()
    sys.stderr.flush()
    # Dask's own exit handlers would wait for a scheduler that may be gone.
    os._exit(exit_code)


if __name__ == "__main__":
    main()
