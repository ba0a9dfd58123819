"""`check_steps`: each line of a derivation against the line above it."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any, NamedTuple

from sympy import Expr, S

from exactpfe.core.expansion import Expansion
from exactpfe.core.region import CAUSAL
from exactpfe.core.sequence import Sequence, inverse
from exactpfe.core.transfer import TransferFunction, tf
from exactpfe.core.transform import transform_modes
from exactpfe.display.results import Displayed
from exactpfe.display.style import Style
from exactpfe.errors import ExactPFEError, InputError
from exactpfe.reading import formulas
from exactpfe.reading.coefficients import is_vector
from exactpfe.reading.equations import looks_like_equation
from exactpfe.reading.folding import fold
from exactpfe.reading.scripts import looks_like_script
from exactpfe.reading.sequences import LABEL
from exactpfe.reading.source import Source
from exactpfe.teaching.answers import Answer, Decimal, from_text, is_in_z, read_answer
from exactpfe.teaching.checking import Verdict, compare
from exactpfe.teaching.equality import InN, InZ, Subject

_WORST_FIRST = ("different", "undecided", "rounded", "equal")
_LEADERS = (
    r"^ *(?:\\(?:Rightarrow|implies|therefore|Longrightarrow|to)\b|[⇒⟹→∴]|=>|(?i:so|hence|thus|therefore)\b[,:]?)"
)


class Derivation(Displayed, list[Verdict]):
    """A `Verdict` for each line after the first."""

    readings: tuple[str, ...] = ()
    """How each line was read; a line for H(z)/z is shown multiplied by z."""

    @property
    def first_error(self) -> int | None:
        """The number of the first line that is not shown to follow, counting the lines from 1."""
        return next((number for number, verdict in enumerate(self, 2) if not verdict), None)

    def _lines(self, style: Style) -> list[str]:
        lines = []
        for number, verdict in enumerate(self, 2):
            first, *hints = verdict._lines(style)
            lines += [style.words(f"line {number}: ") + first, *(style.words("  ") + hint for hint in hints)]
        if self.first_error is None:
            return [*lines, style.words("every line follows from the one above it")]
        failing = "does not follow" if self[self.first_error - 2].status == "different" else "cannot be decided"
        return [*lines, style.words(f"line {self.first_error} is the first that {failing}")]


class _Formula(NamedTuple):
    subject: Subject
    marked: Expr = S.Zero
    region: str | None = None


def _of_answer(answer: Answer, region: str | None = None) -> _Formula:
    return _Formula(InZ(answer.exact) if answer.in_z else InN(answer.exact), answer.marked, region)


def _text_lines(text: str) -> list[Source]:
    """One source a step. A line that starts with + continues the one above, and so may one with -."""
    source = fold(text).replace(_LEADERS, "")
    if "\\\\" in text:  # LaTeX breaks lines with \\ alone
        source = fold(text.replace("\n", " ")).replace(_LEADERS, "")
    uses_equals = len(re.findall("=", source.text)) > 1
    source = source.replace(r"\n[ \n]*(?=\+)|(?<=[-+=*/]) *\n" + r"|\n[ \n]*(?=-)" * uses_equals, " ")
    return [line for line in formulas.without_provisos(source).split("\n") if line]


class _Reader:
    """Remembers the last label, which a line that starts with = goes on under."""

    def __init__(self) -> None:
        self._is_over_z, self._in_z = False, True

    def formulas(self, line: Any, *, is_first: bool) -> list[_Formula]:
        if isinstance(line, Source):
            return self._from_text(line, is_first)
        if isinstance(line, Sequence):
            return [_Formula(InN(line))]
        if isinstance(line, TransferFunction | Expansion) or (is_first and is_vector(line)):
            return [_Formula(InZ(tf(line)))]
        return [_of_answer(read_answer(line))]

    def _from_text(self, line: Source, is_first: bool) -> list[_Formula]:
        source, stated = formulas.split_region(line)
        region = stated.text if stated else None
        is_system = looks_like_equation(source) and len(re.findall(r"[xy] *[\[(]", source.text)) > 1
        if is_system or (is_first and looks_like_script(source)):
            return [_Formula(InZ(tf(source.text)), region=region)]
        sides = [side for side in formulas.without_full_stop(source).split(formulas.EQUALS) if side]
        while len(sides) > 1 and (
            formulas.is_label(sides[0]) or formulas.is_over_z(sides[0]) or re.fullmatch(LABEL, sides[0].text)
        ):
            label = sides.pop(0)
            self._is_over_z, self._in_z = formulas.is_over_z(label), is_in_z(label)
        result = []
        for side in sides:
            if re.search("[a-zA-Z]", side.text):
                self._in_z = is_in_z(side)
            answer = from_text(side, in_z=self._in_z, times_z=self._is_over_z and self._in_z)
            result.append(_of_answer(answer, region))
        if not result:
            raise line.error("the line has no formula", 0, "remove it, or complete it")
        return result


def _follows(above: _Formula, below: _Formula, roc: Any) -> Verdict:
    target, function = above.subject, None
    if isinstance(target, InZ):
        function = target.function
        target = target if isinstance(below.subject, InZ) else InN(inverse(function, roc))
    else:
        try:
            sequence = target.sequence or (None if target.failure else inverse(*transform_modes(target.modes)))
        except ExactPFEError:
            if isinstance(below.subject, InZ):
                raise
            sequence = None
        if sequence:
            function = sequence.transfer_function
            target = InZ(function) if isinstance(below.subject, InZ) else InN(sequence)
        elif isinstance(below.subject, InZ):
            return Verdict("undecided", "z", reason=str(target.failure))
    verdict = compare(below.subject, below.marked, target, function)
    if verdict.status == "different" and above.marked.has(Decimal) and type(above.subject) is type(below.subject):
        backwards = compare(above.subject, above.marked, below.subject, None)  # 0.333 above, 1/3 below
        return backwards if backwards else verdict
    return verdict


def check_steps(lines: Any, roc: Any = CAUSAL) -> Derivation:
    """Check a derivation: a list of lines, or text with one step a line. It may cross between z and n.

    >>> check_steps(["1/(1 - z^-2/4)", "= 1/2/(1 - z^-1/2) + 1/2/(1 + z^-1/2)", "x[n] = (1/2)^n u[n]"]).first_error
    3
    """
    given = [lines] if isinstance(lines, str) or not is_vector(lines) else list(lines)
    steps = [step for line in given for step in (_text_lines(line) if isinstance(line, str) else [line])]
    if len(steps) < 2:
        raise InputError("a derivation needs two lines or more; for one answer use check(H, answer)")
    reader, derivation = _Reader(), Derivation()
    above: _Formula | None = None
    verdicts: list[Verdict] = []
    for number, step in enumerate(steps, 1):
        for formula in reader.formulas(step, is_first=number == 1):
            roc = formula.region or roc
            if above is not None:
                verdict = _follows(above, formula, roc)
                inside_first = ("the two formulas on line 1 differ",) * (number == 1 and not verdict)
                verdicts.append(replace(verdict, hints=inside_first + verdict.hints))
            above = formula
        derivation.readings += (str(Style().expr(formula.subject.expr)),)
        if number > 1:
            derivation.append(min(verdicts, key=lambda verdict: _WORST_FIRST.index(verdict.status)))
            verdicts = []
    return derivation
