"""Loaded by local workers. Ctrl-C reaches the whole process group, and ending the run is the client's job."""

import signal


def dask_setup(worker: object) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
