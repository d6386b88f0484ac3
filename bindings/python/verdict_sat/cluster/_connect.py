"""The client of `verdict-cluster`: for a cluster of its own, or for the scheduler at an address."""

from __future__ import annotations

import concurrent.futures
import logging
from collections.abc import Iterator
from contextlib import contextmanager

import dask
from dask.system import CPU_COUNT
from distributed import Client, LocalCluster

from ._errors import ClusterError
from ._link import LEAST_PATIENCE_SECONDS, in_background

LOOPBACK = "127.0.0.1"


@contextmanager
def local(worker_count: int | None) -> Iterator[Client]:
    """Starts worker processes that only this machine can reach."""
    # Dask would pause and kill workers by their memory, which it cannot move off them here. Its profiler
    # sees nothing of a solver, and costs it time.
    with dask.config.set({"distributed.worker.profile.enabled": False}):
        try:
            cluster = LocalCluster(
                n_workers=worker_count or CPU_COUNT,
                threads_per_worker=1,
                memory_limit=None,
                host=LOOPBACK,
                dashboard_address=f"{LOOPBACK}:0",
                scheduler_kwargs={"dashboard": False},
                preload=[f"{__package__}._deaf"],
                silence_logs=logging.CRITICAL,
            )
        except (OSError, RuntimeError) as error:
            raise ClusterError(f"cannot start the workers: {error}", "try fewer --workers") from error
        with cluster, Client(cluster) as client:
            yield client


@contextmanager
def remote(address: str, wait: float) -> Iterator[Client]:
    """Joins a running cluster. Dask's own configuration gives any TLS settings."""
    try:
        # Dask's timeout ends with the connection, which the system accepts even for a frozen process.
        client = in_background(lambda: Client(address, timeout=wait)).result(
            max(wait, LEAST_PATIENCE_SECONDS)
        )
    except (OSError, concurrent.futures.TimeoutError) as error:
        raise ClusterError(
            f"cannot reach a scheduler at {address} within {wait:g} s",
            "give the address that `dask scheduler` prints as it starts",
        ) from error
    except Exception as error:
        raise ClusterError(
            f"cannot connect to {address}: {error or type(error).__name__}",
            "give the address that `dask scheduler` prints, such as tcp://10.0.0.1:8786",
        ) from error
    with client:
        yield client
