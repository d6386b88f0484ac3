"""What a search for the best model gives back."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Generic, Literal, TypeVar

Model = TypeVar("Model")


@dataclass(frozen=True)
class Optimum(Generic[Model]):
    """The best model found, the value of each aim under it, and a bound on the first aim for all models."""

    status: Literal["optimal", "sat", "unsat", "unknown"]
    model: Model | None
    costs: list[int]
    bound: int | None

    @property
    def cost(self) -> int | None:
        """The value of the first aim."""
        return self.costs[0] if self.costs else None


def integer(digits: str) -> int:
    """`int` alone refuses a text of many digits."""
    return int(Decimal(digits))
