"""The page that working is written on. It numbers the equations, and knows what each letter stands for.

Derivations do not replay the solver, whose methods are not a student's. They work the problem again on a ``Page``, from
the model's lines, in ``Product``s of brackets whose coefficients may be letters. The first equation for a letter
defines it, and every later one is a claim. So ``verify()`` checks the very formulas that are printed, and the last
claims tie them to the solver's result. Numerical probes only steer the wording.

Working that does not reach raises ``CannotWork``, and ``Page.attempt`` then undoes it, so that an outline with the
solver's value can stand in. Working that reaches another value raises ``WorkingDisagrees``, which nothing catches. The
tests list every outline that they allow.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from typing import TypeVar

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._derivation.identities import Identity
from wiener_sym._derivation.models import Model
from wiener_sym._derivation.page.finishing import in_brief, with_unit_step_named
from wiener_sym._derivation.page.memory import Memory, Topic
from wiener_sym._derivation.page.values import CannotWork, Values, letters_in
from wiener_sym._derivation.step import Step
from wiener_sym._derivation.valuation import Formulas, record_definition
from wiener_sym._errors import WienerError, WorkingDisagrees
from wiener_sym._printing.document import (
    Approximately,
    Block,
    Cited,
    Display,
    Form,
    Inline,
    Paragraph,
    Rule,
    Table,
    unwrapped,
)
from wiener_sym._printing.labels import prose
from wiener_sym._printing.rendering import sentence_text
from wiener_sym._printing.style import Style
from wiener_sym._printing.unworked import At, numbers_apart, ordinary
from wiener_sym._results.manner import Manner
from wiener_sym._summaries.alphabet import Alphabet
from wiener_sym._summaries.labels import Names, equation, with_and
from wiener_sym._symbols import Time

V = TypeVar("V")


_RULES_SAID = Topic[str, bool]()


@dataclass
class _Draft:
    title: str
    blocks: tuple[Block, ...] = ()
    equations: tuple[sp.Eq, ...] = ()
    claims: tuple[Identity, ...] = ()
    is_outline: bool = False


@dataclass
class _Written:
    """All that a failed attempt must undo, beside the memory."""

    alphabet: Alphabet
    drafts: list[_Draft] = field(default_factory=list)
    formulas: Formulas = field(default_factory=dict)
    numbers: dict[sp.Basic, int] = field(default_factory=dict)
    # The latest line for each label.
    lines: dict[sp.Basic, Display] = field(default_factory=dict)
    last_number: int = 0
    is_outline_due: bool = False

    def copy(self) -> _Written:
        tables = (list(map(copy, self.drafts)), self.formulas.copy(), self.numbers.copy(), self.lines.copy())
        return _Written(self.alphabet.copy(), *tables, self.last_number, self.is_outline_due)


class Page(Values):
    """One page serves all the parts of a sheet. ``names`` are those that no letter and no process may take."""

    def __init__(self, time: Time, names: Collection[str], *, is_complex: bool) -> None:
        super().__init__(time, is_complex=is_complex)
        self.model, self.memory = Model(time, frozenset(names)), Memory()
        self._written = _Written(Alphabet([*names, *self.habits.reserved_names], time, is_complex=is_complex))
        self._local_labels: set[sp.Basic] = set()
        # The names that the part in hand has for its processes, for the steps that follow its answer.
        self.names = Names("d", ("x",))

    def begin_part(self, conditions: Conditions, parameters: set[sp.Symbol], style: Style, manner: Manner) -> Formulas:
        """Forget the labels that were local to the last part, and return the definitions that the new one may cite."""
        done = self._written
        for table in (done.formulas, done.numbers, done.lines):
            for left in list(table):
                if (left.args[0] if isinstance(left, At) else left) in self._local_labels:
                    del table[left]
        done.drafts, self._local_labels = [], set()
        # The kind's working may give the part a title that says more than the result's.
        self.title, self.method, self._is_brief = "", manner.method, manner.detail == "brief"
        self._take_conditions(conditions, parameters, style)
        self._take_definitions(done.formulas)
        return dict(done.formulas)

    def number_from(self, last_number: int) -> None:
        """Go on from this equation number. The pages of one sheet share nothing but the numbering."""
        self._written.last_number = last_number

    def mark_as_local(self, *labels: sp.Basic) -> None:
        """Mark labels such as H(z), which the next part of the sheet defines anew."""
        self._local_labels.update(labels)

    def steps(self) -> tuple[Step, ...]:
        drafts = [draft for draft in self._written.drafts if draft.blocks]
        blocks = with_unit_step_named((draft.blocks for draft in drafts), self.time.instant)
        return tuple(self._finished(replace(draft, blocks=own)) for draft, own in zip(drafts, blocks, strict=True))

    def has_step(self, title: str) -> bool:
        return any(draft.title == title and draft.blocks for draft in self._written.drafts)

    def _finished(self, draft: _Draft) -> Step:
        sentences = (sentence_text(block, self.style) for block in draft.blocks if isinstance(block, Paragraph))
        reason = " ".join(sentence.rstrip(":,.") + "." for sentence in sentences)
        own = self.conditions.own_symbols
        equations = (equation(*(side.xreplace(own) for side in e.args)) if own else e for e in draft.equations)
        blocks = in_brief(draft.title, draft.blocks) if self._is_brief else draft.blocks
        return Step(draft.title, reason, tuple(equations), draft.claims, blocks, draft.is_outline)

    def attempt(self, work: Callable[[], V]) -> V | None:
        """Return what the work gives. If it cannot be done, undo it, begin an outline and return None."""
        if (found := self.attempt_optional(work)) is None:
            self.begin_outline()
        return found

    def succeeds(self, work: Callable[[], object]) -> bool:
        """Do as ``attempt`` does for working whose value is not needed, and tell whether it could be done."""
        return self.attempt(lambda: [work()]) is not None

    def begin_outline(self) -> None:
        """Record that the next formula or table is the solver's, and has no working."""
        self._written.is_outline_due = True

    def require_agreement(self, worked: sp.Expr, solved: sp.Expr) -> None:
        if not self.agree(worked, solved):
            raise WorkingDisagrees(
                f'The working in the step "{self._draft.title}" does not arrive at the solver\'s value. '
                "This is a fault in wiener_sym, so please report it. The result's verify() tests the value itself."
            )

    def attempt_optional(self, work: Callable[[], V]) -> V | None:
        """Do as ``attempt`` does for working that can be left out, so that no outline follows a failure."""
        if self.has_huge_numbers:
            return None
        before, remembered = self._written.copy(), self.memory.snapshot()
        try:
            return work()
        except WorkingDisagrees:
            raise
        except (CannotWork, WienerError):
            self._written = before
            self.memory.restore(remembered)
            self._take_definitions(before.formulas)
            return None

    @property
    def alphabet(self) -> Alphabet:
        return self._written.alphabet

    def step(self, title: str) -> None:
        self._written.is_outline_due = False
        self._written.drafts.append(_Draft(title))

    @property
    def _draft(self) -> _Draft:
        return self._written.drafts[-1]

    def _add_formulas(self, block: Display | Table) -> None:
        self._draft.blocks += (block,)
        self._draft.is_outline |= self._written.is_outline_due
        self._written.is_outline_due = False

    def say(self, sentence: str, *pieces: Inline) -> None:
        """Add a sentence, in which each {} is the next piece. It joins the last paragraph if no formula follows it."""
        words = sentence.split("{}")
        filled = [part for text, piece in zip(words, [*pieces, ""], strict=True) for part in (*_pieces_of(text), piece)]
        blocks, lead = self._draft.blocks, ""
        if blocks and isinstance(last := blocks[-1], Paragraph):
            space = " " if last.pieces and not sentence.startswith((",", ".", ":")) else ""
            blocks, lead, filled = blocks[:-1], last.lead, [*last.pieces, space, *filled]
        self._draft.blocks = (*blocks, Paragraph(*(piece for piece in filled if piece != ""), lead=lead))

    def begin_method(self) -> None:
        """Begin the passage on the method, which ends the step for the problem."""
        self._draft.blocks += (Paragraph(lead="Method"),)

    def say_all(self, sentence: str, *lists: Sequence[Inline]) -> None:
        """Add a sentence in which each {} is a list, as in "a, b and c"."""
        self.say(sentence.format(*(slots(len(each)) for each in lists)), *(piece for each in lists for piece in each))

    def say_pieces(self, *pieces: Inline) -> None:
        self.say("{}" * len(pieces), *pieces)

    @property
    def is_in_paragraph(self) -> bool:
        return bool(self._draft.blocks) and isinstance(self._draft.blocks[-1], Paragraph)

    @property
    def is_in_sentence(self) -> bool:
        """Whether the last words still lead into something."""
        last = self.last_block
        return isinstance(last, Paragraph) and bool(last.pieces) and not str(last.pieces[-1]).endswith(".")

    def open_paragraph(self, sentence: str) -> None:
        """Lead into a formula, if nothing else does. Formulas in a row share one such sentence."""
        if not self.is_in_paragraph:
            self.lead_in(sentence)

    def lead_in(self, sentence: str) -> None:
        """Lead into a formula. Formulas in a row share the same words."""
        words = [block for block in self._draft.blocks if not isinstance(block, Display)]
        if not (words and isinstance(words[-1], Paragraph) and words[-1].pieces[-1:] == (sentence,)):
            self.say(sentence)

    def say_once(self, sentence: str, *pieces: Inline) -> bool:
        """Give a rule only where the page first uses it, and return whether that is here."""
        is_first = self.memory.is_first(_RULES_SAID, sentence)
        if is_first:
            self.say(sentence, *pieces)
        return is_first

    def show(self, left: sp.Basic, *forms: Form, joins: bool = False) -> None:
        """Show a numbered line, whose exact forms are equations of the step. One that ``joins`` shares a number."""
        exact = (form for form in forms if not isinstance(form, Approximately | Rule))
        self.note(*((left, unwrapped(form)) for form in exact))
        if not self._draft.blocks:
            # The sentence that would open the step was said in an earlier part.
            self.say("As before,")
        joins = joins and isinstance(self._draft.blocks[-1], Display)
        if not joins:
            self._written.last_number += 1
        number = self._written.last_number
        label = left.base if left.is_Pow else left
        self._written.numbers.setdefault(label, number)
        self._written.lines[label] = line = Display(left, forms, number, joins)
        self._add_formulas(line)

    def show_rule(self, left: sp.Basic, *formulas: sp.Expr, joins: bool = False) -> str:
        """Show a general formula, which defines nothing. Return its number."""
        self._written.last_number += not joins
        self._add_formulas(Display(left, tuple(map(Rule, formulas)), self._written.last_number, joins))
        return f"({self._written.last_number})"

    def show_together(self, lines: Iterable[tuple[sp.Basic, Form]]) -> None:
        """Show these lines under one number."""
        for place, (left, form) in enumerate(lines):
            self.show(left, form, joins=place > 0)

    def define_together(self, lines: Iterable[tuple[sp.Basic, Form]], *, in_full: bool = False) -> None:
        for place, (left, form) in enumerate(lines):
            self.define(left, form, in_full=in_full, joins=place > 0)

    def remark(self, sentence: str, left: sp.Basic, right: sp.Expr, *pieces: Inline) -> None:
        """Say an equation that is too slight for a line of its own. It fills the last {} of the sentence."""
        self.say(sentence, *pieces, equation(left, right))
        self.note((left, right))

    def define(self, left: sp.Basic, *forms: Form, in_full: bool = False, joins: bool = False) -> None:
        """Show a line that ends with its value. ``in_full`` asks for the exact one even if it is a little long."""
        if isinstance(forms[-1], sp.Basic):
            number = ordinary(forms[-1])
            if number.is_Rational and forms[-1] == numbers_apart(number):
                forms = (*forms[:-1], number)
        formula = next(form for form in forms if isinstance(form, sp.Basic))
        self.show(left, *forms, *self.evaluated(formula, in_full=in_full), joins=joins)

    def note(self, *equations: tuple[sp.Basic, sp.Basic]) -> None:
        """Record equations without showing them, as when a table shows their values."""
        sides = list(dict.fromkeys((ordinary(left), ordinary(right)) for left, right in equations))
        for left, right in sides:
            record_definition(self._written.formulas, left, right)
        self._draft.equations += tuple(equation(left, right) for left, right in sides if left != right)

    def table(self, header: Sequence[str | sp.Basic], rows: Iterable[Sequence[Inline]]) -> None:
        self._add_formulas(Table(tuple(header), tuple(map(tuple, rows))).without_empty_columns())

    def claim(self, *identities: Identity) -> None:
        self._draft.claims += identities

    def cite(self, *lefts: sp.Basic) -> str:
        """Return the numbers of the lines that first gave these. One given in a sentence is cited by its sources."""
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
        """Return the opening of a sentence that rests on these labels."""
        cited = self.cite(*lefts)
        return f"By {cited}," if cited else "Then"

    @property
    def last_number(self) -> int:
        return self._written.last_number

    @property
    def last_block(self) -> Block | None:
        """The end of the step in hand, if it has begun."""
        return self._draft.blocks[-1] if self._draft.blocks else None

    def number_of(self, left: sp.Basic) -> int:
        return self._written.numbers[left]

    def latest_line(self, left: sp.Basic) -> Display:
        return self._written.lines[left]

    def is_known(self, value: At) -> bool:
        """Return whether a label at some argument has a value, of its own or from the label's formula."""
        return self.is_defined(value) or self.is_defined(value.args[0])

    def is_defined(self, left: sp.Basic) -> bool:
        return left in self._written.formulas

    def definition(self, left: sp.Basic) -> sp.Basic:
        return self._written.formulas[left]

    def has_shown(self, left: sp.Basic) -> bool:
        return left in self._written.numbers


def _pieces_of(text: str) -> Iterator[Inline]:
    """Cut a sentence into its words, its short formulas and its citations."""
    for place, part in enumerate(re.split(r"(?<![\w)\]])\((\d+)\)", text)):
        yield from [Cited(int(part))] if place % 2 else prose(part)


def slots(count: int) -> str:
    """Return the places in a sentence for a list of formulas, as in "{}, {} and {}"."""
    return "".join(map(str, with_and(["{}"] * count)))


def matrix_times(rows: Sequence[Sequence[sp.Expr]], unknowns: Sequence[sp.Expr]) -> sp.MatMul:
    return sp.MatMul(sp.ImmutableMatrix(rows), sp.ImmutableMatrix(unknowns))
