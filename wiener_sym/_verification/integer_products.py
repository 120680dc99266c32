"""Products of polynomials with whole coefficients, in the standard library alone.

A long product is one multiplication of two numbers that hold the coefficients side by side. They are decimal numbers,
because the ``decimal`` module multiplies by a fast transform and Python's integers do not.
"""

from collections.abc import Sequence
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal
from operator import mul

from wiener_sym._verification.effort import spend

_EXACT = Context(prec=MAX_PREC, Emax=MAX_EMAX, Emin=MIN_EMIN)
# Packing costs about this many multiplications for each coefficient.
_COST_OF_PACKING = 16
# Python may refuse to write out a longer integer.
_MAX_DIGITS = 4000


def product_coefficients(a: Sequence[int], b: Sequence[int], places: range) -> list[int]:
    """Return the product's coefficients at these powers, which may lie past either end."""
    directly, packed = len(places) * min(len(a), len(b)), _COST_OF_PACKING * (len(a) + len(b))
    if directly > packed:
        bits = sum(max(map(int.bit_length, side)) for side in (a, b)) + len(a).bit_length() + 1
        if (digits := bits * 302 // 1000 + 2) <= _MAX_DIGITS:
            spend(packed)
            return _by_packing(a, b, places, digits)
    spend(directly)
    backward = b[::-1]
    offsets = (place - len(b) + 1 for place in places)
    return [sum(map(mul, a[max(i, 0) : max(i + len(b), 0)], backward[max(-i, 0) :])) for i in offsets]


def _by_packing(a: Sequence[int], b: Sequence[int], places: range, digits: int) -> list[int]:
    # Half of a slot's range is added to each coefficient, so that none is negative and borrows from the next.
    half, length = 5 * 10 ** (digits - 1), len(a) + len(b) - 1

    def packed(values: Sequence[int]) -> Decimal:
        slots = "".join(str(value + half).zfill(digits) for value in reversed(values))
        return _EXACT.subtract(Decimal(slots), Decimal(str(half) * len(values)))

    product = _EXACT.fma(packed(a), packed(b), Decimal(str(half) * length))
    text = str(product).zfill(length * digits)
    starts = ((length - 1 - place) * digits if 0 <= place < length else None for place in places)
    return [0 if start is None else int(text[start : start + digits]) - half for start in starts]
