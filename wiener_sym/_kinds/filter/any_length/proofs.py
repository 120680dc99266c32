"""Proves two formulas equal for every count N, and at every lag k.

Each power with N or k in its exponent is written in the powers of a few known bases, which then count as letters. Steps
and impulses are settled case by case, by where k lies from either end of the filter.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from math import inf, prod

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.numeric.at_points import ball_of
from wiener_sym._symbols import k, z
from wiener_sym._theory.transforms.equality import proves_equal

_POWERS = sorted(range(-4, 5), key=lambda power: (abs(power), -power))
_MAX_SWITCHES = 40
# This only picks the candidate for a proof.
_NEAR = 1e-9


class _NoProof(Exception):
    pass


def is_zero(difference: sp.Expr, N: sp.Symbol, least: int, bases: Sequence[sp.Expr], conditions: Conditions) -> bool:
    """False means that no proof was found."""
    try:
        cases = dict.fromkeys(_cases(difference, N, least))
        letters = _Letters(N, [*bases, *[z] * difference.has(z)], conditions)
        return all(proves_equal(own, sp.S.Zero, conditions) for case in cases for own in letters.put_in(case))
    except _NoProof:
        return False


def _cases(formula: sp.Expr, N: sp.Symbol, least: int) -> Iterator[sp.Expr]:
    """Yield the formula with no switch in k, for each place of k and of k - N that some count allows."""
    switches: tuple[dict[sp.Expr, int], ...] = {}, {}
    for gate in (gate for gate in formula.atoms(sp.Heaviside, sp.KroneckerDelta) if gate.has(k)):
        line = gate.args[0] - (gate.args[1] if isinstance(gate, sp.KroneckerDelta) else 0)
        place = sp.expand(k - line / line.diff(k))
        if not (offset := place - N if place.has(N) else place).is_Integer or sum(map(len, switches)) > _MAX_SWITCHES:
            raise _NoProof
        switches[place.has(N)][gate] = int(offset)
    for start, end in product(*(_stretches(sorted(set(own.values()))) for own in switches)):
        if start[1] - end[0] >= least:
            settled = {gate: gate.xreplace({k: start[2]}) for gate in switches[0]}
            settled |= {gate: gate.xreplace({k: N + end[2]}).xreplace({N: sp.S.Zero}) for gate in switches[1]}
            case = formula.xreplace(settled)
            case = case.xreplace({k: N + end[2]}) if end[0] == end[1] else case
            if start[0] == start[1]:
                case = case.xreplace({N: start[2] - end[2]} if end[0] == end[1] else {k: start[2]})
            yield case


def _stretches(places: list[int]) -> list[tuple[float, float, sp.Integer]]:
    """Cut the integers at those places, and give each stretch as its two ends and one of its members."""
    between = ((low + 1, high - 1) for low, high in pairwise([-inf, *places, inf]) if high - low > 1)
    return [
        (low, high, sp.Integer(int(min(max(0, low), high))))
        for low, high in (*between, *zip(places, places, strict=True))
    ]


class _Letters:
    """A letter stands for each base to the N, and for each to the k."""

    def __init__(self, N: sp.Symbol, bases: Sequence[sp.Expr], conditions: Conditions) -> None:
        self._bases, self._conditions = bases, conditions
        self._letters = {index: [sp.Dummy() for _ in bases] for index in (N, k)}
        self._signs = {index: sp.Dummy() for index in (N, k)}
        self._found = dict[sp.Expr, tuple[int, tuple[int, ...]]]()

    def put_in(self, formula: sp.Expr) -> Iterator[sp.Expr]:
        """Yield the formula in the letters, for each parity of N and k that matters."""
        powers = (own for own in formula.atoms(sp.Pow, sp.exp) if own.as_base_exp()[1].has(*self._letters))
        formula = formula.xreplace({power: self._power(power) for power in powers}).xreplace({k: sp.Dummy()})
        # The prover takes a letter for real, which does no harm to an identity of polynomials.
        if not formula.is_rational_function(*(own for letters in self._letters.values() for own in letters)):
            raise _NoProof
        signs = [sign for sign in self._signs.values() if formula.has(sign)]
        for values in product((sp.S.One, sp.S.NegativeOne), repeat=len(signs)):
            yield formula.xreplace(dict(zip(signs, values, strict=True)))

    def _power(self, power: sp.Expr) -> sp.Expr:
        base, exponent = (sp.E, power.exp) if isinstance(power, sp.exp) else power.args
        slopes = {index: exponent.diff(index) for index in self._letters}
        rest = sp.expand(exponent - sum(slope * index for index, slope in slopes.items()))
        are_whole = base is sp.E or all(slope.is_Integer for slope in slopes.values())
        if not are_whole or sp.Tuple(base, rest, *slopes.values()).has(*self._letters):
            raise _NoProof
        value = base**rest
        for index, slope in slopes.items():
            sign, counts = self._in_bases(base**slope)
            value *= sp.Mul(self._signs[index] if sign < 0 else 1, *map(sp.Pow, self._letters[index], counts))
        return value

    def _in_bases(self, ratio: sp.Expr) -> tuple[int, tuple[int, ...]]:
        """Give the sign and the powers of the bases whose product is the ratio."""
        if ratio not in self._found:
            letters = sp.Tuple(ratio, *self._bases).free_symbols - {z}
            point = next(iter(self._conditions.points(1, letters)), {}) | {z: sp.Rational(101, 37)}
            wanted, *values = (complex(ball_of(own, point)) for own in (ratio, *self._bases))
            for *counts, sign in product(*[_POWERS] * len(values), (1, -1)) if all(values) else ():
                if abs(sign * prod(map(pow, values, counts)) - wanted) < _NEAR * abs(wanted) and proves_equal(
                    ratio, sp.Mul(sign, *map(sp.Pow, self._bases, counts)), self._conditions
                ):
                    self._found[ratio] = sign, tuple(counts)
                    break
            else:
                raise _NoProof
        return self._found[ratio]
