"""Certified evaluation: every number becomes a ball that is proved to contain it."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, reduce
from math import prod
from typing import TypeAlias, TypeVar

import sympy as sp
from flint import acb, acb_mat, acb_poly, arb, arb_mat, arb_poly, ctx, fmpq

from wiener_sym._effort import product_cost, spend
from wiener_sym._errors import UndecidedError, UnsupportedError
from wiener_sym._progress import announce
from wiener_sym._publishing import entry_point

T = TypeVar("T")
Ball: TypeAlias = arb | acb
Floats: TypeAlias = list[float] | list[complex]
BallFunction = Callable[..., acb]

FIRST_PRECISION = 128
MAX_PRECISION = 1 << 17
_FLOAT_BITS = 70


def _power(pair: list[acb]) -> acb:
    base, exponent = pair
    # FLINT takes the logarithm for a ball as exponent, which fails where the base may be zero.
    if exponent.is_exact() and (whole := exponent.unique_fmpz()) is not None:
        return base ** int(whole)
    return base**exponent


_METHODS = "exp log cos sin tan cot cosh sinh tanh acos asin atan sinc conjugate"
# By the name of SymPy's class.
BALL_FUNCTIONS: dict[str, BallFunction] = {
    **{name: lambda values, name=name: getattr(values[0], name)() for name in _METHODS.split()},
    "ImaginaryUnit": lambda _: acb(0, 1),
    "Pi": lambda _: acb.pi(),
    "Exp1": lambda _: acb(1).exp(),
    "GoldenRatio": lambda _: (1 + acb(5).sqrt()) / 2,
    "Add": sum,
    "Mul": prod,
    "Pow": _power,
    "Abs": lambda values: acb(abs(values[0])),
    "sign": lambda values: acb(values[0].real.sgn()),
    "re": lambda values: acb(values[0].real),
    "im": lambda values: acb(values[0].imag),
    "arg": lambda values: acb(values[0].arg()),
    "atan2": lambda pair: acb(arb.atan2(pair[0].real, pair[1].real)),
    "Max": lambda values: acb(reduce(arb.max, (value.real for value in values))),
    "Min": lambda values: acb(reduce(arb.min, (value.real for value in values))),
}


# SymPy evaluates named constants from any thread and outside any public call, and they all come through here.
@entry_point
def refine(attempt: Callable[[], T | None], most: int = MAX_PRECISION, least: int = 0) -> T | None:
    """Double the precision until ``attempt`` has an answer. Powers of two keep the caches warm."""
    bits = max(FIRST_PRECISION, 1 << least.bit_length())
    while True:
        with ctx.workprec(bits):
            answer = attempt()
        if answer is not None or bits >= most:
            return answer
        bits *= 2


def as_fmpq(number: sp.Rational) -> fmpq:
    return fmpq(number.p, number.q)


def ball(number: sp.Expr) -> acb:
    """Enclose a SymPy number at the working precision."""
    if number.is_Rational:
        # Not through a fraction of FLINT's, which would look for a common factor.
        return acb(arb(number.p) / number.q if number.q != 1 else number.p)
    return _ball(number, ctx.prec)


@lru_cache(maxsize=8192)
def _ball(number: sp.Expr, _bits: int) -> acb:
    if hasattr(number, "enclosure"):
        return number.enclosure()
    spend(len(number.args) * (2 + 4 * product_cost(ctx.prec)))
    if number.is_Pow and number.exp.is_Rational:
        base, exponent = ball(number.base), number.exp
        return (base if exponent.q == 1 else base.root(exponent.q)) ** exponent.p
    name = type(number).__name__
    if name not in BALL_FUNCTIONS:
        what = f"The function {name}" if number.args else number
        raise UnsupportedError(f"{what} cannot be evaluated with a proved error bound.")
    return BALL_FUNCTIONS[name]([ball(argument) for argument in number.args])


def ball_sign(value: arb) -> int | None:
    if value > 0:
        return 1
    if value < 0:
        return -1
    return 0 if value.is_zero() else None


def are_sharp(values: Sequence[Ball], bits: int) -> bool:
    """Say whether each ball has so many correct bits, relative to the largest of them."""
    tolerance = max(abs(value.mid()) for value in values) / 2**bits
    return all(value.is_finite() and value.rad() <= tolerance for value in values)


def as_floats(values: Sequence[Ball]) -> Floats | None:
    """Round balls to floats, or return None unless each fixes its float. A ball far below the least float is 0."""
    is_fixed = (v.is_finite() and (v.rel_accuracy_bits() >= _FLOAT_BITS or abs(v) < arb(2) ** -1100) for v in values)
    if not all(is_fixed):
        return None
    if not has_complex_balls(values):
        return [float(value.mid()) + 0.0 for value in values]
    return [complex(*(0 if x.contains(0) else float(x.mid()) for x in (v.real, v.imag))) for v in map(acb, values)]


def has_complex_balls(*lists: Iterable[object]) -> bool:
    return any(isinstance(value, acb) for values in lists for value in values)


def polynomial_type(*lists: Iterable[object]) -> type[arb_poly | acb_poly]:
    """Choose the type of polynomial that holds all these balls. Real arithmetic is four times as fast."""
    return acb_poly if has_complex_balls(*lists) else arb_poly


def conjugate_ball(value: Ball) -> Ball:
    return value.conjugate() if isinstance(value, acb) else value


def proved_sign(enclose: Callable[[], acb], describe: Callable[[], object], most: int = MAX_PRECISION) -> int:
    sign = refine(lambda: ball_sign(enclose().real), most)
    if sign is None:
        raise UndecidedError(
            f"The sign of {str(describe())[:200]} cannot be decided: it is zero to {most * 3 // 10} digits, "
            "but no proof says that it is zero. Write the irrational numbers in a simpler form."
        )
    return sign


def spare_bits(number: sp.Expr) -> int:
    """Estimate how much precision cancellation could cost, from the size of the number's parts."""
    if number.is_Rational:
        return 4096 + 4 * max(number.p.bit_length(), number.q.bit_length())
    if hasattr(number, "spare_bits"):
        return number.spare_bits()
    return max(map(spare_bits, number.args), default=4096)


