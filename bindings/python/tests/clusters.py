"""Real Dask processes on loopback, formulas to give them, and the program that does so."""

import json
import os
import random
import subprocess
import sys
import time
from pathlib import Path

from distributed import Client

BIN = Path(sys.executable).parent
# Only a guard against hangs: no test depends on the machine's speed.
PATIENCE = 120


def random_clauses(size, ratio=4.7, seed=1):
    """At the default ratio they are unsatisfiable."""
    draw = random.Random(seed)
    count = int(size * ratio)
    return [
        [draw.choice([-1, 1]) * each for each in draw.sample(range(1, size + 1), 3)] for _ in range(count)
    ]


def write(path, clauses):
    size = max(abs(literal) for clause in clauses for literal in clause)
    lines = [f"p cnf {size} {len(clauses)}", *(" ".join(map(str, [*clause, 0])) for clause in clauses)]
    path.write_text("\n".join(lines) + "\n")
    return path


def records(checkpoint):
    """Those that are whole."""
    lines = checkpoint.read_text().split("\n")[1:-1] if checkpoint.exists() else []
    return [json.loads(line.partition(" ")[2]) for line in lines]


def wait_until(holds):
    deadline = time.monotonic() + PATIENCE
    while not holds():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)


def start(*words, **options):
    command = [BIN / "verdict-cluster", *map(str, words)]
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "stdin": subprocess.DEVNULL} | options
    return subprocess.Popen(command, text=True, **options)


def finish(process):
    try:
        output, errors = process.communicate(timeout=PATIENCE)
    finally:
        process.kill()
    return process.returncode, output, errors


def run(*words):
    return finish(start(*words))


class Cluster:
    """A `dask scheduler`, and the `dask worker` processes that are added to it."""

    def __init__(self, folder):
        self.folder, self.workers = folder, []
        local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        self._local, contact = local, folder / "scheduler.json"
        self.scheduler = self._start("scheduler", *local, "--port", "0", "--scheduler-file", contact)
        try:
            wait_until(lambda: contact.exists() and contact.read_text().strip().endswith("}"))
            self.address = json.loads(contact.read_text())["address"]
            self.client = Client(self.address, set_as_default=False)
        except BaseException:
            self.scheduler.kill()
            raise

    def add_workers(self, count, *more_flags, **environment):
        """Without a nanny, a worker that is killed stays dead."""
        expected = len(self.client.nthreads()) + count
        for _ in range(count):
            flags = [*self._local, "--nthreads", "1", "--no-nanny", "--local-directory", self.folder]
            self.workers.append(self._start("worker", self.address, *flags, *more_flags, **environment))
        wait_until(lambda: len(self.client.nthreads()) == expected)

    def kill_worker(self):
        expected, worker = len(self.client.nthreads()) - 1, self.workers.pop()
        worker.kill()
        worker.wait()
        wait_until(lambda: len(self.client.nthreads()) == expected)

    def is_clean(self):
        """Whether no formula and no task of any run is left."""
        plugins = self.client.run(lambda dask_worker: list(dask_worker.plugins)).values()
        left = self.client.run_on_scheduler(
            lambda dask_scheduler: [
                *dask_scheduler.plugins,
                *dask_scheduler.worker_plugins,
                *dask_scheduler.tasks,
            ]
        )
        return not any(
            name.startswith(("verdict", "conquer")) for names in [left, *plugins] for name in names
        )

    def _start(self, *words, **environment):
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        return subprocess.Popen(
            [BIN / "dask", *words], cwd=self.folder, env=os.environ | environment, **quiet
        )

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        try:
            self.client.close(timeout=2)
        finally:
            for process in [*self.workers, self.scheduler]:
                process.kill()
                process.wait()
