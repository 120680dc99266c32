"""The page that working is written on. It numbers the equations, and knows what each letter stands for."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._algebra.facts.writing import written
from wiener_sym._algebra.named.constant import Numbers
from wiener_sym._algebra.named.forms import in_few_square_roots, is_root_of_letters, size
from wiener_sym._algebra.numeric.balls import accurate_ball
from wiener_sym._algebra.scalars.field import Scalar, within_budget
from wiener_sym._algebra.scalars.tower import scalar
from wiener_sym._derivation import measures
from wiener_sym._derivation.alphabet import Alphabet
from wiener_sym._derivation.identities import Identity
from wiener_sym._derivation.labels import equation
from wiener_sym._derivation.models import Model
from wiener_sym._derivation.step import Step
from wiener_sym._derivation.valuation import Formulas, TooLong, Valuation, record_definition, variable_of
from wiener_sym._errors import WienerError
from wiener_sym._printing.document import Approximately, Block, Display, Exactly, Form, Inline, Paragraph, Rule, Table
from wiener_sym._printing.labels import Label, prose
from wiener_sym._printing.notation import At, plain
from wiener_sym._printing.number_style import NumberStyle
from wiener_sym._printing.page_typesetting import LONGEST_PART, LONGEST_VALUE, fits, is_short
from wiener_sym._printing.rendering import sentence_text
from wiener_sym._symbols import VARIABLES

T = TypeVar("T")

_PROBES = 3
_MAX_SIZE_PLAIN = 40
# A closed form in letters is what the reader came for, so it gets a whole line.
_LONGEST_RESULT = 80
_MAX_SIZE_TO_SIMPLIFY, _MAX_TERMS_TO_SIMPLIFY = 250, 40


class CannotWork(Exception):
    """This piece of working does not reach that far, and an outline must stand in for it."""


@dataclass(frozen=True)
class _Draft:
    title: str
    blocks: tuple[Block, ...] = ()
    equations: tuple[sp.Eq, ...] = ()
    claims: tuple[Identity, ...] = ()


@dataclass
class _Written:
    """All that an attempt must undo."""

    alphabet: Alphabet
    drafts: list[_Draft] = field(default_factory=list)
    formulas: Formulas = field(default_factory=dict)
    numbers: dict[sp.Basic, int] = field(default_factory=dict)
    memory: dict[Hashable, Any] = field(default_factory=dict)
    last_number: int = 0
    exact: dict[sp.Basic, sp.Expr | None] = field(default_factory=dict)

    def copy(self) -> _Written:
        tables = (self.drafts.copy(), self.formulas.copy(), self.numbers.copy(), self.memory.copy())
        return _Written(self.alphabet.copy(), *tables, self.last_number)


class Page:
    """One page serves all the parts of a sheet. ``names`` are the user's, which no letter may take."""

    conditions: Conditions

    def __init__(self, names: Iterable[str]) -> None:
        self._written = _Written(Alphabet(names))
        self._own: set[sp.Basic] = set()
        self.model = Model()

    def begin_part(self, conditions: Conditions, parameters: set[sp.Symbol]) -> Formulas:
        """Gives the definitions that the new part may cite."""
        done = self._written
        for table in (done.formulas, done.numbers):
            for left in [left for left in table if (left.args[0] if isinstance(left, At) else left) in self._own]:
                del table[left]
        done.drafts, self._own, done.exact = [], set(), {}
        self.conditions, self.style = conditions.copy(), NumberStyle.of(conditions)
        self.has_parameters = bool(parameters)
        self._points = conditions.points(_PROBES, parameters) if parameters else [{}]
        self._forget_values()
        return dict(done.formulas)

    def _forget_values(self) -> None:
        formulas = self._written.formulas
        self._probes = [Valuation(formulas, point) for point in self._points]
        self._numeric = Valuation(formulas, {})

    def own(self, *labels: sp.Basic) -> None:
        """Labels such as H(z), which the next part defines anew."""
        self._own.update(labels)

    def steps(self) -> tuple[Step, ...]:
        return tuple(self._finished(draft) for draft in self._written.drafts if draft.blocks)

    def _finished(self, draft: _Draft) -> Step:
        sentences = (sentence_text(block, self.style) for block in draft.blocks if isinstance(block, Paragraph))
        reason = " ".join(sentence.rstrip(":,.") + "." for sentence in sentences)
        own = self.conditions.own_symbols
        equations = (equation(*(side.xreplace(own) for side in e.args)) if own else e for e in draft.equations)
        return Step(draft.title, reason, tuple(equations), draft.claims, None, draft.blocks)

    def attempt(self, work: Callable[[], T]) -> T | None:
        """None, with the page as it was, if the work cannot be done."""
        before = self._written.copy()
        try:
            return work()
        except (CannotWork, WienerError):
            self._written = before
            self._forget_values()
            return None

    @property
    def alphabet(self) -> Alphabet:
        return self._written.alphabet

    @property
    def memory(self) -> dict[Hashable, Any]:
        """What has been worked out on this page, so that nothing is worked twice."""
        return self._written.memory

    # Writing

    def step(self, title: str) -> None:
        self._written.drafts.append(_Draft(title))

    def _add(self, part: str, *items: object) -> None:
        draft = self._written.drafts[-1]
        longer: dict[str, Any] = {part: (*getattr(draft, part), *items)}
        self._written.drafts[-1] = replace(draft, **longer)

    def say(self, sentence: str, *pieces: Inline) -> None:
        """Each {} is the next piece. A sentence goes on the paragraph before it, if no formula stands between."""
        words = sentence.split("{}")
        filled = [part for text, piece in zip(words, [*pieces, ""], strict=True) for part in (*prose(text), piece)]
        draft = self._written.drafts[-1]
        if draft.blocks and isinstance(last := draft.blocks[-1], Paragraph):
            self._written.drafts[-1] = replace(draft, blocks=draft.blocks[:-1])
            filled = [*last.pieces, " ", *filled]
        self._add("blocks", Paragraph(*(piece for piece in filled if piece != "")))

    @property
    def is_in_paragraph(self) -> bool:
        blocks = self._written.drafts[-1].blocks
        return bool(blocks) and isinstance(blocks[-1], Paragraph)

    def open_paragraph(self, sentence: str) -> None:
        """Leads into a formula, if nothing else does."""
        if not self.is_in_paragraph:
            self.say(sentence)

    def say_once(self, sentence: str, *pieces: Inline) -> None:
        """A rule, which a page gives only where it first uses it."""
        if sentence not in self.memory:
            self.memory[sentence] = True
            self.say(sentence, *pieces)

    def show(self, left: sp.Basic, *forms: Form, joins: bool = False) -> str:
        """A numbered line. Each of its exact forms is an equation of the step. Gives the number, in brackets."""
        self.note(*((left, _exact_part(form)) for form in forms if not isinstance(form, Approximately | Rule)))
        blocks = self._written.drafts[-1].blocks
        joins = joins and isinstance(blocks[-1], Display)
        self._written.last_number += not joins
        number = self._written.last_number
        self._written.numbers.setdefault(left.base if left.is_Pow else left, number)
        self._add("blocks", Display(left, forms, number, joins))
        return f"({number})"

    def remark(self, sentence: str, left: sp.Basic, right: sp.Expr, *pieces: Inline) -> None:
        """An equation too slight for a line of its own. It is the last {} of the sentence."""
        self.say(sentence, *pieces, equation(left, right))
        self.note((left, right))

    def define(self, left: sp.Basic, *forms: Form, in_full: bool = False, joins: bool = False) -> str:
        """A line that ends with the value. ``in_full`` asks for the exact one even if it is a little long."""
        formula = next(form for form in forms if isinstance(form, sp.Basic))
        return self.show(left, *forms, *self.evaluated(formula, in_full=in_full), joins=joins)

    def note(self, *equations: tuple[sp.Basic, sp.Basic]) -> None:
        """Equations whose values a table shows."""
        sides = list(dict.fromkeys((plain(left), plain(right)) for left, right in equations))
        for left, right in sides:
            record_definition(self._written.formulas, left, right)
        self._add("equations", *(equation(left, right) for left, right in sides if left != right))

    def table(self, header: Sequence[str | sp.Basic], rows: Iterable[Sequence[Inline]]) -> None:
        self._add("blocks", Table(tuple(header), tuple(map(tuple, rows))).without_empty_columns())

    def claim(self, *identities: Identity) -> None:
        self._add("claims", *identities)

    def cite(self, *lefts: sp.Basic) -> str:
        """The numbers of the lines that first gave these. One that a sentence gave is cited by what it rests on."""
        numbers = sorted(self._numbers_behind(lefts))
        marks = [f"({number})" for number in numbers]
        if len(numbers) > 2 and numbers[-1] - numbers[0] < len(numbers):
            return f"{marks[0]} to {marks[-1]}"
        return " and ".join(filter(None, [", ".join(marks[:-1]), *marks[-1:]]))

    def _numbers_behind(self, lefts: Iterable[sp.Basic]) -> set[int]:
        found: set[int] = set()
        for left in lefts:
            if self.has_shown(left):
                found.add(self.number_of(left))
            elif isinstance(left, At) or self.is_defined(left):
                found |= self._numbers_behind(letters_in(self.definition(left)) if self.is_defined(left) else left.args)
        return found

    def by(self, *lefts: sp.Basic) -> str:
        """Opens a sentence that rests on these."""
        return f"By {cited}," if (cited := self.cite(*lefts)) else "Then"

    @property
    def last_number(self) -> int:
        return self._written.last_number

    def number_of(self, left: sp.Basic) -> int:
        return self._written.numbers[left]

    def is_known(self, value: At) -> bool:
        """Whether a label at some argument has a value, of its own or from the label's formula."""
        return self.is_defined(value) or self.is_defined(value.args[0])

    def is_defined(self, left: sp.Basic) -> bool:
        return left in self._written.formulas

    def definition(self, left: sp.Basic) -> sp.Basic:
        return self._written.formulas[left]

    def has_shown(self, left: sp.Basic) -> bool:
        return left in self._written.numbers

    # Values

    def evaluated(self, formula: sp.Basic, *, in_full: bool = False) -> list[Form]:
        """The forms in which a line ends: exact if that is short, and in decimals if it has no parameter."""
        exact, number = self.exact(formula), self.number(formula)
        if exact is None or not self._is_worth_showing(exact, in_full=in_full):
            return [] if number is None else [Approximately(number)]
        return [Exactly(exact), *([] if number is None else [Approximately(exact)])]

    def _is_worth_showing(self, exact: sp.Expr, *, in_full: bool) -> bool:
        if in_full:
            return exact.is_number or self.is_plain(exact, room=_LONGEST_RESULT)
        return self.is_plain(exact) or (exact.is_Rational and fits(exact, self.style, LONGEST_PART))

    def with_solver(self, value: sp.Expr) -> list[Form]:
        """The forms in which a line ends, where the solver has its value."""
        if value.is_number:
            return [Exactly(value), Approximately(value)]
        return [Exactly(value)] if self.is_plain(value, room=_LONGEST_RESULT) else []

    def number(self, formula: sp.Basic) -> sp.Basic | None:
        """With values for the letters, unless it has a parameter."""
        with suppress(TooLong):
            value = self._numeric(plain(formula))
            return None if value.free_symbols - VARIABLES else value
        return None

    def cell(self, formula: sp.Expr) -> Inline:
        """Its value for a table."""
        value = self.simplest(formula)
        number = self.number(value) if value.atoms(Label) else None
        return value if number is None else number

    def simplest(self, formula: sp.Expr) -> sp.Expr:
        """Its value if that is as easy to read as a letter, and else the formula."""
        exact = self.exact(formula)
        return exact if exact is not None and self.is_plain(exact) else formula

    def is_plain(self, value: sp.Expr, *, room: int = LONGEST_VALUE) -> bool:
        if value.free_symbols & VARIABLES:
            parts = [part for part in sp.preorder_traversal(value) if not isinstance(part, Numbers)]
            if value.free_symbols - VARIABLES and (
                size(value) > _MAX_SIZE_PLAIN or any(map(is_root_of_letters, parts))
            ):
                return False
            return all(is_short(part, self.style) for part in parts if part.is_number)
        if value.is_number:
            return is_short(value, self.style)
        return not any(map(is_root_of_letters, value.atoms(sp.Pow))) and fits(value, self.style, room)

    def exact(self, formula: sp.Basic) -> sp.Expr | None:
        """With no letter of the page left in it, where that takes little work."""
        formula = plain(formula)
        if not isinstance(formula, sp.Expr) or formula.has(sp.conjugate, sp.arg, sp.Sum):
            return None
        letters = {letter: self._exact_letter(letter) for letter in letters_in(formula)}
        if None in letters.values():
            return None
        value = self.for_whole_shifts(formula.xreplace(letters))
        if value.has(sp.nan, sp.zoo):
            return None
        if value.free_symbols & VARIABLES or value.is_Rational:
            return value
        radicands = [power.base for power in value.atoms(sp.Pow) if power.base.is_number and not power.exp.is_Integer]
        if any(base.has(sp.I) or (not base.is_Rational and accurate_ball(base, 16).real < 0) for base in radicands):
            return None
        if value.has(sp.I):
            is_simple = size(value) < _MAX_SIZE_PLAIN and not any(p.base.has(sp.I) for p in value.atoms(sp.Pow))
            return sp.expand(value) if is_simple else None
        if size(value) > _MAX_SIZE_TO_SIMPLIFY // (2 if value.free_symbols else 1) or not in_few_square_roots(
            value, 1 if value.free_symbols else 2
        ):
            return None
        with suppress(WienerError):
            return within_budget(_MAX_TERMS_TO_SIMPLIFY, lambda: self.write(scalar(value)))
        return None

    def _exact_letter(self, letter: sp.Basic) -> sp.Expr | None:
        formulas, found = self._written.formulas, self._written.exact
        if letter in formulas and letter not in found:
            found[letter] = self.exact(formula := formulas[letter])
            if found[letter] is None and formula.is_Pow and formula.exp == sp.S.Half:
                # The square of a sigma may be short where sigma is not.
                found[letter] = None if (square := self.exact(formula.base)) is None else sp.sqrt(square)
        elif letter not in found and isinstance(letter, At) and letter.args[0] in formulas:
            label, argument = letter.args
            if (whole := self._exact_letter(label)) is not None:
                found[letter] = self.exact(whole.xreplace({variable_of(label): argument}))
        return found.get(letter)

    def for_whole_shifts(self, formula: sp.Expr) -> sp.Expr:
        """Knowing that a symbolic shift is a positive integer, so that |m + 1| is m + 1."""
        whole = {shift: sp.Symbol(shift.name, integer=True, positive=True) for shift in self.conditions.integers}
        return formula.xreplace(whole).xreplace({known: shift for shift, known in whole.items()}) if whole else formula

    def write(self, value: Scalar) -> sp.Expr:
        return written(value, self.conditions)

    def agree(self, left: sp.Expr, right: sp.Expr | int = 0) -> bool:
        """Whether the two are equal at some probes. It only steers the wording, and ``verify`` checks the outcome."""
        sides = plain(left), plain(sp.S(right))
        try:
            digits = [measures.equal(*map(probe, sides)) for probe in self._probes]
        except (WienerError, ArithmeticError, TooLong):
            raise CannotWork from None
        return min(digits, default=0) >= measures.DIGITS_NEEDED


def _exact_part(form: sp.Basic | Exactly) -> sp.Basic:
    return form.value if isinstance(form, Exactly) else form


def letters_in(formula: sp.Basic) -> set[sp.Basic]:
    if isinstance(formula, Label | At):
        return {formula}
    return set().union(*map(letters_in, formula.args))
