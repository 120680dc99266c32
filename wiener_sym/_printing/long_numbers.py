"""Python refuses to print an integer of over 4300 digits. FLINT does not, and is quicker at it."""

import sympy as sp
from flint import fmpz
from sympy.printing.printer import Printer

# This many bits are safely below Python's default limit.
_LONG = 14_000


def digits_of(integer: int) -> str:
    return str(fmpz(integer))


class LongRational(sp.Rational):
    """A fraction that is equal to SymPy's own in every way but printing."""

    __slots__ = ()

    def __hash__(self) -> int:
        return hash(sp.Rational.from_coprime_ints(self.p, self.q))

    def _sympystr(self, printer: Printer) -> str:
        return f"{digits_of(self.p)}/{digits_of(self.q)}"

    def _latex(self, printer: Printer) -> str:
        sign = "- " if self.p < 0 else ""
        return rf"{sign}\frac{{{digits_of(abs(self.p))}}}{{{digits_of(self.q)}}}"


def printable(value: sp.Basic) -> sp.Basic:
    if type(value) is sp.Rational and max(value.p.bit_length(), value.q.bit_length()) > _LONG:
        return LongRational.from_coprime_ints(value.p, value.q)
    return value
