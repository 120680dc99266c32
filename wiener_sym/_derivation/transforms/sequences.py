"""The inverse transform of a product, by the pair for each partial fraction, and what a shift does to those terms."""

from dataclasses import replace
from math import factorial

import sympy as sp

from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page import Page, Topic
from wiener_sym._derivation.transforms.fractions import EXPANSIONS, expand
from wiener_sym._derivation.transforms.modes import POLAR_FORMS, Expansion, Mode, Polar
from wiener_sym._derivation.transforms.products import Product
from wiener_sym._printing.document import Rule
from wiener_sym._printing.labels import Label
from wiener_sym._printing.unworked import factors, numbers_apart, ordinary, terms
from wiener_sym._summaries import alphabet
from wiener_sym._summaries.labels import words
from wiener_sym._symbols import t
from wiener_sym._theory.transforms.domain import domain_of
from wiener_sym._theory.transforms.leads import direction_of

# Whether the page has given the transform of a two-sided decay.
EVEN_PAIR_NAMED = Topic[None, bool]()
_PAIRS_NAMED = Topic[Mode, bool]()
_TERM = words("shifted term")
_SHIFTED = Topic[tuple[tuple[Mode, ...], sp.Expr], Expansion]()


def expanded(page: Page, label: Label, product: Product, *, is_even: bool, causal_only: bool = False) -> Expansion:
    """Return the terms of a sided product. A polynomial, a single term or the even pair needs no partial fractions."""
    kind = EXPANSIONS[page.time]
    if not product.below:
        lags = product.numerator_by_lag.items()
        return kind((), {lag: page.simplest(ordinary(product.scale) * c) for lag, c in lags if c != 0})
    if (found := kind.from_table(page, product, is_even=is_even)) is not None:
        return found
    return replace(expand(page, label, product, causal_only=causal_only or is_even), is_even=is_even)


def invert(page: Page, label: Label, product: Product, sequence: Label, time: sp.Symbol) -> sp.Expr:
    """Show ``sequence``, whose transform on the boundary is the sided product ``label``, and return its formula."""
    kind = EXPANSIONS[page.time]
    core, delay, is_even = kind.centred(page, product)
    if delay != 0 and product.below:
        shift = domain_of(page.time).shift(-delay)
        page.say("The factor {} is only a shift in time, so we set it aside:", shift)
        label = set_aside(page, label, core, delay)
    if (formula := kind.as_wave(page, label, core, time - delay)) is None:
        found = expanded(page, label, core, is_even=is_even)
        formula = found.sequence(time - delay, in_polar_form(page, found))
        name_pairs(page, found, time)
        page.open_paragraph("The inverse transform is")
    page.show(sequence, formula)
    return formula


def set_aside(page: Page, label: Label, core: Product, delay: sp.Expr) -> Label:
    """Show the function without its delay, under a label of its own, and return that label."""
    argument, whole = f"({page.time.variable})", domain_of(page.time).shift(delay) * label
    name, tex = label.name.removesuffix(argument), label.tex.removesuffix(argument)
    numbered = (Label(f"{name}_{i}{argument}", f"{{{tex}}}_{i}{argument}") for i in range(10))
    if "_" in name:
        rest = Label(f"{name}~{argument}", rf"\tilde {tex}{argument}")
    else:
        rest = next(own for own in numbered if not page.is_defined(own) or page.definition(own) == whole)
    page.mark_as_local(rest)
    page.show(rest, whole, core.formula)
    return rest


def in_polar_form(page: Page, found: Expansion) -> dict[Mode, Polar]:
    """Work out the moduli and the angles by which each pair of conjugate terms is a damped cosine."""
    twins = {mode.root.args[0] for mode in found.modes if mode.is_twin}
    modes = [mode for mode in found.modes if mode.root in twins and (mode.causal or not found.is_even)]
    if not modes:
        return {}
    page.say("The conjugate terms add up to a damped cosine. With angles in radians, put")
    known = page.memory[POLAR_FORMS]
    found.define_roots(page, [root for root in dict.fromkeys(mode.root for mode in modes) if root not in known])
    found.define_in_polar_form(page, [mode.weight for mode in modes], alphabet.AMPLITUDE, alphabet.PHASE)
    return {mode: Polar(*known[mode.weight], *known[mode.root]) for mode in modes}


def lead_to_first_sample(page: Page, found: Expansion, label: Label) -> None:
    """Say what leads to the value at lag 0 of the function ``label``, whose terms these are."""
    if _is_bare_pair(found):
        name_pairs(page, found, page.time.lag)
    else:
        page.say("Only the causal terms of {} count at lag 0, so", label)


