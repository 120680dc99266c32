"""The transform of a given correlation, term by term: a table of pairs for each kind of time, and one matcher."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

import sympy as sp

from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._derivation.page import CannotWork, Page, Topic
from wiener_sym._derivation.transforms.brackets import Bracket, BracketInZ, in_s
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._derivation.transforms.sequences import EVEN_PAIR_NAMED
from wiener_sym._errors import WienerError
from wiener_sym._printing.labels import Label
from wiener_sym._printing.unworked import Factors, TransformOf, factors, numbers_apart, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import equation
from wiener_sym._symbols import CONTINUOUS, DISCRETE, k, s, tau, z
from wiener_sym._theory.transforms.laplace import laplace
from wiener_sym._theory.transforms.leads import only_piece
from wiener_sym._theory.transforms.z_transform import transform

_ONE, _ZERO = sp.S.One, sp.S.Zero


class _Row(NamedTuple):
    """A row of a table, in the rate of decay a and the frequency w.

    ``transform`` takes the values that ``arguments`` makes of those two.
    """

    sequence: Callable[[sp.Expr, sp.Expr], sp.Expr]
    transform: Callable[..., Product]
    arguments: Callable[[sp.Expr, sp.Expr], tuple[sp.Expr, ...]] = lambda a, w: (a,)


class _Decay(NamedTuple):
    """A term as a decay at the ``rate`` in the ``distance``, times the ``rest``, advanced by ``advance``.

    The distance is the lag for a one-sided term, and else the modulus of the advanced lag.
    """

    rate: sp.Expr
    distance: sp.Expr
    rest: sp.Expr
    advance: sp.Expr = _ZERO


class _Table(NamedTuple):
    impulse: _Row
    one_sided: _Row
    two_sided: _Row
    ramp: _Row
    # The rows for a two-sided decay times a wave, by the wave's function.
    waves: Mapping[type[sp.Function], _Row]
    terms_of: Callable[[sp.Expr], tuple[sp.Expr, ...]]
    # These two take a term without its weight, and give None if it has another shape.
    advance_of_impulse: Callable[[sp.Expr], sp.Expr | None]
    decay_in: Callable[[sp.Expr], _Decay | None]
    # This works out the transform of the terms that fit no row.
    from_definition: Callable[[Page, sp.Expr], Product]


def _both_sides(half: Product) -> Product:
    return half * half.time_reversed()


def _pole_in_z(a: sp.Expr) -> Product:
    return Product.of(BracketInZ.with_root(a)) ** -1


def _two_sided_in_z(a: sp.Expr, turn: sp.Expr = _ONE, back: sp.Expr = _ONE) -> Product:
    scale = Factors(1 - a**2) if a.has(Factors) else 1 - a**2
    return Product(scale) * _pole_in_z(a * turn) * _pole_in_z(a * back).time_reversed()


def _with_turns(a: sp.Expr, w: sp.Expr) -> tuple[sp.Expr, ...]:
    return a, sp.exp(sp.I * w), sp.exp(-sp.I * w)


def _ramp_in_z(a: sp.Expr) -> Product:
    return Product.of(BracketInZ((a * (1 + a**2), -4 * a**2, a * (1 + a**2)), -1)) * _both_sides(_pole_in_z(a)) ** 2


def _cosine_in_z(a: sp.Expr, cosine: sp.Expr) -> Product:
    top, poles = BracketInZ((-a * cosine, 1 + a**2, -a * cosine), -1), BracketInZ((_ONE, -2 * a * cosine, a**2))
    return Product(1 - a**2) * Product.of(top) / _both_sides(Product.of(poles))


def _advance_in_z(shape: sp.Expr) -> sp.Expr | None:
    if not isinstance(shape, sp.KroneckerDelta):
        return None
    (lag,) = sp.solve(shape.args[0] - shape.args[1], k)
    return -lag if lag.is_Integer else None


def _decay_in_z(shape: sp.Expr) -> _Decay | None:
    # A factor exp(j w k) is the wave of a decay in |k|, and part of the rate of a one-sided decay.
    turns = [f for f in sp.Mul.make_args(shape) if isinstance(f, sp.exp) and not (f.exp / k / sp.I).has(k, sp.I)]
    if len(turns) == 1 and (decay := _decay_in_z(shape / turns[0])) and (decay.distance, decay.rest) == (abs(k), 1):
        return decay._replace(rest=turns[0])
    powers, others = sp.sift(sp.Mul.make_args(shape), lambda f: not f.as_base_exp()[0].has(k), binary=True)
    bars = {bar for power in powers for bar in power.atoms(sp.Abs) if bar.has(k)}
    distance = bars.pop() if len(bars) == 1 else k
    slopes = [(power.as_base_exp()[0], power.as_base_exp()[1] / distance) for power in powers]
    advance = _ZERO if distance == k else distance.args[0] - k
    if not powers or any(slope.has(k) for _, slope in slopes) or not advance.is_Integer:
        return None
    return _Decay(sp.Mul(*(base**slope for base, slope in slopes)), distance, sp.Mul(*others), advance)


def _summed(page: Page, correlation: sp.Expr) -> Product:
    page.say("The terms {} are summed against {} as geometric series, on each side of k = 0.", correlation, z**-k)
    try:
        summed = transform(correlation)
        # The two series of a sinusoid converge nowhere together, and asking for the region says so.
        summed.roc(page.conditions.copy())
        return Product.exactly(summed.function, page.conditions)
    except WienerError:
        raise CannotWork from None


_IN_Z = _Table(
    impulse=_Row(lambda a, w: sp.KroneckerDelta(k, 0), Product, lambda a, w: ()),
    one_sided=_Row(lambda a, w: a**k * sp.Heaviside(k, 1), _pole_in_z),
    two_sided=_Row(lambda a, w: a ** abs(k), _two_sided_in_z),
    ramp=_Row(lambda a, w: abs(k) * a ** abs(k), _ramp_in_z),
    waves={
        sp.cos: _Row(lambda a, w: a ** abs(k) * sp.cos(w * k), _cosine_in_z, lambda a, w: (a, sp.cos(w))),
        sp.exp: _Row(lambda a, w: a ** abs(k) * sp.exp(sp.I * w * k), _two_sided_in_z, _with_turns),
    },
    terms_of=sp.Add.make_args,
    advance_of_impulse=_advance_in_z,
    decay_in=_decay_in_z,
    from_definition=_summed,
)


def _twice(a: sp.Expr) -> Product:
    return Product(factors(sp.Integer(2), a) if a.has(Factors) else 2 * a)


def _pole_in_s(a: sp.Expr) -> Product:
    return Product.of(in_s(_ONE, a)) ** -1


def _ramp_in_s(a: sp.Expr) -> Product:
    return _twice(_ONE) * Product.of(in_s(_ONE, _ZERO, a**2)) * _both_sides(_pole_in_s(a)) ** 2


def _wave_in_s(a: sp.Expr, w: sp.Expr, sign: sp.Expr) -> Product:
    """Return the transform of a two-sided decay times a sine for the sign 1, and times a cosine for -1."""
    top, poles = in_s(sign, _ZERO, a**2 + w**2), in_s(_ONE, 2 * a, a**2 + w**2)
    return _twice(w if sign == 1 else a) * Product.of(top) / _both_sides(Product.of(poles))


def _decay_in_s(shape: sp.Expr) -> _Decay | None:
    powers, others = sp.sift(sp.Mul.make_args(shape), lambda factor: isinstance(factor, sp.exp), binary=True)
    rest = sp.Mul(*others)
    distance = tau if rest == sp.Heaviside(tau, 1) else abs(tau)
    rate = sp.cancel(-sp.Add(*(power.exp for power in powers)) / distance)
    return None if rate.has(tau) or (not powers and distance != tau) else _Decay(rate, distance, rest)


def _integrated(page: Page, correlation: sp.Expr) -> Product:
    page.say("The terms {} are integrated against {}, on each side of the corner.", correlation, sp.exp(-s * tau))
    lead, function = only_piece(laplace(correlation, page.conditions.copy()).pieces, "A correlation")
    return Product.exactly(function, page.conditions) * Product(lead=lead)


_IN_S = _Table(
    impulse=_Row(lambda a, w: sp.DiracDelta(tau), Product, lambda a, w: ()),
    one_sided=_Row(lambda a, w: sp.exp(-a * tau) * sp.Heaviside(tau, 1), _pole_in_s),
    two_sided=_Row(lambda a, w: sp.exp(-a * abs(tau)), lambda a: _twice(a) * _both_sides(_pole_in_s(a))),
    ramp=_Row(lambda a, w: abs(tau) * sp.exp(-a * abs(tau)), _ramp_in_s),
    waves={
        sp.cos: _Row(lambda a, w: sp.exp(-a * abs(tau)) * sp.cos(w * tau), _wave_in_s, lambda a, w: (a, w, -_ONE)),
        sp.sin: _Row(lambda a, w: sp.exp(-a * abs(tau)) * sp.sin(w * abs(tau)), _wave_in_s, lambda a, w: (a, w, _ONE)),
    },
    terms_of=lambda correlation: sp.Add.make_args(sp.expand_mul(correlation, deep=False)),
    advance_of_impulse=lambda shape: _ZERO if shape == sp.DiracDelta(tau) else None,
    decay_in=_decay_in_s,
    from_definition=_integrated,
)

_TABLES = {DISCRETE: _IN_Z, CONTINUOUS: _IN_S}
_ROWS_NAMED = Topic[_Row, bool]()


class _Match(NamedTuple):
    """A term as what stands in front, times a row of the table with these values for its letters."""

    front: Product
    row: _Row
    values: tuple[sp.Expr, ...]


def transformed(page: Page, correlation: sp.Expr, label: Label) -> tuple[list[sp.Expr], list[Product]]:
    """Name the pairs that the correlation with this ``label`` needs.

    Return the sum with the numbers put in, in a list that is empty if that would not help, and the sum's terms.
    """
    table = _TABLES[page.time]
    # With 0 put in for a, a^|k| has no pole left.
    correlation = correlation.xreplace({sp.S.Zero ** abs(page.time.lag): page.time.impulse})
    found = {term: _matched(table, term, page.time.lag) for term in table.terms_of(correlation)}
    rest = sp.Add(*(term for term, match in found.items() if match is None))
    matches = [match for match in found.values() if match is not None]
    # In bare letters a term is the table's own row.
    worked = [m for m in matches if not (m.values and all(value.is_Symbol for value in m.values))]
    for match in worked:
        if page.memory.is_first(_ROWS_NAMED, match.row):
            _name_row(page, table, match.row)
    parts = [front * row.transform(*values) for front, row, values in matches]
    put_in = [factors(m.front.formula, m.row.transform(*map(numbers_apart, m.values)).formula) for m in matches]
    if rest != 0:
        parts.append(table.from_definition(page, rest))
        put_in.append(parts[-1].formula)
    if len(found) == 1 and worked and worked[0].row in (table.one_sided, table.two_sided):
        page.say("With {},", equation(page.alphabet.standing(alphabet.ANY_POLE), worked[0].values[0]))
    else:
        page.say("So the transform of {} is" if worked and page.is_in_paragraph else "The transform of {} is", label)
    steps = [terms(*put_in)] if any(match.values for match in matches) else []
    return steps, [_worked_out(page, part) for part in parts]


def _worked_out(page: Page, product: Product) -> Product:
    """Return the product with its scale and each coefficient in their shortest forms."""
    scale = page.write(scalar(product.scale))
    brackets = tuple((Bracket.of(b.poly, page.conditions, b.lowest), power) for b, power in product.brackets)
    return replace(product, scale=scale, brackets=brackets)


def _name_row(page: Page, table: _Table, row: _Row) -> None:
    rate = page.alphabet.standing(alphabet.ANY_POLE)
    frequency = page.alphabet.standing(alphabet.FREQUENCY) if row in table.waves.values() else sp.S.Zero
    sequence, function = row.sequence(rate, frequency), row.transform(*row.arguments(rate, frequency)).formula
    if row is table.ramp or row in table.waves.values():
        page.say("A table of transforms has")
        page.show_rule(TransformOf(sequence, page.time.variable), function)
    else:
        page.say("The transform of {} is {}.", sequence, function)
    if row is table.two_sided:
        page.memory[EVEN_PAIR_NAMED][None] = True


def _matched(table: _Table, term: sp.Expr, lag: sp.Symbol) -> _Match | None:
    weight, shape = term.as_independent(lag, as_Add=False)
    if (advance := table.advance_of_impulse(shape)) is not None:
        return _Match(Product(weight, advance), table.impulse, ())
    if (decay := table.decay_in(shape)) is None:
        return None
    front = Product(weight, decay.advance)
    if decay.distance == lag:
        return _Match(front, table.one_sided, (decay.rate,)) if decay.rest == sp.Heaviside(lag, 1) else None
    if decay.rest in (1, decay.distance):
        return _Match(front, table.two_sided if decay.rest == 1 else table.ramp, (decay.rate,))
    if (row := table.waves.get(decay.rest.func)) is None or decay.advance != 0:
        return None
    frequency = _frequency_of(decay.rest, lag)
    return None if frequency.has(lag) else _Match(front, row, row.arguments(decay.rate, frequency))


def _frequency_of(wave: sp.Expr, lag: sp.Symbol) -> sp.Expr:
    """Return the w of cos(w k), sin(w |k|) or exp(j w k). For any other wave, the result still holds the lag."""
    (argument,) = wave.args
    if isinstance(wave, sp.cos):
        return argument.xreplace({abs(lag): lag}) / lag
    return argument / abs(lag) if isinstance(wave, sp.sin) else argument / lag / sp.I
