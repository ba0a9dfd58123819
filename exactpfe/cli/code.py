"""Results as MATLAB or Python source."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import sympy
from numpy.typing import NDArray
from sympy import Expr

from exactpfe.algebra.doubles import nearest
from exactpfe.algebra.enclosure import Enclosable
from exactpfe.display.numbers import complex_text, double_text, real_text
from exactpfe.symbols import n

_DOUBLE_DIGITS = 17


def _number(value: Any, language: str, digits: int | None) -> str:
    unit = "i" if language == "matlab" else "j"
    if digits is None:
        return double_text(value, None, unit)
    real, imag = (real_text(part, digits) if part else "" for part in (value.real, value.imag))
    if digits <= _DOUBLE_DIGITS:
        return complex_text(real, imag, unit)
    if language == "matlab":
        return f"vpa('{complex_text(real, imag, unit)}', {digits})"
    return f'mpc("{real or 0}", "{imag}")' if imag else f'mpf("{real or 0}")'


def comment(text: str, language: str) -> str:
    return f"{'%' if language in ('matlab', 'latex') else '#'} {text}"


def arrays(named: Mapping[str, NDArray], language: str, digits: int | None) -> str:
    """Assignments that give the same doubles back, or with `digits`, numbers of that many digits."""
    cells = {name: [_number(value, language, digits) for value in values] for name, values in named.items()}
    if language == "matlab":
        return "\n".join(f"{name} = [{('; ' if name in 'rp' else ', ').join(row)}];" for name, row in cells.items())
    if digits is not None and digits > _DOUBLE_DIGITS:
        lines = [f"{name} = [{', '.join(row)}]" for name, row in cells.items()]
        return "\n".join(["from mpmath import mp, mpc, mpf", "", f"mp.dps = {digits}", *lines])
    return "\n".join(
        ["import numpy as np", "", *(f"{name} = np.array([{', '.join(row)}])" for name, row in cells.items())]
    )


def _with_doubles(expr: Expr) -> Expr:
    """Root objects have no spelling in other languages."""
    if expr.is_number and expr.has(Enclosable):
        return sympy.sympify(nearest(expr), strict=True)
    return expr.func(*map(_with_doubles, expr.args)) if expr.has(Enclosable) else expr


def functions(named: Mapping[str, Expr], language: str) -> str:
    """Sequences as functions of n. In MATLAB their symbols are left as variables."""
    exprs = {name: _with_doubles(expr) for name, expr in named.items()}
    if language == "matlab":
        steps = {"u": "unit_step", "delta": "unit_impulse"}
        lines = ["unit_step = @(n) double(n >= 0);", "unit_impulse = @(n) double(n == 0);"]
        written = (sympy.octave_code(expr, user_functions=steps, precision=17) for expr in exprs.values())
        return "\n".join(lines + [f"{name} = @(n) {code};" for name, code in zip(exprs, written, strict=True)])
    lines = ["from sympy import *", "", "from exactpfe import delta, n, u", ""]
    printer = _SymPySource({"sympy_integers": True, "full_prec": True})
    return "\n".join(lines + [f"{name} = {printer.doprint(expr)}" for name, expr in exprs.items()])


class _SymPySource(sympy.StrPrinter):
    def _print_Symbol(self, symbol: Expr) -> str:
        return "n" if symbol == n else f"Symbol({symbol.name!r})"