def _is_bare_pair(found: Expansion) -> bool:
    """Return whether the expansion is the even pair of a table, which needed no partial fractions."""
    return found.is_even and len(found.modes) == 1 and not isinstance(found.modes[0].weight, Label)


def name_pairs(page: Page, found: Expansion, time: sp.Symbol | None = None, *, goes_on: bool = True) -> None:
    """Give each pair that the terms need, with its region, where the page first uses it.

    If the working ``goes_on`` with the sequence, the paragraph ends by leading into it.
    """
    letter, time = page.alphabet.standing(alphabet.ANY_POLE), time or page.time.instant
    if _is_bare_pair(found):
        even, function = found.even_pair(letter, time)
        if page.memory.is_first(EVEN_PAIR_NAMED, None):
            page.say("The transform of {} is {}, so", even, function)
        else:
            page.say("By the transform of {},", even)
        return
    facts: list[tuple[str, tuple[sp.Basic, ...]]] = []
    for mode in found.modes:
        general = replace(mode, weight=sp.S.One, root=found.root_sign * letter)
        if (mode.causal or not found.is_even) and page.memory.is_first(_PAIRS_NAMED, general):
            sequence = type(found)((general,)).sequence(time, {})
            facts.append(("{} is the transform of {} for {}", (general.formula, sequence, general.region)))
    if found.is_even and found.modes:
        page.say(
            f"Putting {page.words.mirror} for {page.time.variable} changes nothing, so the inverse transform is even."
        )
    if facts:
        sentence = ", and ".join(text for text, _ in facts)
        page.say(f"Since {sentence}," if goes_on else f"Recall that {sentence}.", *(p for _, own in facts for p in own))
    elif page.is_in_paragraph and goes_on and not page.is_in_sentence:
        page.say("So")


def shifted(page: Page, whole: sp.Expr, found: Expansion, lead: sp.Expr) -> Expansion:
    """Return the causal part of ``whole``, which is ``found`` with a lead, or for a lag its anticausal part."""
    is_ahead = direction_of(lead, page.conditions) > 0
    own, known = replace(found.side(causal=is_ahead), impulses={}), page.memory[_SHIFTED]
    if not own.modes:
        return own
    if (own.modes, lead) not in known:
        known[own.modes, lead] = _moved(page, whole, own, lead, "t >= 0" if is_ahead else "t < 0")
    return known[own.modes, lead]


def _moved(page: Page, whole: sp.Expr, own: Expansion, lead: sp.Expr, side: str) -> Expansion:
    if [(mode.root, mode.order) for mode in own.modes] == [(0, 1)]:
        page.say("The term {} is a step, whose height the shift does not change.", own.formula)
        return own
    name_pairs(page, own, goes_on=False)
    # A term of higher order brings in all the lower ones.
    every = (replace(mode, weight=sp.S.One, order=j) for mode in own.modes for j in range(mode.order, 0, -1))
    blanks = list(dict.fromkeys(every))
    first = [mode for mode in blanks if not mode.is_twin]
    letters = dict(zip(first, page.alphabet.letters(alphabet.RESIDUE, len(first)), strict=True))
    weights = letters | {mode: sp.conjugate(letters[mode.partner]) for mode in blanks if mode.is_twin}
    moved = replace(own, modes=tuple(replace(mode, weight=weights[mode]) for mode in blanks))
    before, after = own.modes_at(t + lead), moved.modes_at(t)
    page.say(f"The shift replaces t by {{}}, so for {side} the inverse transform of {{}} is", t + lead, whole)
    page.show(whole.as_sequence(page.time) if isinstance(whole, Label) else _TERM, Rule(before), Rule(after))
    page.claim(Equal(ordinary(before), ordinary(after)))
    page.say("with")
    page.define_together((letter, _moved_weight(own, blank, lead)) for blank, letter in letters.items())
    return moved


def _moved_weight(own: Expansion, blank: Mode, lead: sp.Expr) -> sp.Expr:
    """Return the weight of a shifted term, to which each term of the same root and no lower order adds."""
    step = numbers_apart(-lead if blank.is_mirrored else lead)
    same = (mode for mode in own.modes if (mode.root, mode.is_mirrored) == (blank.root, blank.is_mirrored))
    gaps = ((mode.weight, mode.order - blank.order) for mode in same if mode.order >= blank.order)
    parts = (factors(numbers_apart(weight), step**gap / factorial(gap)) for weight, gap in gaps)
    return factors(terms(*parts), sp.exp(numbers_apart(blank.root) * step))
