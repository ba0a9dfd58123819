"""What must not be zero for a symbolic result to hold."""

from collections.abc import Iterable, Iterator

import sympy
from sympy import Expr


def divisors(expr: Expr) -> Iterator[Expr]:
    """Everything symbolic that the expression divides by."""
    if expr.free_symbols:
        for power in sorted(expr.atoms(sympy.Pow), key=sympy.default_sort_key):
            if power.exp.is_negative and power.base.free_symbols:
                yield power.base


def nonzero(exprs: Iterable[Expr]) -> tuple[Expr, ...]:
    """One inequation for each distinct symbolic factor that could vanish: a != b, sin(w) != 0."""
    found: dict[Expr, None] = {}
    for expr in exprs:
        for part in sympy.Mul.make_args(expr):
            base = part.base if part.is_Pow else part
            if base.free_symbols and base.func is not sympy.exp:
                base = base.primitive()[1]
                found[-base if base.could_extract_minus_sign() else base] = None
    conditions = (_inequation(base) for base in found)
    return tuple(condition for condition in conditions if condition is not sympy.true)


def _inequation(expr: Expr) -> Expr:
    terms = sympy.Add.make_args(expr)
    right = sympy.Add(*(-term for term in terms if term.could_extract_minus_sign() or term.is_number))
    left = expr + right
    return sympy.Ne(left, right) if left != 0 else sympy.Ne(expr, 0)
