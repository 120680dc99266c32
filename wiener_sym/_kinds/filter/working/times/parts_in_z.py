"""The ways to the causal part of the whitened cross-spectrum."""

from dataclasses import dataclass, replace

import sympy as sp

from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.page.values import CannotWork
from wiener_sym._derivation.transforms.brackets import Product
from wiener_sym._derivation.transforms.fractions import MAX_IMPULSES, divide, with_roots_showing
from wiener_sym._derivation.transforms.modes import Expansion
from wiener_sym._derivation.transforms.sequences import expanded, name_pairs, set_aside
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import Factors, Summed, kept, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import Names, part_of
from wiener_sym._symbols import s, z

_AFTER_FIRST = "The samples that were moved come first, and the rest is summed as before the delay:"
_MAX_MODES_SQUARED = 4


@dataclass(frozen=True)
class CausalPart:
    """It is a polynomial in 1/z, with the coefficients ``numerator``, times ``over``.

    ``energy`` are the terms of the sum of its squared samples, and ``dropped`` those for the anticausal part. Each is
    None where it was not worked out. ``as_filter`` is a short form of it over the causal factor, and
    ``whole`` is what it is a part of. In s the coefficients end with the constant, and if it ``is_complement``, they
    and ``over`` give the anticausal part.
    """

    numerator: list[sp.Expr] | None
    over: Product
    energy: list[sp.Expr] | None = None
    dropped: list[sp.Expr] | None = None
    is_a_sum: bool = True
    how_summed: str = ""
    samples: sp.Expr | None = None
    as_filter: sp.Expr | None = None
    whole: Product | None = None
    is_complement: bool = False


def causal_part(page: Page, F: Label, product: Product, *, by_subtraction: bool) -> CausalPart:
    """``by_subtraction`` allows a way that gives only the energy of what is dropped."""
    first, last = product.ends
    over = Product(brackets=tuple((b, -power) for b, power in product.below if b.lowest == 0))
    is_one_sided = all(bracket.lowest == 0 for bracket, _ in product.below)
    if product.scale == 0 or (last < 0 and not over.brackets):
        page.say("Its sequence is zero for n >= 0, so")
        page.show(part_of(F, "+"), sp.S.Zero)
        return CausalPart([], Product(), [], how_summed="No sample is left:")
    if not product.advance.is_Integer:
        if last >= 0:
            raise CannotWork
    elif is_one_sided and by_subtraction and first >= -MAX_IMPULSES:
        return _less_first_samples(page, F, product, over)
    elif not over.brackets and last < MAX_IMPULSES:
        return _by_division(page, F, product)
    elif last >= 0:
        return _delayed(page, F, product, over, min(first, last + 1) if first > MAX_IMPULSES else last + 1)
    found = expanded(page, F, product, is_even=False, causal_only=True)
    if any(not mode.causal for mode in found.modes):
        page.say("The last term has its pole outside the circle, so it is a geometric series in z with no constant.")
    page.say("The causal part is")
    page.show(part_of(F, "+"), found.side(causal=True).formula)
    return of_terms(page, found.side(causal=True), over)


def of_terms(page: Page, found: Expansion, over: Product) -> CausalPart:
    numerator = found.over_common_denominator(with_roots_showing(page, over) ** -1)
    energy = found.energy(page) if len(found.modes) <= _MAX_MODES_SQUARED else None
    how_summed = page.words.sum_one if len(found.modes) == 1 else page.words.sum_pairs
    samples = terms(*(mode.at(page.time.instant) for mode in found.modes))
    return CausalPart(numerator, over, energy, how_summed=how_summed, samples=samples if energy else None)


def _less_first_samples(page: Page, F: Label, product: Product, over: Product) -> CausalPart:
    lags = range(product.ends[0], 0)
    if not lags:
        page.say("This is causal already:")
        page.show(part_of(F, "+"), F)
        return CausalPart([kept(product.scale)], replace(product, scale=sp.S.One), None, [], is_a_sum=False)
    letters = page.alphabet.indexed(alphabet.IMPULSE, lags)
    early = Expansion((), dict(zip(lags, letters, strict=True)))
    page.say("It has no pole outside the circle, so only its positive powers of z are not causal:")
    page.show(part_of(F, "+"), terms(F, *(-part for part in early.parts)))
    page.say("Long division in falling powers of z gives them:")
    divide(page, product, letters, rising=False)
    top = product.numerator
    own = enumerate(top.coefficients, top.lowest - int(product.advance))
    columns = {lag: [kept(product.scale) * kept(c)] for lag, c in own}
    for lag, letter in early.impulses.items():
        for power, c in enumerate(over.denominator.coefficients, lag):
            columns.setdefault(power, []).append(-letter * kept(c))
    numerator = [terms(*columns.get(lag, ())) for lag in range(max(columns) + 1)]
    return CausalPart(numerator, over, None, list(map(page.square, letters)))


