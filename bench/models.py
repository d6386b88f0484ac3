#!/usr/bin/env python3
"""Times two shipped models beside a plain PySAT script, and counts the instructions of writing models out.

Each time is that of a whole process. The exit code is 1 if an answer breaks the rules of its puzzle.
"""

from __future__ import annotations

import argparse
import json
import random
import re
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import product
from pathlib import Path
from typing import Any

EXAMPLES = Path(__file__).parents[1] / "examples"
Cell = tuple[int, ...]
Data = dict[str, Any]
# Each group of cells has at most one true variable, and exactly one if its flag is set.
Groups = Iterator[tuple[list[Cell], bool]]


def queens(data: Data) -> Groups:
    lines: defaultdict[tuple[str, int], list[Cell]] = defaultdict(list)
    for r, c in product(range(1, data["n"] + 1), repeat=2):
        for line in ("row", r), ("column", c), ("rising", r + c), ("falling", r - c):
            lines[line].append((r, c))
    return ((cells, kind in ("row", "column")) for (kind, _), cells in lines.items())


def sudoku(data: Data) -> Groups:
    box, side = data["box"], range(1, data["box"] ** 2 + 1)
    for a, b in product(side, repeat=2):
        if digit := data["given"][a - 1][b - 1]:
            yield [(a, b, digit)], True
        yield [(a, b, d) for d in side], True
        yield [(a, c, b) for c in side], True
        yield [(r, a, b) for r in side], True
        top, left = (box * start + 1 for start in divmod(a - 1, box))
        yield [(top + r, left + c, b) for r, c in product(range(box), repeat=2)], True


PUZZLES: dict[str, Callable[[Data], Groups]] = {"queens": queens, "sudoku": sudoku}


def sudoku_data(box: int, share_given: float, seed: int) -> Data:
    """A regular grid with its bands, stacks, lines and digits shuffled, and most cells emptied."""
    draw, side = random.Random(seed), box * box

    def lines() -> list[int]:
        return [
            box * band + line
            for band in draw.sample(range(box), box)
            for line in draw.sample(range(box), box)
        ]

    digits, rows, columns = draw.sample(range(1, side + 1), side), lines(), lines()
    full = [[digits[(box * (r % box) + r // box + c) % side] for c in columns] for r in rows]
    return {"box": box, "given": [[digit * (draw.random() < share_given) for digit in row] for row in full]}


def solve_with_pysat(puzzle: str, data: Data) -> None:
    from pysat.card import CardEnc
    from pysat.formula import IDPool
    from pysat.solvers import Cadical195

    pool = IDPool()
    with Cadical195() as solver:
        for cells, is_exact in PUZZLES[puzzle](data):
            encode = CardEnc.equals if is_exact else CardEnc.atmost
            solver.append_formula(encode([pool.id(cell) for cell in cells], bound=1, vpool=pool).clauses)
        solver.solve()
        true_cells = (pool.obj(literal) for literal in solver.get_model() if literal > 0)
        print(json.dumps({"model": {str(cell): True for cell in true_cells if cell}}))


def timed(command: list[str], puzzle: str, data: Data) -> float:
    start = time.perf_counter()
    output = subprocess.run(command, capture_output=True, check=False).stdout
    seconds = time.perf_counter() - start
    names = (name for name, value in json.loads(output)["model"].items() if value)
    chosen = {tuple(map(int, re.findall(r"\d+", name))) for name in names}
    if not all(is_exact <= len(chosen.intersection(cells)) <= 1 for cells, is_exact in PUZZLES[puzzle](data)):
        sys.exit(f"{command} breaks the rules")
    return seconds


def instructions(command: list[str]) -> int:
    valgrind = ["valgrind", "--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=/dev/null"]
    report = subprocess.run(valgrind + command, capture_output=True, text=True, check=True).stderr
    return int(re.findall(r"I +refs: +([\d,]+)", report)[0].replace(",", ""))


def compare(verdict: str, seeds: int, file: Path) -> None:
    def command(name: str, puzzle: str, data: Data) -> list[str]:
        file.write_text(json.dumps(data))
        return [verdict, name, str(EXAMPLES / f"{puzzle}.txt"), "--data", str(file)]

    cases = [("200 queens", "queens", [{"n": 200}])]
    for share in 0.1, 0.6:
        grids = [sudoku_data(5, share, seed) for seed in range(seeds)]
        cases.append((f"Sudoku of side 25, {share:.0%} given", "sudoku", grids))
    print("| Model | PySAT (s) | Verdict (s) | Ratio |\n|---|--:|--:|--:|")
    for title, puzzle, instances in cases:
        theirs = ours = 0.0
        for data in instances:
            ours += timed([*command("solve", puzzle, data), "--json"], puzzle, data) / len(instances)
            theirs += timed([sys.executable, __file__, "--pysat", puzzle, str(file)], puzzle, data) / len(
                instances
            )
        print(f"| {title} | {theirs:.2f} | {ours:.2f} | {ours / theirs:.2f} |", flush=True)

    print("\n| Model | Operands | Instructions of `encode` |\n|---|--:|--:|")
    sizes: list[tuple[str, list[Data]]] = [("queens", [{"n": 100}, {"n": 316}])]
    sizes.append(("sudoku", [sudoku_data(box, 0.5, 0) for box in (4, 6)]))
    for puzzle, pair in sizes:
        operands = [sum(len(cells) for cells, _ in PUZZLES[puzzle](data)) for data in pair]
        counts = [instructions(command("encode", puzzle, data)) for data in pair]
        print(f"| {puzzle} | {operands[1] / operands[0]:.1f} times | {counts[1] / counts[0]:.1f} times |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--verdict", default="verdict", help="the program (default: the one on the PATH)")
    parser.add_argument("--seeds", type=int, default=5, help="grids of each kind (default: 5)")
    parser.add_argument("--pysat", nargs=2, metavar=("PUZZLE", "DATA"), help="be the PySAT script")
    arguments = parser.parse_args()
    if arguments.pysat:
        solve_with_pysat(arguments.pysat[0], json.loads(Path(arguments.pysat[1]).read_text()))
        return
    with tempfile.TemporaryDirectory() as folder:
        compare(arguments.verdict, arguments.seeds, Path(folder, "data.json"))


if __name__ == "__main__":
    main()
