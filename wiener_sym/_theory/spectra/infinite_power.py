"""A power that is infinite in general can be finite at special values of the parameters. These become conditions."""

from collections.abc import Iterable, Iterator

import sympy as sp

from wiener_sym._algebra.axis.sides import ORIGIN
from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.relations import describe
from wiener_sym._algebra.facts.signs import NONZERO
from wiener_sym._algebra.named.forms import leaves
from wiener_sym._algebra.scalars.field import Scalar, plain_expr
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalars
from wiener_sym._errors import UndecidedError
from wiener_sym._theory.spectra.correlation import Correlation
from wiener_sym._theory.transforms.domain import poles_on_boundary
from wiener_sym._theory.transforms.exclusions import exclude_zero

STAYS_INFINITE = "the power is infinite only then"


def witnesses(spectrum: RationalFunction, conditions: Conditions) -> Iterator[Scalar]:
    """Yield values of which any one, by not being zero, makes the power of this spectrum infinite."""
    if Correlation(spectrum).has_impulses:
        yield spectrum.top[0]
    for factor, _ in poles_on_boundary(spectrum, conditions):
        yield from [spectrum.top.leading] if factor == ORIGIN else spectrum.top % factor


def keep_infinite(values: Iterable[Scalar], conditions: Conditions) -> None:
    """Keeps the shortest of the witnesses from zero, unless the conditions do that for one of them already."""
    found = [value for value in values if value != 0]
    if found and not any(conditions.proves(value, NONZERO) for value in found):
        exclude_zero(min(found, key=lambda value: leaves(plain_expr(value))), conditions, STAYS_INFINITE)


def require_always_infinite(given: Conditions, found: Conditions, levels: Iterable[sp.Symbol]) -> None:
    """Refuse an infinite value that needs conditions but can state none.

    The ``levels`` and gains of the model are taken not to be zero.
    """
    known = [fact.value for fact in given.facts] + scalars(levels)
    if new := [fact for fact in found.facts if fact.reason == STAYS_INFINITE and fact.value not in known]:
        raise UndecidedError(
            f"The error is infinite where {describe(new)}, and may be finite elsewhere. Put in the values at which "
            "it is finite, or rule them out with assume=."
        )
