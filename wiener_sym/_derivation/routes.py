"""Gives each result its page, and has its kind write the working on it."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from wiener_sym._derivation.endings import show_value
from wiener_sym._derivation.page import Page
from wiener_sym._derivation.worked_solution import Derivation
from wiener_sym._errors import WienerError
from wiener_sym._printing.notation import Notation
from wiener_sym._printing.style import Style
from wiener_sym._progress import announce
from wiener_sym._publishing import entry_point
from wiener_sym._results.declared import Declared
from wiener_sym._results.manner import Manner
from wiener_sym._results.quantity import Borrowed, Quantity
from wiener_sym._results.traits import Shape, Trait
from wiener_sym._summaries.labels import words
from wiener_sym._symbols import Time, omega

# The titles of the steps that are not named after their quantities.
_TITLES = {
    "roc": "Region of convergence",
    "unfiltered_mse": "Error with no filter",
    "reduction_db": "Gain in decibels",
    "causal": "Value of the causal part",
    "plus": "Causal factor",
    "monic": "Monic factor",
    "whitening": "Whitening filter",
    "magnitude_squared": "Squared gain",
}
# What leads to a value that is read off from the answer.
_LEADS = {
    "poles": "The roots of the denominator are",
    "zeros": "The roots of the numerator are",
    "roc": "The poles bound the region of convergence:",
    "taps": "In order of lag,",
    "reflection_coefficients": "The Levinson-Durbin recursion gives",
    "impulse_response": "The inverse transform gives",
    "offset": "The constant in the estimate is",
    "unfiltered_mse": "Taking the observation itself as the estimate gives",
    "reduction_db": "In decibels,",
}


Work = Callable[[Page, Any], None]


class Route(NamedTuple):
    """How a kind is worked out. Each function takes its solved problem, and ``work`` the page before that.

    Noise that is only declared complex ``needs_conjugates`` nowhere. A result ``has_own_data`` if its x is not the x
    of the sheet's model. ``extras`` has the working of the quantities that can be asked for with ``show``, each of
    which writes within a step of its own. Those that are ``unasked`` get their step whenever the printed result has
    them.
    """

    work: Work
    needs_conjugates: Callable[[Any], bool]
    has_own_data: Callable[[Any], bool] = lambda _: False
    extras: Callable[[], Mapping[str, Work]] = dict
    unasked: tuple[str, ...] = ()


class Task(NamedTuple):
    """A result to work out, with the names of its further quantities."""

    result: Declared[Any]
    show: Sequence[str]
    manner: Manner


def derive(*tasks: Task) -> list[Derivation]:
    """Work out the results on one page for each time and notation, so that each cites those before it."""
    pages, derivations, numbered = dict[tuple[Time, Notation], Page](), [], 0
    results = [task.result for task in tasks]
    letters = set[str]().union(*(result._letters() for result in results))
    styles = [result._style(letters) for result in results]
    # A process that the page names itself must not take these.
    reserved = {str(symbol) for result in results for symbol in result._solved.parameters}
    reserved = reserved.union(*(style.notation.letters for style in styles))
    for task, style in zip(tasks, styles, strict=True):
        route, solved = _route_of(task.result), task.result._solved
        if route.has_own_data(solved):
            page = Page(solved.time, reserved, is_complex=route.needs_conjugates(solved))
        else:
            # A part cannot cite lines that are in other letters.
            key = solved.time, style.notation
            page = pages[key] = pages.get(key) or _shared_page(results, reserved, solved.time)
        page.alphabet.taken |= letters
        page.number_from(numbered)
        derivations.append(_derived(page, task, style))
        numbered = page.last_number
    return derivations


def _route_of(result: Declared[Any]) -> Route:
    return result._kind.load(result._kind.route)


def _shared_page(results: Sequence[Declared[Any]], reserved: set[str], time: Time) -> Page:
    parts = [(_route_of(result), result._solved) for result in results]
    shared = [(route, solved) for route, solved in parts if solved.time == time and not route.has_own_data(solved)]
    return Page(time, reserved, is_complex=any(route.needs_conjugates(solved) for route, solved in shared))


@entry_point
def _derived(page: Page, task: Task, style: Style) -> Derivation:
    result, show, manner = task
    announce("Writing the derivation")
    route, solved = _route_of(result), result._solved
    cited = page.begin_part(solved.conditions, solved.parameters, style, manner)
    unasked = (result._declared[name] for name in route.unasked)
    names = {*show, *(own.name for own in unasked if not own.refusal(solved) and own.is_printed(solved))}
    # The further steps may be in the frequency, whose letter no angle may then take.
    page.alphabet.taken.update([omega.name] if names else [])
    route.work(page, solved)
    for name in (name for name in result._declared if name in names):
        _work_out(page, result, result._declared[name])
    title, parameters = page.title or result._title(), frozenset(solved.parameters)
    earlier = tuple(cited.items())
    return Derivation(
        title, page.steps(), solved.conditions, parameters, earlier, style.notation, result._constant_letters
    )


def _work_out(page: Page, result: Declared[Any], quantity: Quantity[Any, Any]) -> None:
    """Add a quantity's step. One with no working is given in an outline, unless the page has it already."""
    if isinstance(quantity, Borrowed):
        _work_out(page, quantity.lender(result._solved), quantity.original)
        return
    solved, name = result._solved, quantity.name
    title = _TITLES.get(name, name.capitalize() if name[1:] else name)
    title = re.sub("(?i)snr|mse", lambda word: word[0].upper(), title.replace("Cross_", "Cross-").replace("_", " "))
    page.step(title)
    try:
        lines = list(quantity.lines(solved))
    except WienerError as error:
        page.say("{}", str(error))
        return
    work = _route_of(result).extras().get(name)
    if work is not None and page.succeeds(lambda: work(page, solved)):
        return
    is_in_answer = quantity.is_printed(solved) and not quantity.has(Shape.ROOTS, Trait.DECIBELS)
    if work is None and (is_in_answer or page.has_step(title)):
        return
    if new := [(left, value) for left, value, _ in lines if work is not None or not page.has_shown(left)]:
        page.begin_outline()
        page.say(_LEADS.get(name, "Its value is"))
    for place, (left, value) in enumerate(new):
        # The page may have the label for a process of an earlier part.
        show_value(page, words(title) if page.is_defined(left) else left, value, joins=place > 0)
