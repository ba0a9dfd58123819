"""Linear difference equations with constant coefficients, as text."""

from __future__ import annotations

import re
from collections import defaultdict
from typing import NamedTuple

import sympy
from sympy import Expr, S
from sympy.core.function import AppliedUndef

from exactpfe import limits
from exactpfe.algebra.decide import is_zero
from exactpfe.errors import InputError
from exactpfe.reading.evaluator import Value
from exactpfe.reading.formulas import EQUALS, one_line, without_full_stop
from exactpfe.reading.parser import Node
from exactpfe.reading.sequences import SequenceEvaluator
from exactpfe.reading.source import Source
from exactpfe.symbols import n

_SHIFTED = r" *[nk] *(?:[-+] *\d+ *)?"
_SIGNAL = re.compile(rf"(delta|step|[A-Za-z]) *(?:\[[^][]*(?<![A-Za-z])[nk]\b[^][]*\]|\({_SHIFTED}\))")
_SUBSCRIPTED = rf"(?<=[A-Za-z]) ?_(?:\{{({_SHIFTED})\}}|\(({_SHIFTED})\)|([nk])(?![A-Za-z]))"
_INITIAL = r"([A-Za-z]) *(?:[\[(] *([-+]? *\d{1,9}) *[\])]|_\{? *([-+]?\d{1,9}) *\}?)"


class Equation(NamedTuple):
    """sum outputs[k] y[n + k] = sum inputs[k] x[n + k] + forcing(n)."""

    outputs: dict[int, Expr]
    inputs: dict[int, Expr]
    forcing: Expr
    initial: dict[int, Expr]
    output: str
    notes: list[str]

    def vectors(self) -> tuple[list[Expr], list[Expr]]:
        """b and a, ascending in z^-1."""
        newest = max(self.outputs | self.inputs)
        limits.require("degree", newest - min(self.outputs | self.inputs), "the order of the equation")
        b, a = (
            [side.get(k, S.Zero) for k in range(newest, min(side, default=newest) - 1, -1)]
            for side in (self.inputs, self.outputs)
        )
        sign = -1 if self.outputs[max(self.outputs)].could_extract_minus_sign() else 1
        return [sign * c for c in b], [sign * c for c in a]


def _bracketed(source: Source) -> Source:
    source = source.replace(r"(?<=[A-Za-z]\[) *[mt](?= *[-+\]])", "n")
    return source.replace(_SUBSCRIPTED, lambda match: f"[{match[match.lastindex or 0]}]")


def _indexed_names(text: str) -> list[str]:
    plain = re.sub(r"cos|sin|tan|exp|abs|log|ln|sqrt|pi", "+", text)
    return list(dict.fromkeys(match[1] for match in _SIGNAL.finditer(plain)))


def looks_like_equation(source: Source) -> bool:
    if "=" not in source.text or re.search(r"(?<![A-Za-z])[zZ](?![A-Za-z])", source.text):
        return False
    return bool(_indexed_names(_bracketed(source).text))


class _EquationEvaluator(SequenceEvaluator):
    def __init__(self, text: str, stand_in: str | None) -> None:
        """`stand_in` is the name of a step or impulse that serves as the input."""
        super().__init__(text)
        for name in ("d", stand_in):
            self.steps.pop(name or "", None)
        named = {*_indexed_names(text), *re.findall(r"([xy]) *\(", text)}
        self.signals = named - {*self.steps, self.vocabulary.variable}
        self.vocabulary.signals = {*self.signals, *self.steps}

    def apply(self, name: str, arguments: list[Value], node: Node) -> Value:
        if name in self.signals:
            return sympy.Function(name)(self.index(arguments, node))
        if any(argument.has(AppliedUndef) for argument in arguments):
            raise self._nonlinear(node)
        return super().apply(name, arguments, node)

    def multiply(self, factors: list[Value], node: Node) -> Value:
        signals = [factor for factor in factors if factor.has(AppliedUndef)]
        if len(signals) > 1:
            raise self._nonlinear(node)
        if signals and any(factor.has(n) for factor in factors if factor is not signals[0]):
            raise self.error("the equation is time-varying", node, "the coefficients must not depend on the index")
        return super().multiply(factors, node)

    def power(self, base: Value, exponent: Value, node: Node) -> Value:
        if exponent.has(AppliedUndef) or (base.has(AppliedUndef) and exponent != 1):
            raise self._nonlinear(node)
        return super().power(base, exponent, node)

    def _nonlinear(self, node: Node) -> InputError:
        return self.error("the equation is nonlinear", node, "a sample may be multiplied by constants only")


