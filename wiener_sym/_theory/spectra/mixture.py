"""A process as a sum of filtered sources. Processes that share a source are correlated through it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from uuid import uuid4

import sympy as sp

from wiener_sym._algebra.scalars.factoring import formal_factors
from wiener_sym._algebra.scalars.field import ONE
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import substitute
from wiener_sym._errors import UnsupportedError
from wiener_sym._theory.spectra.correlation import Correlation

_MAX_DEGREE_TO_FACTOR = 40


@dataclass(frozen=True)
class Source:
    """``links`` holds its stated correlations with other sources, by their identity."""

    autocorrelation: Correlation
    identity: str = field(default_factory=lambda: uuid4().hex)
    links: tuple[tuple[str, Correlation], ...] = ()

    def correlation_with(self, other: Source) -> Correlation | None:
        return self.autocorrelation if other.identity == self.identity else dict(self.links).get(other.identity)

    def substituted(self, values: Mapping[sp.Symbol, sp.Expr]) -> Source:
        links = tuple((identity, link.substituted(values)) for identity, link in self.links)
        return Source(self.autocorrelation.substituted(values), self.identity, links)


@dataclass(frozen=True)
class Mixture:
    """The sum of transfer(z) * source, advanced by a symbolic ``horizon``."""

    terms: tuple[tuple[Source, RationalFunction], ...]
    horizon: sp.Expr = sp.S.Zero

    @classmethod
    def of(cls, source: Source) -> Mixture:
        return cls(((source, RationalFunction.constant(ONE)),))

    def filtered(self, transfer: RationalFunction) -> Mixture:
        return replace(self, terms=_without_zeros((source, own * transfer) for source, own in self.terms))

    def __add__(self, other: Mixture) -> Mixture:
        if self.horizon != other.horizon:
            raise UnsupportedError(
                "Processes with different symbolic shifts cannot be added. Add them first and shift the sum, "
                "or give the shift as a number."
            )
        totals: dict[str, tuple[Source, RationalFunction]] = {}
        for source, transfer in self.terms + other.terms:
            known = totals.get(source.identity)
            totals[source.identity] = source, transfer if known is None else known[1] + transfer
        return replace(self, terms=_without_zeros(totals.values()))

    def correlation_with(self, other: Mixture) -> Correlation:
        total = Correlation()
        for source, transfer in self.terms:
            for other_source, other_transfer in other.terms:
                if (shared := source.correlation_with(other_source)) is not None:
                    total += shared.filtered(transfer * other_transfer.mirrored())
        is_zero = total.is_rational and not total.rational
        return replace(total, horizon=sp.S.Zero if is_zero else self.horizon - other.horizon)

    def substituted(self, values: Mapping[sp.Symbol, sp.Expr]) -> Mixture:
        terms = (
            (source.substituted(values), own.substituted(partial(substitute, values))) for source, own in self.terms
        )
        changed = Mixture(_without_zeros(terms), self.horizon.xreplace(values))
        if not changed.horizon.is_Integer:
            return changed
        return Mixture(changed.terms).filtered(RationalFunction.constant(ONE).delayed(-int(changed.horizon)))

    @property
    def model_zeros(self) -> tuple[Poly, ...]:
        """The factors of the filters' numerators, so that a spectrum is printed as its model was."""
        tops = [transfer.top for _, transfer in self.terms if 0 < transfer.top.degree <= _MAX_DEGREE_TO_FACTOR]
        return tuple(factor for top in tops for factor, _ in formal_factors(top))


def _without_zeros(terms: Iterable[tuple[Source, RationalFunction]]) -> tuple[tuple[Source, RationalFunction], ...]:
    return tuple((source, transfer) for source, transfer in terms if transfer)
