"""All that is written differently in the two kinds of time, as textbooks have it."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import sympy as sp

from wiener_sym._symbols import CONTINUOUS, DISCRETE, z

# A key to sort by.
Key = tuple[object, ...]
# For each term of a sum, the power of z or s that it is a multiple of, or None if it varies in another way.
_Powers = Sequence[int | None]


class Conventions(NamedTuple):
    # This gives a key for each term of a sum that holds powers of z or s.
    keys_of_powers: Callable[[_Powers, Sequence[sp.Expr]], list[Key]]
    # Whether a varying term, with its power, makes its bracket a mirror image, which follows the causal brackets.
    is_mirrored: Callable[[sp.Expr, int | None], bool]
    # The letters that a family of named constants may take after its own, for which {} stands.
    spare_letters: tuple[str, ...]
    # The names in text and in LaTeX of some functions, by their names in SymPy.
    function_names: Mapping[str, tuple[str, str]]
    # Whether a formula that is shown twice counts twice towards giving its parts names.
    counts_repeats: bool
    # Whether x(n) stands before x(n - 1), and whether a sum with one mode in it opens with its positive terms.
    puts_latest_first: bool = False
    puts_plus_first: bool = False
    # The symbols whose negative powers are written as powers, and not below a line.
    delays: tuple[sp.Symbol, ...] = ()
    # The functions that stand first in a product, as the variables do.
    like_variables: tuple[type, ...] = ()
    # The functions whose arguments give a mode its rates. The slowest mode of a sum comes first.
    with_rates: tuple[type[sp.Function], ...] = ()


def _keys_in_z(powers: _Powers, terms: Sequence[sp.Expr]) -> list[Key]:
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


def _keys_in_s(powers: _Powers, terms: Sequence[sp.Expr]) -> list[Key]:
    """Powers of s fall, unless the sum would then open with a minus sign, as a - s would."""
    _, highest = max(zip(powers, terms, strict=True), key=lambda pair: pair[0] or 0)
    has_plus = not all(term.could_extract_minus_sign() for term in terms)
    return _in_order(powers, rising=highest.could_extract_minus_sign() and has_plus)


def _in_order(powers: _Powers, *, rising: bool) -> list[Key]:
    """The terms that are not powers come last."""
    direction = 1 if rising else -1
    return [(power is None, direction * (power or 0)) for power in powers]


CONVENTIONS = {
    DISCRETE: Conventions(
        keys_of_powers=_keys_in_z,
        is_mirrored=lambda term, power: power is not None and power > 0,
        spare_letters=("{}′", "{}′′"),
        function_names={},
        counts_repeats=True,
        puts_latest_first=True,
        delays=(z,),
    ),
    CONTINUOUS: Conventions(
        keys_of_powers=_keys_in_s,
        is_mirrored=lambda term, power: term.could_extract_minus_sign(),
        # A prime would be read as a derivative.
        spare_letters=("m", "g", "kappa", "xi", "eta", "chi", "psi", "epsilon"),
        function_names={"re": ("Re", r"\mathrm{Re}"), "im": ("Im", r"\mathrm{Im}")},
        # An answer that only repeats a line is written out again.
        counts_repeats=False,
        puts_plus_first=True,
        like_variables=(sp.Abs,),
        with_rates=(sp.exp, sp.cos, sp.sin),
    ),
}
