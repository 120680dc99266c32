"""Limits on the size of input, checked before any costly work. docs/limits.md lists them."""

from numbers import Integral
from typing import NamedTuple

from wiener_sym._errors import LimitError, ModelError


class Limit(NamedTuple):
    what: str
    most: int
    advice: str = ""

    def check(self, size: int) -> None:
        if size > self.most:
            shown = f"{size:,}" if size < 10**15 else "more than 10^15"
            raise LimitError(f"{self.what} is {shown}, past the limit of {self.most:,}. {self.advice}".strip())


_SUBSTITUTE = "Substitute numbers for some of the parameters."

FORMULA_LENGTH = Limit("The length of the formula in characters", 100_000)
NESTING = Limit("The depth of nesting", 60, "Remove some brackets.")
NUMBER_DIGITS = Limit("The count of digits in a number", 10_000)
EXPONENT = Limit("The size of an exponent", 10_000)
DEGREE = Limit("The span of the powers of z or s", 2_500)
ORDER = Limit("The order", 200)
TAPS = Limit("The number of taps", 1_000)
SAMPLED_TIMES = Limit("The number of samples in continuous time", 100)
GAPS = Limit("The number of different gaps between the samples", 500, "Take fewer samples, or space them evenly.")
MATRIX_ROWS = Limit("The number of rows of a matrix that is not Toeplitz", 100)
EIGENVECTORS = Limit("The number of taps, for eigenvectors or a sum over their modes,", 300, "Use fewer taps.")
SURFACE_TERMS = Limit("The number of terms in the error surface", 250_000, "Use fewer taps, or read R and p.")
CHANNELS = Limit("The number of observed channels", 16)
LOOP_SIZE = Limit("The number of equations that need each other", 40)
SHIFT = Limit("The size of a shift or lag", 2_000)
DIGITS = Limit("The number of digits", 5_000)
FILE_SIZE = Limit("The size of the file in bytes", 1_000_000)
PARAMETERS = Limit("The number of parameters", 12, _SUBSTITUTE)
SYMBOLIC_ORDER = Limit("The order of a problem with parameters", 16, _SUBSTITUTE)
SYMBOLIC_TAPS = Limit("The number of taps of a filter with parameters", 16, _SUBSTITUTE)
SERIES_ORDER = Limit("The order of a series", 40)
SYMBOLIC_TERMS = Limit(
    "The number of terms in an exact formula",
    4_000,
    "Substitute numbers for some of the parameters, or decimals for irrational constants.",
)
FIELD_DEGREE = Limit(
    "The algebraic degree of the coefficients", 64, "Write some of the irrational numbers as decimals."
)
ROOT_INDEX = Limit("The denominator of a number's exponent", 10_000, "Write that power as a decimal.")
# SymPy tries to factor whatever stands under a root.
ROOT_DIGITS = Limit("The count of digits under a root", 1_000)
# SymPy's work on a function of a function of ... doubles with each level.
FUNCTION_NESTING = Limit("The depth of functions, roots and exponents inside one another", 8)
SHIFTED_DIGITS = Limit(
    "The count of digits in a pole times the size of the shift", 200_000, "Give the model's numbers to fewer digits."
)
EXACT_DIGITS = Limit(
    "The count of digits in all the exact taps",
    100_000_000,
    "Use samples(), to_ba() or the printed result, which need no exact taps, or give the numbers to fewer digits.",
)
PRINTED_SIZE = Limit(
    "The count of symbols in a formula that JSON spells out",
    400_000,
    "Substitute numbers for some of the parameters, or read the attribute in Python.",
)
WORK = Limit(
    "The count of steps of arithmetic in one call",
    60_000_000,
    "Lower the order, the shift or the number of taps, put numbers for some of the parameters, "
    "or write the numbers as short decimals.",
)
SAMPLES = Limit(
    "The number of samples in the data", 100_000, "Estimate the lags with NumPy, and use Process.from_lags."
)
LIST_LENGTH = Limit("The length of a list", 2 * SHIFT.most + 1)


def checked_digits(digits: object) -> int:
    if isinstance(digits, bool) or not isinstance(digits, Integral) or digits < 1:
        raise ModelError(f"The number of digits must be a whole number from 1 up, not {digits!r}.")
    DIGITS.check(int(digits))
    return int(digits)