def _collect(expr: Expr, weight: Expr, found: dict[Expr, Expr]) -> None:
    """Add up the coefficient of each sample; what holds none goes under 1."""
    if isinstance(expr, AppliedUndef):
        found[expr] += weight
    elif not expr.has(AppliedUndef):
        found[S.One] += weight * expr
    elif expr.is_Add:
        for term in expr.args:
            _collect(term, weight, found)
    else:
        constant, rest = expr.as_independent(AppliedUndef, as_Add=False)
        _collect(rest, weight * constant, found)


def read_equation(source: Source, *, needs_input: bool) -> Equation:
    """With `needs_input`, u[n] or delta[n] is the input if nothing else can be."""
    source = source.replace(r"[,;]? *(?:for +)?(?:all +[nk]|[nk] *>= *0)\b", "")
    parts = without_full_stop(source).split(rf"(?:[,;\n]|\bwith\b|\band\b)(?:[ ,\n]|with|and)*(?={_INITIAL} *=)")
    text = _bracketed(one_line(without_full_stop(parts[0])))
    sides = text.split(EQUALS)
    if len(sides) != 2:
        place = len(text.text) - len(sides[-1].text)
        raise text.error("an equation needs one equals sign", place, "write one such as y[n] = 0.5y[n-1] + x[n]")
    names = _indexed_names(text.text)
    signals = [name for name in names if name not in ("u", "delta", "step", "n", "k")]
    stand_in = (
        next((name for name in ("u", "delta") if name in names), None) if needs_input and len(signals) < 2 else None
    )
    evaluator = _EquationEvaluator(text.text, stand_in)
    found: dict[Expr, Expr] = defaultdict(lambda: S.Zero)
    _collect(evaluator.read(sides[0]) - evaluator.read(sides[1]), S.One, found)
    forcing = -found.pop(S.One, S.Zero)
    shifts: dict[str, dict[int, Expr]] = defaultdict(dict)
    for sample, coefficient in found.items():
        if not is_zero(coefficient):
            shifts[sample.func.__name__][int(sample.args[0] - n)] = coefficient
    output = "y" if "y" in signals or not signals else signals[0]
    outputs = shifts.pop(output, None)
    if outputs is None or len(shifts) > 1:
        cause = f"the equation has no term in {output}" if outputs is None else "the equation has several inputs"
        raise text.error(cause, 0, "relate one output y to at most one input x")
    name, inputs = next(iter(shifts.items()), ("x", {}))
    if name == "u" and output != "y" and len(outputs) == 1:
        raise text.error(
            "cannot tell the step from an input named u", 0, "name the input x, or use ztransform for a sequence"
        )
    if (output, name) != ("y", "x") and inputs:
        evaluator.notes.append(f"{output} was read as the output and {name} as the input")
    initial = read_initial(parts[1:], output)
    return Equation(outputs, {k: -c for k, c in inputs.items()}, forcing, initial, output, evaluator.notes)


def read_initial(statements: list[Source], output: str) -> dict[int, Expr]:
    """y[-1] = 2, and chains such as y[-1] = y[-2] = 0."""
    values: dict[int, Expr] = {}
    for statement in statements:
        *samples, written = without_full_stop(statement).split(EQUALS)
        for sample in samples or [written]:
            match = re.fullmatch(_INITIAL, sample.text)
            if not (match and samples and match[1] == output):
                raise sample.error("cannot read an initial value", 0, f"write it as {output}[-1] = 2")
            value = SequenceEvaluator("").read(written)
            if not is_zero(values.setdefault(int((match[2] or match[3]).replace(" ", "")), value) - value):
                raise sample.error("two initial values contradict each other", 0, "give each index one value")
    return values
