"""The inverse transform of a product, from the pair for each of its partial fractions."""

from dataclasses import replace

import sympy as sp

from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page.page import Page
from wiener_sym._derivation.page.values import CannotWork
from wiener_sym._derivation.transforms.brackets import Product
from wiener_sym._derivation.transforms.damped_waves import damped_wave
from wiener_sym._derivation.transforms.fractions import expand
from wiener_sym._derivation.transforms.modes import Expansion, Mode, Polar
from wiener_sym._derivation.transforms.modes_in_s import ExpansionInS, ModeInS, expansion_type
from wiener_sym._derivation.transforms.sides import is_anticausal
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import kept, plain
from wiener_sym._summaries import alphabet
from wiener_sym._symbols import s, z
from wiener_sym._theory.transforms.domain import domain_of


def centred(page: Page, product: Product) -> tuple[Product, sp.Expr, bool]:
    """Without the delay that would only add impulses to it, then that delay, and whether what is left is even."""
    if page.time.is_continuous:
        core = product / product.shift
        return core, -product.lead, page.agree(core.formula, core.time_reversed().formula)
    whole, symbolic = product.advance.as_coeff_Add()
    product = replace(product, advance=whole)
    first, last = product.ends
    delay = (first + last) // 2
    middle = product * Product(advance=sp.Integer(delay))
    is_even = (first + last) % 2 == 0 and page.agree(middle.formula, middle.time_reversed().formula)
    if not is_even:
        delay = min(first, last + 1) if first > 0 and last >= 0 else max(first, last + 1) if first < 0 > last + 1 else 0
    return product * Product(advance=sp.Integer(delay)), delay - symbolic, is_even


def expanded(page: Page, label: Label, product: Product, *, is_even: bool, causal_only: bool = False) -> Expansion:
    """Of a sided product. One that is already a single term, or the transform of a^|n|, needs no partial fractions."""
    if not product.below:
        top = product.numerator
        lags = enumerate(top.coefficients, top.lowest - int(product.advance))
        return expansion_type(page.time)(
            (), {lag: page.simplest(plain(product.scale) * c) for lag, c in lags if c != 0}
        )
    if page.time.is_continuous and (found := _table_entry_in_s(page, product, is_even=is_even)) is not None:
        return found
    shape = sorted((bracket.lowest, bracket.degree, power) for bracket, power in product.brackets)
    if product.advance == 0 and shape == [(0, 1, -1)]:
        return Expansion((Mode(product.scale, -product.below[0][0].coefficients[1]),))
    if product.advance == 0 and shape == [(-1, 1, -1), (0, 1, -1)] and is_even and not _is_turned(product):
        root = next(-bracket.coefficients[1] for bracket, _ in product.below if bracket.lowest == 0)
        return Expansion((Mode(kept(product.scale) / (1 - kept(root) ** 2), root),), is_even=True)
    return replace(expand(page, label, product, causal_only=causal_only or is_even), is_even=is_even)


def _table_entry_in_s(page: Page, product: Product, *, is_even: bool) -> Expansion | None:
    if product.above or any(bracket.degree > 1 for bracket, _ in product.below):
        return None
    (bracket, power), *others = product.below
    root, is_late = -bracket.coefficients[1], is_anticausal(page, bracket)
    if not others:
        return ExpansionInS((ModeInS(product.scale, root, power, is_late, not is_late),))
    if is_even and product.degree_below == 2:
        return ExpansionInS((ModeInS(page.simplest(product.scale / (-2 * root)), root),), is_even=True)
    return None


def _is_turned(product: Product) -> bool:
    """Whether its two poles are complex, and so not each other's reciprocals."""
    (first, _), (second, _) = product.below
    return first.is_complex and first.time_reversed() != second


def invert(page: Page, label: Label, product: Product, sequence: Label, time: sp.Symbol) -> sp.Expr:
    """Shows ``sequence``, whose transform on the unit circle is the sided product ``label``, and gives its formula."""
    core, delay, is_even = centred(page, product)
    if delay != 0 and product.below:
        page.say(
            f"The factor {{}} only shifts the {page.words.sequence}, so we set it aside:",
            domain_of(page.time).shift(-delay),
        )
        label = set_aside(page, label, core, delay)
    if (formula := damped_wave(page, label, core, time - delay)) is not None:
        page.show(sequence, formula)
        return formula
    found = expanded(page, label, core, is_even=is_even)
    polars = in_polar_form(page, found)
    name_pairs(page, found, time)
    formula = found.sequence(time - delay, polars)
    page.open_paragraph("Term by term,")
    page.show(sequence, formula)
    return formula


