#!/usr/bin/env python3
"""Times PySAT's own RC2, LBX, MUSx and Hitman on Verdict, beside Glucose3 and Cadical195.

Each run is a process of its own, and is timed from making the client to its result. Verdict answers to the
name `g3`, after `verdict_sat.solvers.install()`. The exit code is 1 if a result is wrong.
"""

from __future__ import annotations

import argparse
import multiprocessing
import random
import re
import sys
import time
from collections.abc import Callable, Iterator
from itertools import islice
from multiprocessing.connection import Connection
from pathlib import Path
from statistics import geometric_mean

import verdict_sat.solvers
from pysat.examples import hitman, lbx, musx, rc2
from pysat.formula import CNF, WCNF
from pysat.solvers import Solver

SOLVERS = {"Cadical195": "cd19", "Glucose3": "g3", "Verdict": "g3"}
CORRECTION_SETS = 10
HITTING_SETS = 10
# A run that takes less is repeated, and the quickest counts.
SHORT = 0.3


def optimum(problem: WCNF, solver: str) -> object:
    with rc2.RC2(problem, solver=solver) as client:
        return client.compute() is not None and client.cost


def correction_sets(problem: WCNF, solver: str) -> object:
    found = 0
    with lbx.LBX(problem, solver_name=solver) as client:
        for members in islice(client.enumerate(), CORRECTION_SETS):
            client.block(members)
            found += 1
    return found


def unsatisfiable_subset(problem: WCNF, solver: str) -> object:
    with musx.MUSX(problem, solver=solver, verbosity=0) as client:
        return client.compute()


def hitting_sets(problem: WCNF, solver: str) -> object:
    with hitman.Hitman(bootstrap_with=problem.hard, solver=solver) as client:
        return [len(members) for members in islice(client.enumerate(), HITTING_SETS)]


CLIENTS: dict[str, Callable[[WCNF, str], object]] = {
    "RC2": optimum,
    "LBX": correction_sets,
    "MUSx": unsatisfiable_subset,
    "Hitman": hitting_sets,
}


def is_minimal_subset(problem: WCNF, members: object) -> bool:
    """Checks the result of MUSx with PySAT's own solver."""
    with Solver(name="cd19", bootstrap_with=problem.hard) as solver:
        chosen = members if isinstance(members, list) else range(1, len(problem.soft) + 1)
        switches = [problem.nv + position for position in chosen]
        for switch in switches:
            solver.add_clause([*problem.soft[switch - problem.nv - 1], -switch])
        if not members:
            return members is None and solver.solve(switches) or not solver.solve()
        others = (switches[:left] + switches[left + 1 :] for left in range(len(switches)))
        return not solver.solve(switches) and all(map(solver.solve, others))


def vertex_cover(vertices: int, degree: int, seed: int) -> WCNF:
    draw, problem = random.Random(seed), WCNF()
    for _ in range(vertices * degree // 2):
        problem.append(draw.sample(range(1, vertices + 1), 2))
    for vertex in range(1, vertices + 1):
        problem.append([-vertex], weight=1)
    return problem


def weighted(path: Path) -> WCNF:
    """PySAT refuses the two oldest headers, under which every clause is soft."""
    text = path.read_text()
    if re.search(r"(?m)^p cnf", text):
        return CNF(from_string=text).weighted()
    return WCNF(from_string=re.sub(r"(?m)^p wcnf\s+\d+\s+\d+\s*$", "", text))


def with_wishes(path: Path, seed: int) -> WCNF:
    """The clauses of a DIMACS file, and a wish for a random value of each of its variables."""
    draw, rules, problem = random.Random(seed), CNF(from_file=str(path)), WCNF()
    problem.extend(rules.clauses)
    for variable in range(1, rules.nv + 1):
        problem.append([draw.choice([variable, -variable])], weight=1)
    return problem


def positive_part(problem: WCNF) -> WCNF:
    """The hard clauses without a negative literal, as sets to be hit."""
    part = WCNF()
    part.extend([clause for clause in problem.hard if min(clause, default=0) > 0])
    return part


def problems(paths: list[Path], covers: int, seed: int) -> Iterator[tuple[str, WCNF]]:
    for path in paths:
        yield path.name, weighted(path) if ".wcnf" in path.suffixes else with_wishes(path, seed)
    for index in range(covers):
        vertices, degree = [(60, 8), (80, 6), (100, 5), (150, 4)][index % 4]
        yield f"cover-{vertices}-{degree}-{index}", vertex_cover(vertices, degree, seed + index)


def run(client: str, problem: WCNF, solver: str, results: Connection) -> None:
    if solver == "Verdict":
        verdict_sat.solvers.install()
    times: list[float] = []
    while sum(times) < SHORT and len(times) < 3:
        copy, start = problem.copy(), time.perf_counter()
        result = CLIENTS[client](copy, SOLVERS[solver])
        times.append(time.perf_counter() - start)
    verdict_sat.solvers.uninstall()
    results.send(min(times))
    results.send(is_minimal_subset(problem, result) if client == "MUSx" and solver == "Verdict" else result)


def measure(client: str, problem: WCNF, solver: str, limit: float) -> tuple[float, object] | None:
    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=run, args=(client, problem, solver, sender))
    process.start()
    sender.close()
    try:
        return (receiver.recv(), receiver.recv()) if receiver.poll(limit) else None
    finally:
        process.kill()
        process.join()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="plain WCNF, or DIMACS to which wishes are added")
    parser.add_argument("--client", action="append", choices=CLIENTS, help="all four by default")
    parser.add_argument("--covers", type=int, default=8, help="how many vertex covers to generate")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--time", type=float, default=10, help="a run past this counts as twice as long")
    arguments = parser.parse_args()
    times: dict[str, list[list[float]]] = {client: [] for client in arguments.client or CLIENTS}
    is_right = True
    for name, whole in problems(arguments.files, arguments.covers, arguments.seed):
        for client, rows in times.items():
            problem = positive_part(whole) if client == "Hitman" else whole
            if client == "Hitman" and len(problem.hard) < HITTING_SETS:
                continue
            runs = [measure(client, problem, solver, arguments.time) for solver in SOLVERS]
            results = [repr(run[1]) for run in runs if run]
            if (runs[-1] and not runs[-1][1]) if client == "MUSx" else len(set(results)) > 1:
                print(f"{client} is wrong on {name}: {results}", file=sys.stderr)
                is_right = False
            rows += [[run[0] if run else 2 * arguments.time for run in runs]] if any(runs) else []
            print(client, name, *(f"{run[0]:.4f}" if run else "-" for run in runs), file=sys.stderr)
    print("| Client | Problems |", " (ms) | ".join(SOLVERS), "(ms) | Of Cadical195 | Of Glucose3 |")
    print("|---|" + "--:|" * 6)
    for client, rows in filter(lambda item: item[1], times.items()):
        means = [1000 * geometric_mean(column) for column in zip(*rows, strict=True)]
        cells = [f"{mean:.1f}" for mean in means] + [f"{means[2] / mean:.2f}" for mean in means[:2]]
        print(f"| {client} | {len(rows)} |", " | ".join(cells), "|")
    return 0 if is_right else 1


if __name__ == "__main__":
    sys.exit(main())
