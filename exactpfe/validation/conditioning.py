"""How far rounding can move the terms, and how far the candidate is from b and a."""

from __future__ import annotations

from collections import defaultdict
from math import inf

import numpy as np
from numpy.typing import NDArray

from exactpfe.algebra.balls import Ball
from exactpfe.algebra.doubles import nearest
from exactpfe.algebra.dyadics import DYADICS, dyadic
from exactpfe.algebra.enclosure import enclose
from exactpfe.bridge.quotient import Quotient
from exactpfe.bridge.rebuilding import recombine
from exactpfe.reading.coefficients import as_expr
from exactpfe.validation.candidates import Candidate
from exactpfe.validation.matching import Match, Reference

_ROUNDINGS = 64  # what a sound routine may lose, for each pole


def _log_weight(f: NDArray, points: NDArray) -> NDArray:
    """log sum |f[i]| |p|^-i, which neither overflows nor vanishes."""
    return np.logaddexp.reduce(np.log(abs(f)) - np.log(abs(points))[:, None] * np.arange(len(f)), axis=1, initial=-inf)


class Conditioning:
    """First-order figures, in doubles: they grade a problem, and prove nothing."""

    def __init__(self, quotient: Quotient, reference: Reference) -> None:
        b, a = (np.array([nearest(c) for c in f], dtype=complex) for f in (quotient.b, quotient.a))
        firsts = [group[0] for group in reference.groups]
        poles, counts = reference.poles[firsts], np.array([len(group) for group in reference.groups])
        with np.errstate(all="ignore"):
            gaps = abs(1 - poles / poles[:, None]) + np.eye(len(poles))
            log_slopes = np.log(abs(a[0])) + (np.log(gaps) * counts).sum(axis=1)
            self.of_poles: NDArray = np.exp((_log_weight(a, poles) - log_slopes) / counts)
            # A residue moves with the gaps between poles, and with what cancels in the numerator.
            by_gaps = ((self.of_poles + self.of_poles[:, None]) / gaps).sum(axis=1)
            by_numerator = np.exp(_log_weight(b, poles) - log_slopes) / abs(reference.residues[firsts])
            by_numerator[reference.residues[firsts] == 0] = 0
        self.overall = inf if (counts > 1).any() else float((by_gaps + by_numerator).max(initial=1))
        """Roughly the worst relative change of a term over that of the coefficients."""
        self._a_size, self._b_size = abs(a / a[0]).max(), abs(b / a[0]).max(initial=0)

    def rounding_slack(self, candidate: Candidate) -> float:
        """The backward error that rounding the coefficients, and then the terms themselves, can explain."""
        unit = _ROUNDINGS * candidate.epsilon * max(1, len(candidate.p))
        r, p, k = (unit * abs(column.values) + column.leeway for column in (candidate.r, candidate.p, candidate.k))
        moved = p / (1 + abs(candidate.p.values))
        terms = r.sum() + k.sum() + (abs(candidate.r.values) * moved).sum()
        return float(unit + moved.sum() + terms * self._a_size / (self._b_size or 1))


def backward_error(quotient: Quotient, candidate: Candidate, match: Match) -> float:
    """Recombine exactly; the largest change in b or a, both scaled to a[0] = 1, over its largest coefficient."""
    if not candidate.is_finite:
        return inf
    r, p, k = (
        [dyadic(x.real, x.imag) for x in column.values.tolist()] for column in (candidate.r, candidate.p, candidate.k)
    )
    places: dict[complex, list[int]] = defaultdict(list)
    for i, pole in enumerate(candidate.p.values.tolist()):
        places[pole].append(i)
    poles_fit = not match.extra and all(row.pole.is_accurate for row in match.rows if row.pole)
    groups = [members for members in match.members if members] if poles_fit else places.values()
    rebuilt = recombine(DYADICS, [(p[members[0]], [r[i] for i in members]) for members in groups], k)
    scale = enclose(as_expr(quotient.a[0]), 200).inverse()
    given = [[enclose(as_expr(c), 200) * scale for c in f] for f in (quotient.b, quotient.a)]
    return max(map(_distance, given, rebuilt))


def _distance(given: list[Ball], rebuilt: list[Ball]) -> float:
    length = max(len(given), len(rebuilt))
    exact, other = (f + [DYADICS.zero] * (length - len(f)) for f in (given, rebuilt))
    gaps = [gap.log_magnitude for x, y in zip(exact, other, strict=True) if not (gap := x - y).holds_zero]
    size = max((c.log_magnitude for c in given if not c.holds_zero), default=0)
    return 2.0 ** min(max(gaps) - size, 1023) if gaps else 0.0
