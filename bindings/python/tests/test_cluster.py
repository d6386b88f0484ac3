"""`verdict-cluster` and `verdict_sat.cluster`, against a real scheduler with two workers."""

import json
import os
import re
import signal
import socket
import subprocess

import pytest
from clusters import BIN, Cluster, finish, random_clauses, records, run, start, wait_until, write
from verdict_sat import Solver
from verdict_sat.cluster import ClusterError, solve

pytestmark = pytest.mark.skipif(os.name != "posix", reason="sends signals")

# Learning is slow on random clauses, and this budget makes many cubes of them.
SLOWLY = ["--method", "cdcl", "--budget", "0.1"]


@pytest.fixture(scope="module")
def shared_cluster(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("cluster")) as cluster:
        yield cluster


@pytest.fixture
def cluster(shared_cluster):
    shared_cluster.add_workers(2 - len(shared_cluster.workers))
    yield shared_cluster
    wait_until(shared_cluster.is_clean)


@pytest.fixture
def unsatisfiable(tmp_path):
    return write(tmp_path / "in.cnf", random_clauses(250))


@pytest.fixture
def hopeless(tmp_path):
    return write(tmp_path / "hopeless.cnf", random_clauses(700))


def refuted(checkpoint):
    return [tuple(record["cube"]) for record in records(checkpoint) if "core" in record]


@pytest.mark.parametrize("method", ["auto", "cdcl"])
@pytest.mark.parametrize("verify", [False, True])
def test_answers_agree_with_one_solver(cluster, method, verify):
    answers = set()
    for seed in range(4):
        clauses = random_clauses(130, 4.25, seed)
        result = solve(clauses, cluster.client, method=method, verify=verify, budget=0.01)
        assert bool(result) == Solver(clauses).solve()
        assert not result or all(set(clause) & set(result.model) for clause in clauses)
        answers.add(result.satisfiable)
    assert answers == {False, True}


def test_it_prints_and_exits_as_solve_does(cluster, tmp_path):
    (tmp_path / "cut.cnf").write_text("p cnf 3 2\n1 2 0\n")
    (tmp_path / "one.cnf").write_text("p cnf 3 2\n-1 0\nx 1 2 3 0\n-2 0\n")
    for words in [
        ["-q", "--verify", tmp_path / "one.cnf"],
        ["--lang", "fr", "-e", "(p | q) & !p"],
        ["-e", "p & !p"],
        [tmp_path / "cut.cnf"],
    ]:
        alone = subprocess.run([BIN / "verdict", *words], capture_output=True, text=True, check=False)
        assert run("--scheduler", cluster.address, *words) == (alone.returncode, alone.stdout, alone.stderr)


def test_a_killed_worker_loses_nothing(cluster, unsatisfiable, tmp_path):
    checkpoint = tmp_path / "cubes"
    client = start(
        unsatisfiable, "--scheduler", cluster.address, "--checkpoint", checkpoint, "--json", *SLOWLY
    )
    wait_until(lambda: refuted(checkpoint))
    client.send_signal(signal.SIGSTOP)
    done_before = len(records(checkpoint))
    cluster.kill_worker()
    client.send_signal(signal.SIGCONT)
    code, output, errors = finish(client)
    assert (code, errors) == (20, "")
    assert json.loads(output) == {"status": "unsat", "method": "cubes", "reason": None, "model": None}
    assert len(records(checkpoint)) > done_before + 2


def test_a_killed_client_resumes_and_repeats_no_cube(cluster, unsatisfiable, tmp_path):
    checkpoint = tmp_path / "cubes"
    words = [unsatisfiable, "--scheduler", cluster.address, "--checkpoint", checkpoint, *SLOWLY]
    client = start(*words)
    wait_until(lambda: len(refuted(checkpoint)) >= 3)
    client.kill()
    assert finish(client)[0] == -signal.SIGKILL
    wait_until(cluster.is_clean)
    before, refuted_before = records(checkpoint), len(refuted(checkpoint))

    def spy(dask_worker):
        from verdict_sat.cluster import _remote

        real, dask_worker.seen = getattr(_remote, "real", _remote.Outcome), []
        _remote.real = real
        _remote.Outcome = lambda cube, *rest: dask_worker.seen.append(cube) or real(cube, *rest)

    cluster.client.run(spy)
    code, output, _ = run(*words)
    worked_on = {
        cube for seen in cluster.client.run(lambda dask_worker: dask_worker.seen).values() for cube in seen
    }
    assert code == 20 and f"({refuted_before} by earlier runs)" in output
    assert worked_on and not worked_on & {tuple(record["cube"]) for record in before}
    assert records(checkpoint)[: len(before)] == before


