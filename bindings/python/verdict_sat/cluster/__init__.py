"""Solving on a Dask cluster, by splitting the formula into cubes. It needs the extra `cluster`.

A *cube* is a tuple of literals, and stands for the assignments that make them all true. Dask schedules the
cubes, and runs them again when a worker is lost.
"""

try:
    import distributed  # noqa: F401
except ImportError as _error:
    raise ImportError("verdict_sat.cluster needs Dask: pip install 'verdict-sat[cluster]'") from _error

from ._errors import ClusterError
from ._solve import Result, solve

__all__ = ["ClusterError", "Result", "solve"]
