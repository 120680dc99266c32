"""The inverse transform of a product, from the pair for each of its partial fractions."""

from dataclasses import replace

import sympy as sp

from wiener_sym._derivation import alphabet
from wiener_sym._derivation.working.brackets import Product
from wiener_sym._derivation.working.fractions import expand
from wiener_sym._derivation.working.modes import Expansion, Mode, Polar
from wiener_sym._derivation.working.page import Page
from wiener_sym._derivation.working.values import CannotWork
from wiener_sym._printing.labels import Label
from wiener_sym._printing.notation import kept, plain
from wiener_sym._symbols import k, n, z


def centred(page: Page, product: Product) -> tuple[Product, sp.Expr, bool]:
    """Without the delay that would only add impulses to it, then that delay, and whether what is left is even."""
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
        return Expansion((), {lag: page.simplest(plain(product.scale) * c) for lag, c in lags if c != 0})
    shape = sorted((bracket.lowest, bracket.degree, power) for bracket, power in product.brackets)
    if product.advance == 0 and shape == [(0, 1, -1)]:
        return Expansion((Mode(product.scale, -product.below[0][0].coefficients[1]),))
    if product.advance == 0 and shape == [(-1, 1, -1), (0, 1, -1)] and is_even and not _is_turned(product):
        root = next(-bracket.coefficients[1] for bracket, _ in product.below if bracket.lowest == 0)
        return Expansion((Mode(kept(product.scale) / (1 - kept(root) ** 2), root),), is_even=True)
    return replace(expand(page, label, product, causal_only=causal_only or is_even), is_even=is_even)


def _is_turned(product: Product) -> bool:
    """Whether its two poles are complex, and so not each other's reciprocals."""
    (first, _), (second, _) = product.below
    return first.is_complex and first.time_reversed() != second


def invert(page: Page, label: Label, product: Product, sequence: Label, time: sp.Symbol) -> sp.Expr:
    """Shows ``sequence``, whose transform on the unit circle is the sided product ``label``, and gives its formula."""
    core, delay, is_even = centred(page, product)
    if delay != 0 and product.below:
        page.say("The factor {} only shifts the sequence, so we set it aside:", z**-delay)
        label = set_aside(page, label, core, delay)
    found = expanded(page, label, core, is_even=is_even)
    polars = in_polar_form(page, found)
    name_pairs(page, found, time)
    formula = found.sequence(time - delay, polars)
    page.open_paragraph("Term by term,")
    page.show(sequence, formula)
    return formula


def set_aside(page: Page, label: Label, core: Product, delay: sp.Expr) -> Label:
    """Shows the function without its delay, under a name of its own."""
    name, tex = label.name.removesuffix("(z)"), label.tex.removesuffix("(z)")
    numbered = (Label(f"{name}_{i}(z)", f"{{{tex}}}_{i}(z)") for i in range(10))
    is_free = (own for own in numbered if not page.is_defined(own) or page.definition(own) == z**delay * label)
    page.own(rest := next(is_free) if "_" not in name else Label(f"{name}~(z)", rf"\tilde {tex}(z)"))
    page.show(rest, z**delay * label, core.formula)
    return rest


def in_polar_form(page: Page, found: Expansion) -> dict[Mode, Polar]:
    twins = {mode.root.args[0] for mode in found.modes if mode.is_twin}
    modes = [mode for mode in found.modes if mode.root in twins and (mode.causal or not found.is_even)]
    if not modes:
        return {}
    page.say("A term and its conjugate add up to a damped cosine, for which we need moduli and angles, in radians:")
    roots = [root for root in dict.fromkeys(mode.root for mode in modes) if ("polar", root) not in page.memory]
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
            page.define(angle, sp.pi if is_negative else sp.arg(value, evaluate=False), joins=True)
            # With letters, that or a zero can happen at some of their values only.
            if page.has_parameters and not page.agree(2 * modulus * sp.cos(angle), value + sp.conjugate(value)):
                raise CannotWork
            page.memory["polar", value] = modulus, angle
    return {mode: Polar(*page.memory["polar", mode.weight], *page.memory["polar", mode.root]) for mode in modes}


def lead_to_first_sample(page: Page, found: Expansion, label: Label) -> None:
    if _is_bare_pair(found):
        name_pairs(page, found, k)
    else:
        page.say("Each causal term starts at its weight, so at lag 0 the sequence of {} is", label)


def _is_bare_pair(found: Expansion) -> bool:
    return found.is_even and len(found.modes) == 1 and not isinstance(found.modes[0].weight, Label)


def name_pairs(page: Page, found: Expansion, time: sp.Symbol = n, *, goes_on: bool = True) -> None:
    """Gives each pair that the terms need, with its region, where the page first uses it."""
    p = page.alphabet.standing(alphabet.ANY_POLE)
    if _is_bare_pair(found):
        if "even pair" in page.memory:
            page.say("By the pair for {},", p ** abs(time))
        else:
            page.say(
                "On the unit circle {} is the transform of {}, so",
                (1 - p**2) / ((1 - p / z) * (1 - p * z)),
                p ** abs(time),
            )
        page.memory["even pair"] = True
        return
    shown = (mode for mode in found.modes if mode.causal or not found.is_even)
    for general in dict.fromkeys(replace(mode, weight=sp.S.One, root=p) for mode in shown):
        key = "pair", replace(general, root=sp.S.One)
        if key not in page.memory:
            page.memory[key] = True
            edge = 1 / abs(p) if general.in_z else abs(p)
            region = (sp.Gt if general.causal else sp.Lt)(sp.Abs(z, evaluate=False), edge, evaluate=False)
            page.say(
                "For {}, {} is the transform of {}.", region, general.formula, Expansion((general,)).sequence(time, {})
            )
    if found.impulses:
        page.say_once("Each power of z is a shifted impulse.")
    if found.is_even and found.modes:
        page.say("The function is the same at z and at 1/z, so its sequence is even, and the causal terms give it all:")
    elif page.is_in_paragraph and goes_on:
        page.say("So")
