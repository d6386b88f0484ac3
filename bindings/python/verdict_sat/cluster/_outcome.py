"""What a worker has found out about one cube. It travels to the client, and from there to the checkpoint."""

from dataclasses import dataclass

Cube = tuple[int, ...]


@dataclass(frozen=True)
class Model:
    """The formula has a model, in which just these variables are true."""

    true_variables: tuple[int, ...]


@dataclass(frozen=True)
class Refuted:
    """No model makes the `core` true, which is a part of the cube."""

    core: Cube
    is_verified: bool


@dataclass(frozen=True)
class Split:
    """The cube has outlasted its budget. It is covered by itself with each of the `parts` added."""

    parts: tuple[Cube, ...]


@dataclass(frozen=True)
class Outcome:
    cube: Cube
    finding: Model | Refuted | Split
    seconds: float
