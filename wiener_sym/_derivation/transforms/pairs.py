"""The transform of a given correlation, term by term, from the pairs that a table has."""

import sympy as sp

from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.page.values import CannotWork
from wiener_sym._derivation.transforms import pair_tables as pairs_in_s
from wiener_sym._derivation.transforms.brackets import Bracket, Product
from wiener_sym._derivation.transforms.pair_tables import Pair
from wiener_sym._errors import WienerError
from wiener_sym._printing.document import Rule
from wiener_sym._printing.notation import Factors, factors, kept, terms
from wiener_sym._summaries import alphabet
from wiener_sym._symbols import k
from wiener_sym._theory.transforms.z_transform import transform


def transformed(page: Page, correlation: sp.Expr, line: str) -> tuple[list[sp.Expr], list[Product]]:
    """Names the pairs that it needs. Gives the sum with the numbers put in, if that helps, and its terms."""
    in_s = page.time.is_continuous
    given = sp.Add.make_args(sp.expand_mul(correlation, deep=False) if in_s else correlation)
    found = list(map(pairs_in_s.recognised if in_s else _recognised, given))
    rest = sp.Add(*(term for term, match in zip(given, found, strict=True) if match is None))
    matches = [match for match in found if match is not None]
    for pair in dict.fromkeys(pair for _, pair, _ in matches):
        if pair not in page.memory:
            page.memory[pair] = True
            _name_pair(page, pair, *(pairs_in_s.in_general if in_s else _in_general)(page, pair))
    parts = [front * pair(*values) for front, pair, values in matches]
    put_in = [factors(front.formula, pair(*map(kept, values)).formula) for front, pair, values in matches]
    if rest != 0:
        parts.append((pairs_in_s.integrated if in_s else _summed)(page, rest))
        put_in.append(parts[-1].formula)
    page.say("So {} gives" if page.is_in_paragraph else "Likewise {} gives", line)
    parts = [Product(page.write(scalar(part.scale)), part.advance, _tidied(page, part), part.lead) for part in parts]
    return [terms(*put_in)] * any(values for _, _, values in matches), parts


def _summed(page: Page, correlation: sp.Expr) -> Product:
    page.say("Summing R(k) z^-k as geometric series, on each side of k = 0, takes in the terms that no such pair has.")
    try:
        # The two series of a sinusoid converge nowhere together, and asking for the region says so.
        (summed := transform(correlation)).roc(page.conditions.copy())
        return Product.exactly(summed.function, page.conditions)
    except WienerError:
        raise CannotWork from None


def _tidied(page: Page, product: Product) -> tuple[tuple[Bracket, int], ...]:
    return tuple((Bracket.of(b.poly, page.conditions, b.lowest), power) for b, power in product.brackets)


def _impulse() -> Product:
    return Product()


def _one_sided(a: sp.Expr) -> Product:
    return Product.of(Bracket.with_root(a)) ** -1


def _two_sided(a: sp.Expr) -> Product:
    return Product(Factors(1 - a**2) if a.has(Factors) else 1 - a**2) * _one_sided(a) * _one_sided(a).time_reversed()


def _shifted(a: sp.Expr, turn: sp.Expr, back: sp.Expr) -> Product:
    scale = _two_sided(a).scale
    return Product(scale) * _one_sided(a * turn) * _one_sided(a * back).time_reversed()


def _ramp(a: sp.Expr) -> Product:
    top = Bracket((a * (1 + a**2), -4 * a**2, a * (1 + a**2)), -1)
    return Product.of(top) * (_one_sided(a) * _one_sided(a).time_reversed()) ** 2


def _damped_cosine(a: sp.Expr, cosine: sp.Expr) -> Product:
    poles = Product.of(Bracket((sp.S.One, -2 * a * cosine, a**2)))
    return (
        Product(1 - a**2)
        * Product.of(Bracket((-a * cosine, 1 + a**2, -a * cosine), -1))
        / (poles * poles.time_reversed())
    )


def _in_general(page: Page, pair: Pair) -> tuple[sp.Expr, tuple[sp.Expr, ...]]:
    """Its sequence in letters, and the values that its transform then takes."""
    a = page.alphabet.standing(alphabet.ANY_POLE)
    angle = page.alphabet.standing(alphabet.FREQUENCY) if pair in (_damped_cosine, _shifted) else a
    return {
        _impulse: (sp.KroneckerDelta(k, 0), ()),
        _one_sided: (a**k * sp.Heaviside(k, 1), (a,)),
        _two_sided: (a ** abs(k), (a,)),
        _shifted: (a ** abs(k) * sp.exp(sp.I * angle * k), (a, sp.exp(sp.I * angle), sp.exp(-sp.I * angle))),
        _ramp: (abs(k) * a ** abs(k), (a,)),
        _damped_cosine: (a ** abs(k) * sp.cos(angle * k), (a, sp.cos(angle))),
    }[pair]


def _name_pair(page: Page, pair: Pair, sequence: sp.Expr, values: tuple[sp.Expr, ...]) -> None:
    if pair(*values).degree_below > 2 or pair is _shifted:
        page.say(f"A table of {page.time.transform}s has the pair")
        page.show(sp.Function("L" if page.time.is_continuous else "Z")(sequence), Rule(pair(*values).formula))
        page.say("We put our values into it.")
    else:
        page.say("The transform of {} is {}.", sequence, pair(*values).formula)
    if pair in (_two_sided, pairs_in_s.two_sided):
        page.memory["even pair"] = True


def _recognised(term: sp.Expr) -> tuple[Product, Pair, tuple[sp.Expr, ...]] | None:
    """What stands in front, the pair, and the values of its letters."""
    weight, shape = term.as_independent(k, as_Add=False)
    if isinstance(shape, sp.KroneckerDelta):
        (lag,) = sp.solve(shape.args[0] - shape.args[1], k)
        return (Product(weight, -lag), _impulse, ()) if lag.is_Integer else None
    turns = [f for f in sp.Mul.make_args(shape) if isinstance(f, sp.exp) and not (f.exp / k / sp.I).has(k, sp.I)]
    if len(turns) == 1 and (found := _recognised(term / turns[0])) and found[1] is _two_sided and found[0].advance == 0:
        return found[0], _shifted, (*found[2], *(turns[0].xreplace({k: step}) for step in (sp.S.One, -sp.S.One)))
    powers, others = sp.sift(sp.Mul.make_args(shape), lambda f: not f.as_base_exp()[0].has(k), binary=True)
    bars = {bar for power in powers for bar in power.atoms(sp.Abs) if bar.has(k)}
    time = bars.pop() if len(bars) == 1 else k
    slopes = [(power.as_base_exp()[0], power.as_base_exp()[1] / time) for power in powers]
    lag = -(time.args[0] - k) if time != k else sp.S.Zero
    if not powers or any(slope.has(k) for _, slope in slopes) or not lag.is_Integer:
        return None
    a, front, rest = sp.Mul(*(base**slope for base, slope in slopes)), Product(weight, -lag), sp.Mul(*others)
    if time == k:
        return (front, _one_sided, (a,)) if rest == sp.Heaviside(k, 1) else None
    if rest in (1, time):
        return front, _two_sided if rest == 1 else _ramp, (a,)
    if isinstance(rest, sp.cos) and lag == 0 and not (angle := rest.args[0].xreplace({time: k}) / k).has(k):
        return front, _damped_cosine, (a, sp.cos(angle))
    return None
