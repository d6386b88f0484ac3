import signal

import pytest


@pytest.fixture(autouse=True)
def ctrl_c_raises():
    """A job that a shell has put in the background starts with the signal ignored."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