def _by_division(page: Page, F: Label, product: Product) -> CausalPart:
    lags = range(max(product.ends[0], 0) if not product.below else 0, product.ends[1] + 1)
    letters = page.alphabet.indexed(alphabet.IMPULSE, lags)
    page.say("It has no pole inside the circle, so long division in rising powers of z gives its samples.")
    page.say("Those up to the constant are the causal part:")
    page.show(part_of(F, "+"), Expansion((), dict(zip(lags, letters, strict=True))).formula)
    divide(page, product, letters[::-1], rising=True)
    numerator = [*[sp.S.Zero] * lags.start, *letters]
    return CausalPart(
        numerator, Product(), list(map(page.square, letters)), is_a_sum=False, how_summed="The sum is finite:"
    )


def _delayed(page: Page, F: Label, product: Product, over: Product, delay: int) -> CausalPart:
    """The delay brings the last samples of the anticausal terms to n >= 0."""
    core = product * Product(advance=sp.Integer(delay))
    page.say("First set aside a delay of " + (f"{delay} samples:" if delay > 1 else "one sample:"))
    label = set_aside(page, F, core, sp.Integer(delay))
    found = expanded(page, label, core, is_even=False)
    early, late = found.side(causal=False), found.side(causal=True)
    name_pairs(page, replace(early, impulses={}), goes_on=False)
    if delay == 1:
        page.say("The delay moves the sample at n = -1 to n = 0, which is causal too. So")
    else:
        page.say(f"The delay moves the last {delay} samples before n = 0 to n >= 0, which is causal too. So")
    tail = z**-delay * (Factors(late.formula) if len(late.parts) > 1 else late.formula)
    whole = of_terms(page, late, over)
    if delay > MAX_IMPULSES:
        if early.impulses:
            raise CannotWork
        i = page.alphabet.standing(alphabet.INDEX)
        moved, ends = terms(*(mode.at(i - delay) for mode in early.modes)), (i, sp.S.Zero, sp.Integer(delay - 1))
        page.show(part_of(F, "+"), terms(*[Summed(moved * z**-i, *ends)] * bool(early.modes), tail))
        energy = (
            None if whole.energy is None else [*[Summed(page.square(moved), *ends)] * bool(early.modes), *whole.energy]
        )
        return CausalPart(None, over, energy, how_summed=_AFTER_FIRST)
    samples = [early.sample(lag - delay) for lag in range(delay)]
    if len(early.modes) + len(early.impulses) > 1:
        letters = page.alphabet.indexed(alphabet.IMPULSE, range(delay))
        page.show(part_of(F, "+"), terms(*(c * z**-lag for lag, c in enumerate(letters)), tail))
        for place, (letter, sample) in enumerate(zip(letters, samples, strict=True)):
            page.define(letter, sample, joins=place > 0)
        samples = list(letters)
    else:
        page.show(part_of(F, "+"), terms(*(c * z**-lag for lag, c in enumerate(samples)), tail))
    assert whole.numerator is not None
    head = Expansion((), dict(enumerate(samples))).over_common_denominator(over**-1)
    columns = zip([*head, *[sp.S.Zero] * len(whole.numerator)], [*[sp.S.Zero] * delay, *whole.numerator], strict=False)
    energy = None if whole.energy is None else [*(page.square(kept(sample)) for sample in samples), *whole.energy]
    return CausalPart([terms(*column) for column in columns], over, energy, how_summed=_AFTER_FIRST)


def in_white_noise(page: Page, names: Names, F: Label, plus: Product, noise: sp.Expr) -> CausalPart:
    """Needs no partial fractions, at any order."""
    plus_label, minus_label = page.factor_label(names.x, "+"), page.factor_label(names.x, "-")
    spectra = page.statistic("S", names.d, names.x), terms(page.statistic("S", names.x, names.x), -noise)
    page.say("The noise is white, so {}, and", sp.Eq(*spectra, evaluate=False))
    page.show(F, terms(plus_label, -kept(noise) / minus_label))
    if page.time.is_continuous:
        page.say("The first term is causal. The second has its poles on the right, so its causal part is only the")
        page.say("constant that it tends to for large {}:", s)
    else:
        page.say("The first term is causal. The second has samples at n <= 0 only, and that at n = 0 is its value at")
        page.say("{}:", sp.Eq(z, 0, evaluate=False))
    page.show(part_of(F, "+"), terms(plus_label, -kept(noise) / plus.scale))
    zeros, poles = plus.numerator.coefficients, plus.denominator.coefficients
    padded = ([*side, *[sp.S.Zero] * (max(len(zeros), len(poles)) - len(side))] for side in (zeros, poles))
    numerator = [plus.scale * terms(b, -kept(noise) * kept(a) / plus.scale**2) for b, a in zip(*padded, strict=True)]
    if page.time.is_continuous:
        page.say("The innovation level is that of the noise, so this constant is the gain of the factor.")
        numerator = [plus.scale * terms(kept(b), -kept(a)) for b, a in zip(zeros, poles, strict=True)]
    over = Product(brackets=tuple((b, -power) for b, power in plus.below))
    return CausalPart(numerator, over, as_filter=terms(sp.S.One, -kept(noise) / (plus.scale * plus_label)))
