"""Gives each result its page, and has its kind write the working on it."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from wiener_sym._derivation.page import Page
from wiener_sym._derivation.worked_solution import Derivation
from wiener_sym._progress import announce
from wiener_sym._publishing import entry_point
from wiener_sym._results.declared import Declared
from wiener_sym._symbols import Time


class Route(NamedTuple):
    """How a kind is worked out. Each function takes its solved problem, and ``work`` the page before that.

    Noise that is only declared complex ``needs_conjugates`` nowhere. A result ``has_own_data`` if its x is not the x
    of the sheet's model. ``observed_names`` are those that no letter on a shared page may take.
    """

    work: Callable[[Page, Any], None]
    needs_conjugates: Callable[[Any], bool]
    has_own_data: Callable[[Any], bool] = lambda _: False
    observed_names: Callable[[Any], Iterable[str]] = lambda _: ()


def derive(*results: Declared[Any]) -> list[Derivation]:
    """Work out the results on one page for each kind of time, so that each cites what those before it have found."""
    pages, derivations, numbered = dict[Time, Page](), [], 0
    for result in results:
        route, solved = _route_of(result), result._solved
        if route.has_own_data(solved):
            page = Page(solved.time, map(str, solved.parameters), is_complex=route.needs_conjugates(solved))
        else:
            page = pages[solved.time] = pages.get(solved.time) or _shared_page(results, solved.time)
        page.number_from(numbered)
        derivations.append(_derived(page, result))
        numbered = page.last_number
    return derivations


def _route_of(result: Declared[Any]) -> Route:
    return result._kind.load(result._kind.route)


def _shared_page(results: Sequence[Declared[Any]], time: Time) -> Page:
    parts = [(_route_of(result), result._solved) for result in results]
    shared = [(route, solved) for route, solved in parts if solved.time == time and not route.has_own_data(solved)]
    letters = [symbol.name for _, solved in parts for symbol in solved.parameters]
    letters += [name for route, solved in shared for name in route.observed_names(solved)]
    return Page(time, letters, is_complex=any(route.needs_conjugates(solved) for route, solved in shared))


@entry_point
def _derived(page: Page, result: Declared[Any]) -> Derivation:
    announce("Writing the derivation")
    solved = result._solved
    cited = page.begin_part(solved.conditions, solved.parameters)
    _route_of(result).work(page, solved)
    return Derivation(
        result._title(), page.steps(), solved.conditions, frozenset(solved.parameters), tuple(cited.items())
    )
