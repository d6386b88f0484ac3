#!/usr/bin/env python3
"""Races solvers on WCNF, OPB or counting files, and generates MaxSAT problems. See `bench/README.md`."""

import argparse
import csv
import itertools
import math
import random
import shlex
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from decimal import Decimal, InvalidOperation
from pathlib import Path

# A weight of None makes a clause hard.
Clauses = Iterator[tuple[int | None, list[int]]]
DECIDED = {"s OPTIMUM FOUND": "optimum", "s UNSATISFIABLE": "UNSAT", "s SATISFIABLE": "SAT"}


def edges(rng: random.Random, vertices: int, count: int) -> list[tuple[int, int]]:
    return rng.sample(list(itertools.combinations(range(1, vertices + 1), 2)), count)


def vertex_cover(rng: random.Random, vertices: int, degree: int, heaviest: int) -> Clauses:
    yield from ((None, list(edge)) for edge in edges(rng, vertices, vertices * degree // 2))
    yield from ((rng.randint(1, heaviest), [-vertex]) for vertex in range(1, vertices + 1))


def set_cover(rng: random.Random, elements: int, sets: int, heaviest: int) -> Clauses:
    yield from ((None, rng.sample(range(1, sets + 1), sets // 25)) for _ in range(elements))
    yield from ((rng.randint(1, heaviest), [-chosen]) for chosen in range(1, sets + 1))


def maximum_cut(rng: random.Random, vertices: int, degree: int, heaviest: int) -> Clauses:
    for first, second in edges(rng, vertices, vertices * degree // 2):
        weight = rng.randint(1, heaviest)
        yield from [(weight, [first, second]), (weight, [-first, -second])]


def roster(rng: random.Random, staff: int, days: int, heaviest: int) -> Clauses:
    """Each of three shifts needs two people, who work one shift a day, four days in a row at most, and no
    morning after a night. Each would rather not work most shifts."""
    people, shifts = range(staff), range(3)
    works = {key: number for number, key in enumerate(itertools.product(people, range(days), range(4)), 1)}
    for day, shift, absent in itertools.product(range(days), shifts, people):
        yield None, [works[person, day, shift] for person in people if person != absent]
    for person, day in itertools.product(people, range(days)):
        for first, second in itertools.combinations(range(4), 2):
            yield None, [-works[person, day, first], -works[person, day, second]]
        if day > 0:
            yield None, [-works[person, day - 1, 2], -works[person, day, 0]]
        if day > 3:
            yield None, [works[person, day - back, 3] for back in range(5)]
        yield from (
            (rng.randint(1, heaviest), [-works[person, day, it]]) for it in shifts if rng.random() < 0.8
        )


FAMILIES: list[tuple[Callable[[random.Random, int, int, int], Clauses], list[tuple[int, int, int]]]] = [
    (vertex_cover, [(150, 8, 1), (200, 6, 1), (150, 12, 100), (300, 6, 100), (100, 40, 1), (1000, 4, 20)]),
    (set_cover, [(200, 1000, 100), (400, 1000, 100), (300, 2000, 100), (60, 300, 1), (100, 200, 1)]),
    (maximum_cut, [(30, 12, 1), (40, 12, 1), (60, 6, 1), (40, 16, 10), (100, 4, 10)]),
    (roster, [(8, 14, 1), (8, 28, 10), (9, 14, 10), (10, 28, 100)]),
]


def generate(folder: Path, seed: int) -> None:
    folder.mkdir(parents=True)
    for family, sizes in FAMILIES:
        for size in sizes:
            clauses = family(random.Random(seed), *size)
            lines = (f"{weight or 'h'} {' '.join(map(str, clause))} 0\n" for weight, clause in clauses)
            (folder / f"{family.__name__}-{'-'.join(map(str, size))}.wcnf").write_text("".join(lines))


def run(command: list[str], limit: float) -> tuple[float, str | None]:
    """The seconds, and the answer if there is a final one: an optimum, a count, `SAT` or `UNSAT`."""
    start = time.perf_counter()
    try:
        ended = subprocess.run(command, capture_output=True, text=True, timeout=limit, check=False)
    except subprocess.TimeoutExpired:
        return limit, None
    seconds, lines = time.perf_counter() - start, ended.stdout.splitlines()
    values = [line.split()[-1] for line in lines if line.startswith(("o ", "c s exact "))]
    status = next((DECIDED[line] for line in lines if line in DECIDED), None)
    is_count = any(line.startswith("c s exact ") for line in lines) or not any(it[:2] == "s " for it in lines)
    if is_count or status == "optimum":
        return seconds, values[-1] if values else None
    return seconds, None if values else status


def agree(first: str, second: str) -> bool:
    """Whole numbers must be equal. Other counts, and `log10:X`, may differ in the seventh digit."""
    if all(answer.lstrip("-").isdigit() for answer in (first, second)):
        return first == second
    try:
        logs = [Decimal(it[6:]) if it.startswith("log10:") else Decimal(it).log10() for it in (first, second)]
    except InvalidOperation:
        return first == second
    return math.isclose(logs[0], logs[1], abs_tol=1e-6)


def race(solvers: dict[str, list[str]], files: list[Path], limit: float, known: dict[str, str]) -> bool:
    print("| File |", " | ".join(f"{name} (s)" for name in solvers), "|\n|---|" + "--:|" * len(solvers))
    scores: dict[str, list[float]] = {name: [] for name in solvers}
    all_agree = True
    for file in files:
        answers = [known[file.name]] if file.name in known else []
        for name, command in solvers.items():
            seconds, answer = run([*command, str(file)], limit)
            scores[name].append(seconds if answer else 2 * limit)
            answers += [answer] if answer else []
        cells = (f"{times[-1]:.2f}" if times[-1] < 2 * limit else "" for times in scores.values())
        print(f"| {file.name} |", " | ".join(cells), "|", flush=True)
        if not all(agree(answers[0], other) for other in answers):
            print(f"{file}: the answers differ: {answers}", file=sys.stderr)
            all_agree = False
    print(
        "| decided |", " | ".join(str(sum(it < 2 * limit for it in times)) for times in scores.values()), "|"
    )
    print("| PAR-2 |", " | ".join(f"{sum(times) / len(times):.2f}" for times in scores.values()), "|")
    return all_agree


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    tasks = parser.add_subparsers(dest="task", required=True)
    generating, racing = tasks.add_parser("generate"), tasks.add_parser("race")
    generating.add_argument("folder", type=Path)
    generating.add_argument("--seed", type=int, default=1)
    racing.add_argument("files", type=Path, nargs="+")
    racing.add_argument("--solver", action="append", required=True, metavar="NAME=COMMAND")
    racing.add_argument("--time", type=float, default=30)
    racing.add_argument("--answers", type=Path)
    arguments = parser.parse_args()
    if arguments.task == "generate":
        generate(arguments.folder, arguments.seed)
        return 0
    sys.set_int_max_str_digits(0)
    rows = (
        csv.DictReader(arguments.answers.read_text().splitlines(), delimiter="\t")
        if arguments.answers
        else []
    )
    known = {row["file"].removesuffix(".xz"): row["answer"] for row in rows if row["answer"] != "unknown"}
    solvers = {name: shlex.split(command) for name, command in (it.split("=", 1) for it in arguments.solver)}
    return 0 if race(solvers, arguments.files, arguments.time, known) else 1


if __name__ == "__main__":
    sys.exit(main())