def test_a_cut_checkpoint_loses_only_its_last_record(cluster, tmp_path):
    clauses, checkpoint = random_clauses(170), tmp_path / "cubes"
    options = {"checkpoint": checkpoint, "method": "cdcl"}
    assert not solve(clauses, cluster.client, budget=0.02, **options)
    whole = records(checkpoint)
    checkpoint.write_bytes(checkpoint.read_bytes()[:-9])
    assert not solve(clauses, cluster.client, budget=1000, **options)
    resumed = records(checkpoint)
    assert len(whole) > 2 and resumed[: len(whole) - 1] == whole[:-1]
    lost = set(whole[-1]["core"])
    assert len(resumed) >= len(whole) and all(lost <= set(it["cube"]) for it in resumed[len(whole) - 1 :])

    # What was refuted without a proof does not count once proofs are asked for.
    assert not solve(clauses, cluster.client, verify=True, budget=1000, **options)
    added = records(checkpoint)[len(resumed) :]
    assert added and all(record["verified"] for record in added)


def test_each_worker_reads_the_formula_once(cluster):
    def spy(dask_worker):
        from verdict_sat.cluster import _remote

        real, dask_worker.made = _remote.Solvers, []
        _remote.Solvers = lambda *arguments: dask_worker.made.append(1) or real(*arguments)

    cluster.client.run(spy)
    assert solve(random_clauses(200), cluster.client, method="cdcl", budget=0.05).refuted_cubes > 8
    assert list(cluster.client.run(lambda dask_worker: dask_worker.made).values()) == [[1], [1]]


def test_a_limit_or_a_signal_ends_the_work_everywhere(cluster, hopeless, tmp_path):
    with pytest.raises(TimeoutError):
        solve(hopeless, cluster.client, budget=10_000, timeout=0.5)
    code, output, _ = run(hopeless, "--scheduler", cluster.address, "--json", "-t", "2", "--budget", "10000")
    assert (code, json.loads(output)["reason"]) == (0, "time")
    wait_until(lambda: not any(cluster.client.run(lambda dask_worker: dask_worker.active_keys).values()))


def test_a_worker_without_the_package_is_named(cluster, unsatisfiable, tmp_path):
    (tmp_path / "verdict_sat.py").write_text("raise ModuleNotFoundError('No module named verdict_sat')")
    known = set(cluster.client.nthreads())
    cluster.add_workers(1, PYTHONPATH=str(tmp_path))
    [bare] = set(cluster.client.nthreads()) - known
    code, output, errors = run(unsatisfiable, "--scheduler", cluster.address)
    cluster.kill_worker()
    assert (code, output) == (2, "") and f"{bare} lacks verdict-sat" in errors and "pip install" in errors


def test_no_scheduler_no_worker_and_a_lost_scheduler_are_errors(hopeless, tmp_path):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        code, output, errors = run(hopeless, "--scheduler", address, "--wait", "0.5")
    assert (code, output) == (2, "") and f"cannot reach a scheduler at {address}" in errors

    with Cluster(tmp_path) as cluster:
        with pytest.raises(ClusterError, match="no worker"):
            solve(hopeless, cluster.client, wait=0.1)
        checkpoint = tmp_path / "cubes"
        cluster.add_workers(1)
        client = start(
            hopeless, "--scheduler", cluster.address, "--wait", 2, "--checkpoint", checkpoint, *SLOWLY
        )
        wait_until(lambda: records(checkpoint))
        cluster.client.close()
        cluster.scheduler.kill()
        code, output, errors = finish(client)
    assert (code, output) == (2, "") and "connection to the scheduler has been lost" in errors


def test_its_own_workers_show_progress_and_end_at_ctrl_c(hopeless, tmp_path):
    screen, terminal = os.openpty()
    subprocess.run(["stty", "rows", "24", "cols", "100"], stdin=terminal, check=True)
    client = start(hopeless, "--workers", 2, "--budget", 0.1, stderr=terminal, start_new_session=True)
    os.close(terminal)
    shown = b""
    while not re.search(rb"% closed.* \d\d+ open", shown):
        shown += os.read(screen, 1000)
    os.killpg(client.pid, signal.SIGINT)
    try:
        while piece := os.read(screen, 1000):
            shown += piece
    except OSError:
        # Linux reports that no process has the terminal any more, the workers included.
        os.close(screen)
    code, output, _ = finish(client)
    assert code == 0 and "s UNKNOWN" in output and "interrupted" in output
    assert b"Traceback" not in shown and b"Warning" not in shown


def test_bad_arguments_are_refused(cluster, tmp_path):
    for words in [
        ["--workers", "0"],
        ["--scheduler", "no-such-protocol://127.0.0.1:1"],
        ["--budget", "0"],
        ["--explain"],
    ]:
        assert run("-e", "p", *words)[:2] == (2, "")
    with pytest.raises(ValueError, match="not a literal"):
        solve([[1, 0]], cluster.client)
    with pytest.raises(FileNotFoundError, match="absent"):
        solve(tmp_path / "absent", cluster.client)
    with pytest.raises(TypeError, match="Client"):
        solve([[1]], cluster.address)
