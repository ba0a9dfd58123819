"""Bounds on the size of a problem, checked before the work is done.

>>> with override(degree=20_000):
...     current().degree
20000
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from exactpfe.errors import InputError, LimitError

__all__ = ["Limits", "current", "override"]


class Limits(NamedTuple):
    """The bounds in force."""

    degree: int = 5_000
    """Degree of a polynomial in z, and length of a delay."""
    text: int = 1_000_000
    """Characters in one problem."""
    nesting: int = 100
    """Depth of brackets, fractions and powers."""
    digits: int = 100_000
    """Digits of one number, written or computed."""
    exponent: int = 100_000
    """Size of an exponent, decimal exponents included."""
    terms: int = 20_000
    """Terms of a symbolic expression once multiplied out."""
    precision: int = 200_000
    """Working digits spent on separating roots or on proving an equality."""


_DEFAULT = Limits()
_current = ContextVar("limits", default=_DEFAULT)


def current() -> Limits:
    """The limits of this thread or task."""
    return _current.get()


@contextmanager
def override(**changes: int) -> Iterator[None]:
    """Change limits inside a `with` block, for this thread or task only."""
    for name, value in changes.items():
        if name not in Limits._fields:
            raise InputError(f"there is no limit named {name!r}; the limits are {', '.join(Limits._fields)}")
        if not isinstance(value, int) or value < 1:
            raise InputError(f"the {name} limit must be a positive whole number, not {value!r}")
    token = _current.set(current()._replace(**changes))
    try:
        yield
    finally:
        _current.reset(token)


def require(name: str, amount: float, what: str) -> None:
    """Raise LimitError if `amount` is past the limit `name`. `what` names the thing measured."""
    bound = getattr(current(), name)
    if amount > bound:
        size = f"{int(amount):,}" if amount < 10**15 else "over 10^15"
        raise LimitError(
            f"{what} is {size}, past the {name} limit of {bound:,}\n"
            f"raise it with --limit {name}=N, or in Python: with exactpfe.limits.override({name}=N): ..."
        )
