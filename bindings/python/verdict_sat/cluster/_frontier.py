"""The cubes that are still open.

They are leaves of one binary tree of decisions, so a cube of n literals is a share of 2⁻ⁿ of all the
assignments. Every assignment lies in an open cube or makes a refuted core true. Nothing relies on that,
since the cores are shown to cover everything before the formula is called unsatisfiable.
"""

from collections import defaultdict
from collections.abc import Iterable

from ._outcome import Cube


class Frontier:
    def __init__(self) -> None:
        self.open: set[Cube] = {()}
        self.cores: list[Cube] = []
        self.closed_share = 0.0
        self.pruned_count = 0
        self._open_with: defaultdict[int, set[Cube]] = defaultdict(set)
        # Only a core that is shorter than its cube can reach into another one.
        self._short_cores_with: defaultdict[int, list[frozenset[int]]] = defaultdict(list)

    def refute(self, cube: Cube, core: Cube) -> list[Cube]:
        """Closes every open cube that holds the core, and returns them."""
        self.cores.append(core)
        literals = frozenset(core)
        if len(core) < len(cube):
            for literal in core:
                self._short_cores_with[literal].append(literals)
        candidates = min((self._open_with[literal] for literal in core), key=len, default=self.open)
        closed = [other for other in candidates if literals.issubset(other)]
        for other in closed:
            self._remove(other)
            self._count_as_closed(other, is_pruned=other != cube)
        return closed

    def split(self, cube: Cube, parts: Iterable[Cube]) -> list[Cube]:
        """Replaces an open cube by its parts, and returns those that no core has closed already."""
        if cube not in self.open:
            return []
        self._remove(cube)
        opened = []
        for part in parts:
            child, literals = cube + part, frozenset(cube + part)
            if any(core <= literals for literal in part for core in self._short_cores_with[literal]):
                self._count_as_closed(child, is_pruned=True)
                continue
            opened.append(child)
            self.open.add(child)
            for literal in child:
                self._open_with[literal].add(child)
        return opened

    def _remove(self, cube: Cube) -> None:
        self.open.remove(cube)
        for literal in cube:
            self._open_with[literal].remove(cube)

    def _count_as_closed(self, cube: Cube, is_pruned: bool) -> None:
        self.closed_share += 0.5 ** len(cube)
        self.pruned_count += is_pruned
