"""Exact z-transform partial fractions.

>>> import exactpfe as pfe
>>> pfe.expand("(3 - 4z^-1)/(1 - 3.5z^-1 + 1.5z^-2)")
H(z) = 2/(1 - 3z^-1) + 1/(1 - (1/2)z^-1)
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from exactpfe import limits, matlab, plots, testing
    from exactpfe.algebra.residues import Term
    from exactpfe.algebra.roots import Root
    from exactpfe.bridge.family import invres, invresz, residue, residued, residuez
    from exactpfe.core.expansion import Expansion, expand
    from exactpfe.core.region import Region
    from exactpfe.core.response import Response, solve
    from exactpfe.core.sections import Parallel, Section
    from exactpfe.core.sequence import Sequence, inverse, regions
    from exactpfe.core.theorems import contour_integral, final_value, initial_value, power_series
    from exactpfe.core.transfer import TransferFunction, tf
    from exactpfe.core.transform import ztransform
    from exactpfe.errors import ExactPFEError, InputError, LimitError, PrecisionWarning, UndecidedError
    from exactpfe.symbols import delta, n, u, z
    from exactpfe.teaching.checking import Verdict, check
    from exactpfe.teaching.derivations import Derivation, check_steps
    from exactpfe.teaching.exercises import Problem, problems
    from exactpfe.teaching.methods import Step
    from exactpfe.teaching.sheets import answer_key, sheet
    from exactpfe.teaching.solutions import Solution, steps
    from exactpfe.validation.report import Report, validate

__all__ = [
    "Derivation",
    "ExactPFEError",
    "Expansion",
    "InputError",
    "LimitError",
    "Parallel",
    "PrecisionWarning",
    "Problem",
    "Region",
    "Report",
    "Response",
    "Root",
    "Section",
    "Sequence",
    "Solution",
    "Step",
    "Term",
    "TransferFunction",
    "UndecidedError",
    "Verdict",
    "answer_key",
    "check",
    "check_steps",
    "contour_integral",
    "delta",
    "expand",
    "final_value",
    "initial_value",
    "inverse",
    "invres",
    "invresz",
    "limits",
    "matlab",
    "n",
    "plots",
    "power_series",
    "problems",
    "regions",
    "residue",
    "residued",
    "residuez",
    "sheet",
    "solve",
    "steps",
    "testing",
    "tf",
    "u",
    "validate",
    "z",
    "ztransform",
]

# Names load on first use, lightest home first, so that `exactpfe --help` does not wait for SymPy.
_HOMES = (
    *(
        "errors",
        "symbols",
        "core.transfer",
        "core.expansion",
        "bridge.family",
        "core.sequence",
        "core.theorems",
    ),
    *(
        "core.transform",
        "core.response",
        "core.sections",
        "algebra.roots",
        "validation.report",
        "teaching.checking",
    ),
    *("teaching.derivations", "teaching.solutions", "teaching.exercises", "teaching.sheets"),
)


def _load(name: str) -> Any:
    if name in ("limits", "matlab", "plots", "testing"):
        return import_module(f"{__name__}.{name}")
    for home in _HOMES if name in __all__ else ():
        value = getattr(import_module(f"{__name__}.{home}"), name, None)
        if value is not None and value.__module__ != "collections.abc":  # that has a Sequence too
            return globals().setdefault(name, value)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


if not TYPE_CHECKING:  # a type checker would accept any name at all
    __getattr__ = _load


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
