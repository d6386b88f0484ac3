"""Putting Verdict behind `pysat.solvers`, for code that one cannot edit."""

from __future__ import annotations

import sys
from importlib import import_module

# These stay PySAT's own, so that what has imported them before still matches.
KEPT = ("SolverNames", "install", "uninstall")


def install() -> None:
    """Makes `pysat.solvers` use Verdict, also in the modules that have imported from it already.

    Solvers that exist, and subclasses that have been defined, stay PySAT's.
    """
    ours, theirs = import_module(__package__), import_module("pysat.solvers")
    for name in ours.__all__:
        if name not in KEPT and hasattr(theirs, name) and getattr(theirs, name) is not getattr(ours, name):
            _originals[name] = getattr(theirs, name)
    _replace({id(original): getattr(ours, name) for name, original in _originals.items()})


def uninstall() -> None:
    """Gives their solvers back to PySAT's modules, and to those that `install` has changed."""
    ours = import_module(__package__)
    _replace({id(getattr(ours, name)): original for name, original in _originals.items()}, within="pysat")
    for namespace, key, original in _replaced:
        namespace[key] = original
    _originals.clear()
    _replaced.clear()


_originals: dict[str, object] = {}
_replaced: list[tuple[dict[str, object], str, object]] = []


def _replace(replacements: dict[int, object], within: str | None = None) -> None:
    """Rebinds each global that is one of these objects, but in this package."""
    for name, module in list(sys.modules.items()):
        package = name.partition(".")[0]
        if package == "verdict_sat" or within not in (None, package):
            continue
        # A lazy module would be loaded by `vars`.
        namespace = object.__getattribute__(module, "__dict__") if isinstance(module, type(sys)) else {}
        for key, value in list(namespace.items()):
            if id(value) in replacements:
                if within is None:
                    _replaced.append((namespace, key, value))
                namespace[key] = replacements[id(value)]