def set_aside(page: Page, label: Label, core: Product, delay: sp.Expr) -> Label:
    """Shows the function without its delay, under a name of its own."""
    argument, whole = f"({page.time.variable})", domain_of(page.time).shift(delay) * label
    name, tex = label.name.removesuffix(argument), label.tex.removesuffix(argument)
    numbered = (Label(f"{name}_{i}{argument}", f"{{{tex}}}_{i}{argument}") for i in range(10))
    is_free = (own for own in numbered if not page.is_defined(own) or page.definition(own) == whole)
    page.own(rest := next(is_free) if "_" not in name else Label(f"{name}~{argument}", rf"\tilde {tex}{argument}"))
    page.show(rest, whole, core.formula)
    return rest


def in_polar_form(page: Page, found: Expansion) -> dict[Mode, Polar]:
    twins = {mode.root.args[0] for mode in found.modes if mode.is_twin}
    modes = [mode for mode in found.modes if mode.root in twins and (mode.causal or not found.is_even)]
    if not modes:
        return {}
    page.say("A term and its conjugate add up to a damped cosine, for which we need moduli and angles, in radians:")
    roots = [root for root in dict.fromkeys(mode.root for mode in modes) if ("polar", root) not in page.memory]
    if page.time.is_continuous:
        _in_parts(page, roots)
        roots = []
    for values, roles in (
        (roots, (alphabet.MODULUS, alphabet.ANGLE)),
        ([m.weight for m in modes], (alphabet.AMPLITUDE, alphabet.PHASE)),
    ):
        for value, modulus, angle in zip(
            values, *(page.alphabet.letters(role, len(values)) for role in roles), strict=True
        ):
            page.define(modulus, sp.Abs(value, evaluate=False), joins=True)
            # No ball can place a negative number on one side of the cut in the angle.
            is_negative = not page.has_parameters and page.agree(value, -modulus)
            is_positive = page.time.is_continuous and not page.has_parameters and page.agree(value, modulus)
            turn = sp.S.Zero if is_positive else sp.pi if is_negative else sp.arg(value, evaluate=False)
            page.define(angle, turn, joins=True)
            page.claim(*[Equal(angle, turn)] * is_positive)
            # With letters, that or a zero can happen at some of their values only.
            if page.has_parameters and not page.agree(2 * modulus * sp.cos(angle), value + sp.conjugate(value)):
                raise CannotWork
            page.memory["polar", value] = modulus, turn if is_positive else angle
    return {mode: Polar(*page.memory["polar", mode.weight], *page.memory["polar", mode.root]) for mode in modes}


def _in_parts(page: Page, roots: list[sp.Expr]) -> None:
    """In s, the real and the imaginary part of a root stand for its modulus and its angle."""
    letters = (page.alphabet.letters(role, len(roots)) for role in (alphabet.RATE, alphabet.ANGLE))
    for root, rate, frequency in zip(roots, *letters, strict=True):
        page.define(rate, sp.re(root, evaluate=False), joins=True)
        page.define(frequency, sp.im(root, evaluate=False), joins=True)
        page.memory["polar", root] = page.simplest(rate), page.simplest(frequency)


def lead_to_first_sample(page: Page, found: Expansion, label: Label) -> None:
    if _is_bare_pair(found):
        name_pairs(page, found, page.time.lag)
    else:
        page.say(page.words.first_sample, label)


def _is_bare_pair(found: Expansion) -> bool:
    return found.is_even and len(found.modes) == 1 and not isinstance(found.modes[0].weight, Label)


def name_pairs(page: Page, found: Expansion, time: sp.Symbol | None = None, *, goes_on: bool = True) -> None:
    """Gives each pair that the terms need, with its region, where the page first uses it."""
    p, time, in_s = page.alphabet.standing(alphabet.ANY_POLE), time or page.time.instant, page.time.is_continuous
    if _is_bare_pair(found):
        even = sp.exp(-p * abs(time)) if in_s else p ** abs(time)
        if "even pair" in page.memory:
            page.say("By the pair for {},", even)
        else:
            function = 2 * p / ((s + p) * (p - s)) if in_s else (1 - p**2) / ((1 - p / z) * (1 - p * z))
            page.say(f"On {page.time.boundary} {{}} is the transform of {{}}, so", function, even)
        page.memory["even pair"] = True
        return
    shown = (mode for mode in found.modes if mode.causal or not found.is_even)
    for general in dict.fromkeys(replace(mode, weight=sp.S.One, root=-p if in_s else p) for mode in shown):
        key = "pair", replace(general, root=sp.S.One)
        if key not in page.memory:
            page.memory[key] = True
            sequence = type(found)((general,)).sequence(time, {})
            page.say("For {}, {} is the transform of {}.", general.region, general.formula, sequence)
    if found.impulses:
        page.say_once(page.words.shifted_impulse)
    if found.is_even and found.modes:
        page.say(f"The function is the same at {page.time.variable} and at {page.words.mirror},")
        page.say(f"so its {page.words.sequence} is even, and the causal terms give it all:")
    elif page.is_in_paragraph and goes_on:
        page.say("So")