def accurate_ball(number: sp.Expr, bits: int) -> acb:
    """Return an enclosure with ``bits`` correct bits, or a vanishingly small one around zero."""
    most = bits + spare_bits(number)

    def attempt() -> acb | None:
        value = ball(number)
        if value.is_zero() or value.rel_accuracy_bits() >= bits:
            return value
        return value if ctx.prec >= most and abs(value) < arb(2) ** (-most // 2) else None

    value = refine(attempt, most, least=bits + 16)
    if value is None:
        raise UndecidedError(f"{str(number)[:200]} cannot be evaluated to {bits * 3 // 10} digits.")
    return value


def evaluate(number: sp.Expr, digits: int) -> sp.Expr:
    """Return the number as SymPy floats with that many correct digits."""
    bits = int(digits * 3.33) + 12
    return to_float(accurate_ball(number, bits), bits)


def to_float(value: acb, bits: int) -> sp.Expr:
    def part(component: arb) -> sp.Expr:
        if component.contains(0):
            return sp.S.Zero
        mantissa, exponent = map(int, component.mid().man_exp())
        return sp.Float((int(mantissa < 0), abs(mantissa), exponent), precision=bits)

    return part(value.real) if value.imag.contains(0) else part(value.real) + sp.I * part(value.imag)


def solve_balls(matrix: list[list[Ball]], right: Sequence[Ball]) -> list[Ball]:
    announce(f"Solving {len(right)} equations with {ctx.prec * 3 // 10} digits", slow=len(right) > 300)
    kind, products = (acb_mat, 4) if has_complex_balls(right, *matrix) else (arb_mat, 1)
    spend(products * (len(right) ** 3 * ctx.prec / 5000 + len(right) ** 2 * product_cost(ctx.prec)))
    return kind(matrix).solve(kind([[value] for value in right]), nonstop=True).entries()
