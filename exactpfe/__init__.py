"""Exact z-transform partial fractions.

>>> import exactpfe as pfe
>>> pfe.expand("(3 - 4z^-1)/(1 - 3.5z^-1 + 1.5z^-2)")
H(z) = 2/(1 - 3z^-1) + 1/(1 - (1/2)z^-1)
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

# Names load on first use, so that `exactpfe --help` does not wait for SymPy.
_HOMES = {
    "errors": ("ExactPFEError", "InputError", "LimitError", "UndecidedError", "PrecisionWarning"),
    "symbols": ("z", "n", "u", "delta"),
    "algebra.residues": ("Term",),
    "algebra.roots": ("Root",),
    "core.transfer": ("tf", "TransferFunction"),
    "core.expansion": ("expand", "Expansion"),
    "core.sections": ("Parallel", "Section"),
    "core.region": ("Region",),
    "core.sequence": ("inverse", "regions", "Sequence"),
    "core.theorems": ("power_series", "contour_integral", "initial_value", "final_value"),
    "core.transform": ("ztransform",),
    "core.response": ("solve", "Response"),
    "bridge.family": ("residuez", "invresz", "residued", "residue", "invres"),
}
_MODULES = ("limits", "matlab")
__all__ = [name for names in _HOMES.values() for name in names]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name in _MODULES:
            return import_module(f"{__name__}.{name}")
        for home, names in _HOMES.items():
            if name in names:
                return globals().setdefault(name, getattr(import_module(f"{__name__}.{home}"), name))
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, *_MODULES, "__version__"]
