"""Everything that drives both models. Names load on first use, so that the command line starts quickly."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from comparisons.agreement import Comparison, compare
    from comparisons.bundled import example
    from comparisons.gate.checks import assert_gate
    from comparisons.growth import propagate

__all__ = ["Comparison", "assert_gate", "compare", "example", "propagate"]

_HOMES = {
    "Comparison": "agreement",
    "assert_gate": "gate.checks",
    "compare": "agreement",
    "example": "bundled",
    "propagate": "growth",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
