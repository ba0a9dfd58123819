import warnings
from fractions import Fraction

import numpy as np
import pytest
from scipy import signal
from sympy import Rational

import exactpfe as pfe
from tests.support import multiply

DESIGNS = {
    "butter": lambda order, edge: signal.butter(order, edge),
    "cheby1": lambda order, edge: signal.cheby1(order, 1, edge),
    "cheby2": lambda order, edge: signal.cheby2(order, 40, edge),
    "ellip": lambda order, edge: signal.ellip(order, 1, 60, edge),
    "bandpass": lambda order, edge: signal.butter(order // 2, [edge, edge + 0.05], "bandpass"),
}


def bits(values):
    return tuple(Rational(Fraction(float(value))) for value in values)


def test_the_three_rules():
    assert pfe.tf([0.1], [1], floats="binary").b == bits([0.1])
    assert pfe.tf([1 / 3], [1], floats="decimal").b == (Rational("0.3333333333333333"),)
    function = pfe.tf([1 / 3, 0.9**5], np.poly([0.1, 0.2, -0.3]))
    assert function.b == (Rational(1, 3), Rational(9, 10) ** 5)
    assert function.a == (1, 0, Rational(-7, 100), Rational(6, 1000))
    assert len(function.notes) == 2 and not pfe.tf([0.5], [1, 2.0]).notes
    assert pfe.tf(np.float32([0.9, 0.81]), [1]).b == (Rational(9, 10), Rational(81, 100))


@pytest.mark.parametrize("times", range(2, 13))
def test_a_repeated_decimal_pole_comes_back(times):
    r, p, _ = pfe.residuez([1], np.poly([0.9] * times))
    assert p.tolist() == [0.9] * times and r.tolist() == [0] * (times - 1) + [1]


@pytest.mark.parametrize("times", range(2, 6))
@pytest.mark.parametrize("seed", range(8))
def test_a_repeated_irrational_pair_comes_back(times, seed):
    chance = np.random.default_rng(seed)
    pole, simple = (chance.uniform(0.4, 0.99) * np.exp(1j * chance.uniform(0.25, 2.9)), chance.uniform(-0.9, 0.9))
    roots = [pole, pole.conjugate()] * times if seed % 2 else [pole] * times + [pole.conjugate()] * times
    a = np.poly([*roots, simple])
    p = pfe.residuez([1], a)[1]
    assert sorted(np.unique(p, return_counts=True)[1]) == [1, times, times]
    assert max(abs(p - root).min() for root in (pole, simple)) < 1e-11
    assert "repeated roots" in pfe.tf([1], a).notes[0]


def test_repeated_roots_of_a_complex_polynomial():
    pole = np.exp(0.3 + 1j)
    p = pfe.residuez([1], np.poly([pole] * 3 + [1 / np.pi]))[1]
    assert len(set(p)) == 2 and abs(p[0] - pole) < 1e-12


@pytest.mark.parametrize("gap", [1e-2, 1e-4, 1e-6])
def test_poles_that_are_merely_close_are_left(gap):
    a = np.poly([1 / np.sqrt(2), 1 / np.sqrt(2) + gap, -1 / np.pi])
    assert pfe.tf([1], a).a == bits(a)


@pytest.mark.parametrize("name", DESIGNS)
def test_designed_filters_are_left_bit_for_bit(name):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        designs = [DESIGNS[name](order, edge)[1] for order in range(3, 15) for edge in (0.03, 0.11, 0.3, 0.62, 0.9)]
    assert all(pfe.tf([1], a).a == bits(a) for a in designs)


def test_exact_numbers_are_never_merged():
    pole = Fraction(9, 10)
    assert len(pfe.expand([1], multiply([1, -pole], [1, -pole - Fraction(1, 10**40)])).terms) == 2


def test_floats_in_an_expression_follow_the_same_rule():
    (term,) = pfe.expand(1 / ((1 - np.sqrt(2) / pfe.z) ** 3).expand()).terms
    assert term.power == 3 and abs(term.pole - np.sqrt(2)) < 1e-14
