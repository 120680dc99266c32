from hypothesis import given
from hypothesis import strategies as st

from wiener_sym._printing.formulas.glossary import Glossary
from wiener_sym._printing.formulas.layout import Chain, Fraction, Grid, Product, atom
from wiener_sym._printing.writers.breaking import LineBreaker


class InCharacters(LineBreaker):
    line_width = 60

    def __init__(self):
        self.glossary = Glossary()

    def measure(self, box):
        return len(box.text())


def added(*names):
    return Chain(tuple(atom(name, depends_on="z") for name in names), ("", *["+"] * (len(names) - 1)))


def written(lines):
    return [" ".join(f"{joint} {box.text()}".strip() for joint, box in line) for line in lines]


def test_what_fits_stays_on_one_line():
    assert written(InCharacters().broken("=", added("aaa", "bbb"), 9, False)) == ["= aaa + bbb"]


@given(st.lists(st.text("abc", min_size=1, max_size=12), min_size=2, max_size=30), st.integers(20, 60))
def test_a_sum_breaks_at_its_signs_and_loses_nothing(names, room):
    breaker = InCharacters()
    lines = written(breaker.broken("=", added(*names), room, False))
    assert " ".join(lines) == "= " + " + ".join(names)
    assert all(len(line) <= room + len("= ") for line in lines) and not breaker.glossary.owed


def test_a_bracket_runs_over_several_lines():
    product = Product((atom("g"), added("a" * 12, "b" * 12, "c" * 12), atom("u")))
    assert written(InCharacters().broken("=", product, 24, False)) == [
        "= g (aaaaaaaaaaaa",
        "+ bbbbbbbbbbbb",
        "+ cccccccccccc) u",
    ]


def test_a_product_has_a_sign_only_after_a_break_or_before_a_number():
    product = Product(tuple(map(atom, ("aaaaaa", "bbbbbb", "777777", "dddddd"))))
    assert written(InCharacters().broken("=", product, 24, False)) == ["= aaaaaa bbbbbb", "* 777777 dddddd"]


def test_only_the_wide_half_of_a_fraction_gets_a_name():
    breaker, wide = InCharacters(), added("a" * 20, "b" * 20)
    assert written(breaker.broken("=", Fraction((added("x", "y"), wide)), 30, True)) == ["= (x + y)/D_1(z)"]
    (definition,) = breaker.glossary.owed
    assert (definition.name.text(), definition.box, definition.rounded) == ("D_1(z)", wide, True)


def test_a_wide_cell_of_a_matrix_gets_a_name():
    matrix = Grid((atom("1"), atom("7" * 30), atom("7" * 30), atom("1")), 2)
    assert InCharacters().shrunk(matrix, 30).text() == "[1, c_1; c_1, 1]"
