#!/usr/bin/env python3
"""Times SymPy and the `verdict` program on the same formulas, and prints the ratios as Markdown.

SymPy is timed on its call alone, with the expression already built. Verdict is timed as a whole process,
which also starts, parses the text and prints JSON. The exit code is 1 if the two disagree.
"""

from __future__ import annotations

import argparse
import itertools
import json
import random
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import sympy
from sympy.core.cache import clear_cache
from sympy.logic.boolalg import And, Boolean, Equivalent, Not, Or, to_cnf
from sympy.logic.inference import satisfiable

TARGET_RATIO = 20
TARGET_FROM_SECONDS = 1.0

Clause = frozenset[str]


@dataclass(frozen=True)
class Formula:
    """One formula, as each side reads it."""

    text: str
    expression: Boolean


def variable(name: str, value: bool = True) -> Formula:
    symbol = sympy.Symbol(name)
    return Formula(name, symbol) if value else Formula(f"!{name}", Not(symbol))


def joined(separator: str, build: Callable[..., Boolean], operands: Iterable[Formula]) -> Formula:
    parts = list(operands)
    text = separator.join(part.text for part in parts)
    return Formula(f"({text})", build(*(part.expression for part in parts)))


def all_of(operands: Iterable[Formula]) -> Formula:
    return joined(" & ", And, operands)


def any_of(operands: Iterable[Formula]) -> Formula:
    return joined(" | ", Or, operands)


def random_literals(generator: random.Random, variables: int) -> list[Formula]:
    return [
        variable(f"x{index}", generator.random() < 0.5) for index in generator.sample(range(variables), 3)
    ]


def disjoint_pairs(size: int) -> Formula:
    """Its CNF has 2**size clauses, none of them needless."""
    return any_of(all_of([variable(f"a{index}"), variable(f"b{index}")]) for index in range(size))


def random_terms(size: int) -> Formula:
    """Its terms overlap, so distribution makes many tautologies and subsumed clauses."""
    generator = random.Random(1)
    return any_of(all_of(random_literals(generator, 2 * size)) for _ in range(size))


def nested_equivalences(size: int) -> Formula:
    formula = variable("x0")
    for index in range(1, size):
        formula = joined(" <-> ", Equivalent, [formula, variable(f"x{index}")])
    return formula


def random_clauses(size: int) -> Formula:
    """Random 3-SAT at the ratio where it is hardest."""
    generator = random.Random(1)
    return all_of(any_of(random_literals(generator, size)) for _ in range(round(4.26 * size)))


def at_most_one(names: Iterable[str]) -> list[Formula]:
    return [any_of(variable(name, False) for name in pair) for pair in itertools.combinations(names, 2)]


def pigeonhole(size: int) -> Formula:
    """One pigeon more than there are holes."""
    seats = [[f"p{pigeon}h{hole}" for hole in range(size)] for pigeon in range(size + 1)]
    clauses = [any_of(map(variable, row)) for row in seats]
    return all_of(clauses + [clause for hole in zip(*seats, strict=True) for clause in at_most_one(hole)])


def queens(size: int) -> Formula:
    lines: dict[tuple[str, int], list[str]] = {}
    for row, column in itertools.product(range(size), repeat=2):
        for line in [("row", row), ("column", column), ("rising", row + column), ("falling", row - column)]:
            lines.setdefault(line, []).append(f"r{row}c{column}")
    clauses = [any_of(map(variable, lines["row", row])) for row in range(size)]
    return all_of(clauses + [clause for line in lines.values() for clause in at_most_one(line)])


def essential_clauses(cnf: Boolean) -> set[Clause]:
    """SymPy's clauses without the tautologies and the subsumed ones, which it keeps and Verdict drops."""
    clauses = {
        frozenset(str(literal).replace("~", "!") for literal in Or.make_args(clause))
        for clause in And.make_args(cnf)
    }
    kept: set[Clause] = set()
    for _, alike in itertools.groupby(sorted(clauses, key=len), key=len):
        proper = [clause for clause in alike if not any(f"!{literal}" in clause for literal in clause)]
        kept |= {clause for clause in proper if not any(shorter < clause for shorter in kept)}
    return kept


