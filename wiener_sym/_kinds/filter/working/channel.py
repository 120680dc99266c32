"""The channel from d to an observed process, and the overall response that it makes with the filter."""

from dataclasses import replace

from wiener_sym._derivation.identities import Equal
from wiener_sym._derivation.page import Page, Topic
from wiener_sym._derivation.statistics.spectra import spectrum_of
from wiener_sym._derivation.transforms.products import Product, in_lowest_terms, sum_of
from wiener_sym._derivation.transforms.sequences import invert
from wiener_sym._derivation.transforms.sides import with_poles_sided
from wiener_sym._kinds.filter.extras.overall import OverallQuantities
from wiener_sym._printing.labels import Label
from wiener_sym._printing.unworked import factors, terms
from wiener_sym._summaries.labels import marks
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.model_lines import Pair

_CHANNELS = Topic[Pair, tuple[Label, Product]]()


def show_channel(page: Page, problem: Problem, d: str, x: str) -> tuple[Label, Product]:
    """Work out the transfer function from d to the problem's only channel, and return its label and its value."""
    known, processes = page.memory[_CHANNELS], list(map(page.process_at, (x, d)))
    if (d, x) in known:
        page.say(f"The channel from {{}} to {{}} is {page.cite(known[d, x][0])}.", *processes[::-1])
        return known[d, x]
    cross, desired = spectrum_of(page, d, x, problem.cross), spectrum_of(page, d, d, problem.known_desired)
    label, ratio = _function(page, "C", "G", "F"), in_lowest_terms(cross.mirrored() / desired, page.conditions)
    page.say("The channel from {} to {} is", *processes[::-1])
    page.show(label, page.mirror(page.S(d, x)) / page.S(d, d), ratio.formula)
    known[d, x] = label, ratio
    return label, ratio


def _function(page: Page, *letters: str) -> Label:
    """Take a letter for a transform and for its sequence, and return the label of the transform."""
    return page.alphabet.capital(letters).of(page.time.variable)


def show_overall_response(page: Page, solution: Solution) -> None:
    names, problem = page.names, solution.problem
    channels = [show_channel(page, problem.alone(place), names.d, x) for place, x in enumerate(names.channels)]
    named = (factors(page.transfer_of(*mark), C) for mark, (C, _) in zip(marks(names.channels), channels, strict=True))
    filters = (Product.read(branch.transfer, page.conditions) for branch in solution.branches)
    total = sum_of((H * C for H, (_, C) in zip(filters, channels, strict=True)), page.conditions)
    if total.above and not total.below:
        total = replace(total, brackets=()) * Product.of(total.numerator)
    label = _function(page, "Q", "P", "B")
    page.say("The channel and the filter in cascade are")
    page.show(label, terms(*named), total.formula)
    sequence = label.as_sequence(page.time)
    invert(page, label, with_poles_sided(page, total), sequence, page.time.instant)
    page.say("This is the response from {} to the estimate.", page.process_at(names.d))
    page.claim(Equal(sequence, OverallQuantities.overall_response.whole(solution)))
