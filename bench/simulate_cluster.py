"""Replays the cube times of a `verdict-cluster` checkpoint on more workers than there are.

A cube takes its measured time on any worker, and deeper cubes go first. Its parts are ready once the
coordinator, which stands for the client and the scheduler, has handled its outcome. That handles one outcome
at a time. The tree of cubes stays as it was recorded, and a message takes no time.
"""

import argparse
import heapq
import json
from dataclasses import dataclass
from pathlib import Path

Cube = tuple[int, ...]


@dataclass(frozen=True)
class Task:
    seconds: float
    parts: list[Cube]


def read_tasks(checkpoint: Path, stretch: float) -> dict[Cube, Task]:
    """Each cube that was worked on. Those that were pruned cost nothing."""
    lines = checkpoint.read_text(encoding="utf-8").split("\n")
    if lines[0].split()[:2] != ["verdict-checkpoint", "1"] or len(lines) < 3:
        raise ValueError("it is no checkpoint of format 1 with a record in it")
    records = {tuple(it["cube"]): it for it in (json.loads(line.partition(" ")[2]) for line in lines[1:-1])}
    tasks = {}
    for cube, record in records.items():
        parts = (cube + tuple(part) for part in record.get("parts", []))
        tasks[cube] = Task(stretch * record["seconds"], [part for part in parts if part in records])
    return tasks


def duration(tasks: dict[Cube, Task], workers: int, overhead: float) -> float:
    ready: list[tuple[int, Cube]] = [(0, ())]
    # The time, whether the coordinator and not a worker is done then, and with which cube.
    events: list[tuple[float, bool, Cube]] = []
    now, idle, coordinator_free_at = 0.0, workers, 0.0
    while ready or events:
        while ready and idle > 0:
            _, cube = heapq.heappop(ready)
            heapq.heappush(events, (now + tasks[cube].seconds, False, cube))
            idle -= 1
        now, is_handled, cube = heapq.heappop(events)
        if is_handled:
            for part in tasks[cube].parts:
                heapq.heappush(ready, (-len(part), part))
        else:
            idle += 1
            coordinator_free_at = max(coordinator_free_at, now) + overhead
            heapq.heappush(events, (coordinator_free_at, True, cube))
    return now


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkpoint", type=Path)
    parser.add_argument("--workers", type=int, nargs="+", default=[16, 256, 4096])
    parser.add_argument("--overhead", type=float, default=0.0, help="the coordinator's seconds for each cube")
    parser.add_argument("--stretch", type=float, default=1.0, help="multiplies the time of every cube")
    arguments = parser.parse_args()
    if min(arguments.workers) < 1 or arguments.overhead < 0 or arguments.stretch <= 0:
        parser.error("the workers and the stretch must be above 0, and the overhead not below")
    try:
        tasks = read_tasks(arguments.checkpoint, arguments.stretch)
    except (OSError, ValueError) as error:
        parser.error(f"{arguments.checkpoint}: {error}")

    work = sum(task.seconds for task in tasks.values())
    in_splits = sum(task.seconds for task in tasks.values() if task.parts)
    print(
        f"{len(tasks)} cubes and {work:.1f} s of work, {in_splits / work:.0%} of it on cubes that were split."
    )
    chain, coordinating = duration(tasks, len(tasks), 0), len(tasks) * arguments.overhead
    print(f"The longest chain of splits takes {chain:.2f} s, and the coordinator {coordinating:.2f} s.\n")
    print("| Workers | Time (s) | Speed-up | Workers busy |\n|--:|--:|--:|--:|")
    for workers in arguments.workers:
        seconds = duration(tasks, workers, arguments.overhead)
        print(f"| {workers} | {seconds:.1f} | {work / seconds:.1f} | {work / seconds / workers:.0%} |")


if __name__ == "__main__":
    main()