def same_clauses(_: Formula, cnf: Boolean, answer: dict[str, Any]) -> bool:
    return essential_clauses(cnf) == {frozenset(clause) for clause in answer["clauses"]}


def same_verdict(formula: Formula, model: object, answer: dict[str, Any]) -> bool:
    if not model:
        return bool(answer["status"] == "unsat")
    if answer["status"] != "sat":
        return False
    values = {sympy.Symbol(name): sympy.sympify(value) for name, value in answer["model"].items()}
    return formula.expression.xreplace(values) is sympy.true


@dataclass(frozen=True)
class Task:
    """A SymPy function, the command that does the same, and how to compare their results."""

    function: Callable[[Boolean], Any]
    command: tuple[str, ...]
    agree: Callable[[Formula, Any, dict[str, Any]], bool]


CONVERT = Task(to_cnf, ("convert", "--to", "cnf"), same_clauses)
DECIDE = Task(satisfiable, ("solve",), same_verdict)

# Each family with the size from which it grows, and the step.
FAMILIES: list[tuple[Task, Callable[[int], Formula], int, int]] = [
    (CONVERT, disjoint_pairs, 6, 1),
    (CONVERT, random_terms, 4, 1),
    (CONVERT, nested_equivalences, 4, 1),
    (DECIDE, random_clauses, 50, 25),
    (DECIDE, pigeonhole, 4, 1),
    (DECIDE, queens, 8, 4),
]


def time_sympy(task: Task, formula: Formula) -> tuple[float, Any]:
    clear_cache()
    start = time.perf_counter()
    result = task.function(formula.expression)
    return time.perf_counter() - start, result


def time_verdict(program: str, task: Task, formula: Formula) -> tuple[float, dict[str, Any]]:
    command, text = [program, *task.command, "--json"], formula.text.encode()
    start = time.perf_counter()
    done = subprocess.run(command, input=text, capture_output=True, check=False)
    seconds = time.perf_counter() - start
    if done.returncode not in (0, 10, 20):
        raise ChildProcessError(f"exit code {done.returncode}: {done.stderr.decode(errors='replace')}")
    return seconds, json.loads(done.stdout)


def compare(program: str, least_seconds: float, runs: int) -> bool:
    """Prints the table, and tells whether all the results agree."""
    print(f"| Call | Family | Size | SymPy {sympy.__version__} | Verdict | Ratio | At least {TARGET_RATIO} |")
    print("|---|---|--:|--:|--:|--:|---|")
    all_agree = True
    for task, family, first, step in FAMILIES:
        for size in itertools.count(first, step):
            formula = family(size)
            theirs, result = time_sympy(task, formula)
            if theirs >= least_seconds:
                break
        timings = [time_verdict(program, task, formula) for _ in range(runs)]
        ours = statistics.median(seconds for seconds, _ in timings)
        if not all(task.agree(formula, result, answer) for _, answer in timings):
            all_agree, remark = False, "RESULTS DIFFER"
        elif theirs < TARGET_FROM_SECONDS:
            remark = "too small to tell"
        else:
            remark = "yes" if theirs >= TARGET_RATIO * ours else "no"
        names = f"`{task.function.__name__}` | {family.__name__.replace('_', ' ')} | {size}"
        print(
            f"| {names} | {theirs:.2f} s | {1000 * ours:.1f} ms | {theirs / ours:.0f} | {remark} |",
            flush=True,
        )
    return all_agree


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--verdict", default="verdict", metavar="PROGRAM", help="the program (%(default)s)")
    parser.add_argument(
        "--seconds",
        type=float,
        default=TARGET_FROM_SECONDS,
        help="each family grows until SymPy takes this long (%(default)s)",
    )
    parser.add_argument("--runs", type=int, default=5, help="runs of Verdict, for the median (%(default)s)")
    arguments = parser.parse_args()
    if arguments.runs < 1:
        parser.error("--runs must be 1 or more")
    try:
        return 0 if compare(arguments.verdict, arguments.seconds, arguments.runs) else 1
    except OSError as error:
        print(
            f"error: cannot run {arguments.verdict} (--verdict names the program): {error}", file=sys.stderr
        )
        return 2


if __name__ == "__main__":
    sys.exit(main())
