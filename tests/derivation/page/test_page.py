import pytest
import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._derivation.page import CannotWork, Page, Topic
from wiener_sym._printing.style import Style
from wiener_sym._results.manner import Manner
from wiener_sym._summaries import alphabet
from wiener_sym._symbols import CONTINUOUS, DISCRETE

FIRST, SECOND = Topic[str, int](), Topic[str, int]()


def blank_page(time=DISCRETE):
    page = Page(time, (), is_complex=False)
    page.begin_part(Conditions(time=time), set(), Style(time=time), Manner())
    page.step("Step")
    return page


def test_two_topics_keep_the_same_key_apart():
    page = blank_page()
    page.memory[FIRST]["key"], page.memory[SECOND]["key"] = 1, 2
    assert (page.memory[FIRST], page.memory[SECOND]) == ({"key": 1}, {"key": 2})


def test_a_failed_attempt_leaves_no_line_letter_or_finding():
    page = blank_page()
    held = page.memory[FIRST]
    held["kept"] = 1

    def work():
        page.say_once("A rule.")
        page.define(page.alphabet.letter(alphabet.POLE), sp.Integer(2))
        held["kept"] = held["lost"] = page.memory[SECOND]["lost"] = 2
        raise CannotWork

    assert page.attempt(work) is None
    assert held is page.memory[FIRST] and held == {"kept": 1} and not page.memory[SECOND]
    letter = page.alphabet.letter(alphabet.POLE)
    assert letter.name == "p" and not page.is_defined(letter) and page.say_once("A rule.")
    page.show(letter, sp.Integer(3))
    (step,) = page.steps()
    assert page.cite(letter) == "(1)" and step.is_outline and step.reason == "A rule."


@pytest.mark.parametrize(("time", "spare"), [(DISCRETE, "rho'"), (CONTINUOUS, "rho3")])
def test_a_prime_is_never_handed_out_where_it_would_be_a_derivative(time, spare):
    page = blank_page(time)
    names = [page.alphabet.letter(alphabet.MODULUS).name for _ in range(9)]
    assert names[:3] == ["rho", "mu", "kappa"] and names[-1] == spare
