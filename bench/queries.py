#!/usr/bin/env python3
"""Times counting beside Ganak, short calls beside PySAT, and the listing of models, as Markdown tables.

The exit code is 1 if Verdict and a peer ever disagree.
"""

from __future__ import annotations

import argparse
import multiprocessing
import random
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import verdict_sat

Clauses = list[list[int]]
LIST_LENGTHS = (100_000, 1_000_000)


def read(path: Path) -> tuple[int, Clauses]:
    """The declared variables and the clauses, once the program has put the file into a plain form."""
    command = [sys.executable, "-m", "verdict_sat", "encode", str(path)]
    header, *lines = (
        line for line in subprocess.check_output(command, text=True).splitlines() if line[0] != "c"
    )
    return int(header.split()[2]), [[int(word) for word in line.split()[:-1]] for line in lines]


def row(cells: Iterable[object]) -> None:
    print(
        "|",
        " | ".join(f"{cell:.3f}" if isinstance(cell, float) else str(cell) for cell in cells),
        "|",
        flush=True,
    )


def heading(*names: str) -> None:
    row(names)
    print("|---" + "|--:" * (len(names) - 1) + "|")


def ganak(variables: int, clauses: Clauses) -> tuple[int, float]:
    import pyganak

    start, counter = time.perf_counter(), pyganak.Counter()
    counter.new_vars(variables)
    counter.add_clauses(clauses)
    return int(counter.count()), time.perf_counter() - start


def count(arguments: argparse.Namespace) -> None:
    """Verdict is timed as a whole process, and Ganak on its calls alone."""
    heading("File", "Ganak (s)", "Verdict (s)")
    for path in arguments.files:
        start = time.perf_counter()
        ours = int(subprocess.check_output([arguments.verdict, "count", "-t", str(arguments.time), path]))
        seconds = time.perf_counter() - start
        # A process of its own is the only way to stop it.
        with multiprocessing.Pool(1) as pool:
            try:
                theirs, peer_seconds = pool.apply_async(ganak, read(path)).get(arguments.time)
            except multiprocessing.TimeoutError:
                row([path.name, "no answer", seconds])
                continue
        if theirs != ours:
            sys.exit(f"{path}: Ganak counts {theirs}, and Verdict {ours}")
        row([path.name, peer_seconds, seconds])


def calls(arguments: argparse.Namespace) -> None:
    """Each time covers loading the clauses and all the calls, and is the best of three."""
    from pysat.solvers import Cadical195, Minisat22

    solvers: list[Callable[..., Any]] = [Cadical195, Minisat22, verdict_sat.Solver]
    heading("File", "Satisfiable calls", "Cadical195 (s)", "Minisat22 (s)", "Verdict (s)")
    for path in arguments.files:
        (variables, clauses), draw = read(path), random.Random(arguments.seed)
        picks = (draw.sample(range(1, variables + 1), 3) for _ in range(arguments.calls))
        questions = [[draw.choice([-1, 1]) * variable for variable in pick] for pick in picks]
        times, answers = [float("inf")] * len(solvers), set()
        for index, make in [*enumerate(solvers)] * 3:
            start = time.perf_counter()
            with make(bootstrap_with=clauses) as solver:
                found = tuple(
                    solver.solve(assumptions=question) and (not arguments.models or bool(solver.get_model()))
                    for question in questions
                )
            times[index] = min(times[index], time.perf_counter() - start)
            answers.add(found)
        if len(answers) > 1:
            sys.exit(f"{path}: the solvers disagree")
        row([path.name, sum(found), *times])


def listing(arguments: argparse.Namespace) -> None:
    """Each time is that of a whole process that writes to the null device."""
    heading("File", *(f"{length:,} models (s)" for length in LIST_LENGTHS), "Ratio")
    for path in arguments.files:
        times = []
        for length in LIST_LENGTHS:
            start = time.perf_counter()
            command = [arguments.verdict, "models", "--limit", str(length), path]
            subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
            times.append(time.perf_counter() - start)
        row([path.name, *times, f"{times[1] / times[0]:.1f}"])


def main() -> None:
    tasks = {"count": count, "calls": calls, "listing": listing}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=tasks)
    parser.add_argument("files", nargs="+", type=Path, help="DIMACS files without projections")
    parser.add_argument("--verdict", default="verdict", help="the program (default: the one on the PATH)")
    parser.add_argument("--time", type=float, default=60, help="seconds for each count (default: 60)")
    parser.add_argument("--calls", type=int, default=10_000, help="calls on each file (default: 10000)")
    parser.add_argument("--models", action="store_true", help="also fetch the model of each call")
    parser.add_argument("--seed", type=int, default=1, help="seed of the assumptions (default: 1)")
    arguments = parser.parse_args()
    tasks[arguments.task](arguments)


if __name__ == "__main__":
    main()
