"""Processes that are paused or frozen, and keep their connections open. No test may wait for them."""

import os
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
from clusters import PATIENCE, Cluster, finish, random_clauses, records, run, start, wait_until, write
from verdict_sat.cluster import ClusterError, solve

pytestmark = pytest.mark.skipif(os.name != "posix", reason="sends signals")

UNSATISFIABLE, HOPELESS = random_clauses(230), random_clauses(700)
SLOWLY = {"method": "cdcl", "budget": 0.1}


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("cluster")) as cluster:
        cluster.add_workers(2)
        yield cluster


@pytest.fixture
def submit():
    """Runs `solve` on a thread, so that a stall fails the test instead of hanging it."""
    executor = ThreadPoolExecutor()
    yield lambda *arguments, **options: executor.submit(solve, *arguments, **options)
    executor.shutdown(wait=False)


@contextmanager
def frozen(*processes):
    for process in processes:
        process.send_signal(signal.SIGSTOP)
    try:
        yield
    finally:
        for process in processes:
            process.send_signal(signal.SIGCONT)


def test_a_worker_that_is_frozen_before_the_run_is_passed_over(cluster, submit):
    with frozen(cluster.workers[0]):
        assert not submit(UNSATISFIABLE, cluster.client, **SLOWLY).result(PATIENCE)


def test_the_cubes_of_a_worker_that_freezes_go_to_the_other(cluster, submit, tmp_path):
    checkpoint = tmp_path / "cubes"
    result = submit(UNSATISFIABLE, cluster.client, checkpoint=checkpoint, **SLOWLY)
    wait_until(lambda: len(records(checkpoint)) >= 2)
    with frozen(cluster.workers[1]):
        assert not result.done() and not result.result(PATIENCE)


def test_with_every_worker_frozen_the_limits_hold(cluster, submit):
    with frozen(*cluster.workers):
        with pytest.raises(TimeoutError, match="time limit"):
            submit(HOPELESS, cluster.client, wait=1000, timeout=0.5).result(PATIENCE)
        with pytest.raises(ClusterError, match="no worker .* nothing is heard from tcp://127.0.0.1"):
            submit(HOPELESS, cluster.client, wait=0.5).result(PATIENCE)


def test_a_frozen_scheduler_is_an_error(cluster, submit, tmp_path):
    checkpoint, formula = tmp_path / "cubes", write(tmp_path / "in.cnf", HOPELESS)
    words = [formula, "--scheduler", cluster.address, "--budget", 0.1]
    program = start(*words, "--wait", 5, "--checkpoint", checkpoint)
    wait_until(lambda: records(checkpoint))
    with frozen(cluster.scheduler):
        limited = submit(HOPELESS, cluster.client, wait=1000, timeout=0.5)
        impatient = submit(HOPELESS, cluster.client, wait=0.5)
        code, output, errors = run(*words, "--wait", 0.5)
        assert (code, output) == (2, "") and "cannot reach a scheduler" in errors
        code, output, errors = finish(program)
        assert (code, output) == (2, "") and "the scheduler has not answered for 5 s" in errors
        with pytest.raises(TimeoutError, match="time limit"):
            limited.result(PATIENCE)
        with pytest.raises(ClusterError, match="scheduler has not answered"):
            impatient.result(PATIENCE)


def test_a_paused_worker_is_named_or_passed_over(submit, tmp_path):
    with Cluster(tmp_path) as cluster:
        cluster.add_workers(1, "--memory-limit", "30MB")
        status = lambda dask_worker: dask_worker.status.name  # noqa: E731
        wait_until(lambda: list(cluster.client.run(status).values()) == ["paused"])
        with pytest.raises(ClusterError, match="Dask has paused .* --memory-limit"):
            submit(HOPELESS, cluster.client, wait=0.5).result(PATIENCE)
        cluster.add_workers(1)
        assert not submit(UNSATISFIABLE, cluster.client, **SLOWLY).result(PATIENCE)
