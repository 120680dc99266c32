"""Picks the rules of a filter's working for the page's kind of time."""

from wiener_sym._derivation.page import Page
from wiener_sym._kinds.filter.working.times.in_s import FilterInS
from wiener_sym._kinds.filter.working.times.in_z import FilterInZ
from wiener_sym._kinds.filter.working.times.interface import FilterRules
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time

_RULES: dict[Time, type[FilterRules]] = {DISCRETE: FilterInZ, CONTINUOUS: FilterInS}


def filter_rules(page: Page) -> FilterRules:
    return _RULES[page.time](page)
