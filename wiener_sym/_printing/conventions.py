"""All that is written differently in the two kinds of time, as textbooks have it."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import ClassVar

import sympy as sp
from sympy.core.function import AppliedUndef

from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time, z

# A key to sort by.
Key = tuple[object, ...]
# For each term of a sum, the power of z or s that it is a multiple of, or None if it varies in another way.
Powers = Sequence[int | None]
_Names = Mapping[str, tuple[str, str]]


class Conventions(ABC):
    # The symbols whose negative powers are written as powers, and not below a line.
    delays: tuple[sp.Symbol, ...]
    # The functions that stand first in a product, as the variables do.
    like_variables: tuple[type, ...]
    # The functions whose arguments give a mode its rates. The slowest mode of a sum comes first.
    with_rates: tuple[type[sp.Function], ...]
    # The names in text and in LaTeX of some functions, by their names in SymPy.
    function_names: ClassVar[_Names]
    # Whether a formula that is shown twice counts twice towards giving its parts names.
    counts_repeats: bool

    @abstractmethod
    def keys_of_powers(self, powers: Powers, terms: Sequence[sp.Expr]) -> list[Key]:
        """Return a key for each term of a sum that holds powers of z or s."""

    @abstractmethod
    def puts_plus_first(self, varying: Sequence[sp.Expr]) -> bool:
        """Say whether a sum in time with these varying terms opens with its positive terms."""

    @abstractmethod
    def rank_of_shift(self, shift: sp.Expr) -> int:
        """Return the place of x(n + shift) or x(t + shift) among the terms in the same signal."""

    @abstractmethod
    def is_mirrored(self, term: sp.Expr, power: int | None) -> bool:
        """Say whether this varying term makes its bracket a mirror image, which follows the causal brackets."""

    @abstractmethod
    def letters_for(self, stem: str) -> Iterable[str]:
        """Return the letters that a family of named constants may take, the best first."""


class _InZ(Conventions):
    delays = (z,)
    like_variables = with_rates = ()
    function_names: ClassVar[_Names] = {}
    counts_repeats = True

    def keys_of_powers(self, powers: Powers, terms: Sequence[sp.Expr]) -> list[Key]:
        """A symmetric sum runs outwards. 1 - a z rises, as the mirror image of 1 - a z^-1. Everything else falls."""
        known = [power for power in powers if power is not None]
        if len(known) < len(powers):
            return _in_order(powers, rising=False)
        if set(known) == {-power for power in known}:
            return [(abs(power), -power) for power in known]
        negative = {power for power, term in zip(known, terms, strict=True) if term.could_extract_minus_sign()}
        is_like_a_bracket = (
            sp.S.One in terms or (set(known) == {0, 1} and not negative) or (0 in known and negative == {max(known)})
        )
        return _in_order(powers, rising=min(known) >= 0 and is_like_a_bracket)

    def puts_plus_first(self, varying: Sequence[sp.Expr]) -> bool:
        return False

    def rank_of_shift(self, shift: sp.Expr) -> int:
        return -int(shift)

    def is_mirrored(self, term: sp.Expr, power: int | None) -> bool:
        return power is not None and power > 0

    def letters_for(self, stem: str) -> Iterable[str]:
        return stem, f"{stem}′", f"{stem}′′"


class _InS(Conventions):
    delays = ()
    like_variables = (sp.Abs,)
    with_rates = (sp.exp, sp.cos, sp.sin)
    function_names: ClassVar[_Names] = {"re": ("Re", r"\mathrm{Re}"), "im": ("Im", r"\mathrm{Im}")}
    # An answer that only repeats a line is written out again.
    counts_repeats = False

    def keys_of_powers(self, powers: Powers, terms: Sequence[sp.Expr]) -> list[Key]:
        """Powers of s fall, unless the sum would then open with a minus sign, as a - s would."""
        _, highest = max(zip(powers, terms, strict=True), key=lambda pair: pair[0] or 0)
        has_plus = not all(term.could_extract_minus_sign() for term in terms)
        return _in_order(powers, rising=highest.could_extract_minus_sign() and has_plus)

    def puts_plus_first(self, varying: Sequence[sp.Expr]) -> bool:
        return len(varying) == 1 and not varying[0].has(AppliedUndef, sp.DiracDelta)

    def rank_of_shift(self, shift: sp.Expr) -> int:
        return 0

    def is_mirrored(self, term: sp.Expr, power: int | None) -> bool:
        return term.could_extract_minus_sign()

    def letters_for(self, stem: str) -> Iterable[str]:
        """A prime would be read as a derivative."""
        return stem, "m", "g", "kappa", "xi", "eta", "chi", "psi", "epsilon"


_CONVENTIONS = {DISCRETE: _InZ(), CONTINUOUS: _InS()}


def conventions_of(time: Time) -> Conventions:
    return _CONVENTIONS[time]


def _in_order(powers: Powers, *, rising: bool) -> list[Key]:
    """The terms that are not powers come last."""
    direction = 1 if rising else -1
    return [(power is None, direction * (power or 0)) for power in powers]
