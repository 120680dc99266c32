"""The page that working is written on. It numbers the equations, and knows what each letter stands for."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import sympy as sp

from wiener_sym._algebra.facts.conditions import Conditions
from wiener_sym._derivation.identities import Identity
from wiener_sym._derivation.models import Model
from wiener_sym._derivation.page.values import CannotWork, Values, letters_in
from wiener_sym._derivation.step import Step
from wiener_sym._derivation.valuation import Formulas, record_definition
from wiener_sym._errors import WienerError, WorkingDisagrees
from wiener_sym._printing.document import Approximately, Block, Display, Exactly, Form, Inline, Paragraph, Rule, Table
from wiener_sym._printing.labels import prose
from wiener_sym._printing.notation import At, kept, plain
from wiener_sym._printing.rendering import sentence_text
from wiener_sym._summaries.alphabet import Alphabet
from wiener_sym._summaries.labels import equation
from wiener_sym._symbols import Time

T = TypeVar("T")


@dataclass(frozen=True)
class _Draft:
    title: str
    blocks: tuple[Block, ...] = ()
    equations: tuple[sp.Eq, ...] = ()
    claims: tuple[Identity, ...] = ()
    is_outline: bool = False


@dataclass
class _Written:
    """All that an attempt must undo."""

    alphabet: Alphabet
    drafts: list[_Draft] = field(default_factory=list)
    formulas: Formulas = field(default_factory=dict)
    numbers: dict[sp.Basic, int] = field(default_factory=dict)
    memory: dict[Hashable, Any] = field(default_factory=dict)
    last_number: int = 0
    is_outline_due: bool = False

    def copy(self) -> _Written:
        tables = (self.drafts.copy(), self.formulas.copy(), self.numbers.copy(), self.memory.copy())
        return _Written(self.alphabet.copy(), *tables, self.last_number, self.is_outline_due)


class Page(Values):
    """One page serves all the parts of a sheet. ``names`` are the user's, which no letter may take."""

    def __init__(self, names: Iterable[str], time: Time, *, is_complex: bool = False) -> None:
        self.time, self.is_complex = time, is_complex
        # While the filter for a sum of channels is worked out, its answer goes here and not on the page.
        self.inner_answer: dict[sp.Basic, sp.Expr] | None = None
        variables = map(str, time.variables) if time.is_continuous else ()
        self._written = _Written(
            Alphabet([*names, *variables], is_complex=is_complex, has_primes=not time.is_continuous)
        )
        self._own: set[sp.Basic] = set()
        self.model = Model(time)

    def begin_part(self, conditions: Conditions, parameters: set[sp.Symbol]) -> Formulas:
        """Gives the definitions that the new part may cite."""
        done = self._written
        for table in (done.formulas, done.numbers):
            for left in [left for left in table if (left.args[0] if isinstance(left, At) else left) in self._own]:
                del table[left]
        done.drafts, self._own = [], set()
        self._take_conditions(conditions, parameters)
        self._take_definitions(done.formulas)
        return dict(done.formulas)

    def number_from(self, last_number: int) -> None:
        """The pages of one sheet share nothing but the numbering."""
        self._written.last_number = last_number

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
        return Step(draft.title, reason, tuple(equations), draft.claims, None, draft.blocks, draft.is_outline)

    def attempt(self, work: Callable[[], T]) -> T | None:
        """None, with the page as it was, if the work cannot be done. The solver's value must then stand in."""
        if (found := self.attempt_aside(work)) is None:
            self.begin_outline()
        return found

    def begin_outline(self) -> None:
        """The next formula or table is the solver's, and has no working."""
        self._written.is_outline_due = True

    def require_agreement(self, worked: sp.Expr, solved: sp.Expr) -> None:
        if not self.agree(worked, solved):
            raise WorkingDisagrees(
                f'The working in the step "{self._written.drafts[-1].title}" does not arrive at the solver\'s value. '
                "This is a fault in wiener_sym, so please report it. The result's verify() tests the value itself."
            )

    def attempt_aside(self, work: Callable[[], T]) -> T | None:
        """As ``attempt``, for working that can be left out."""
        if self.has_huge_numbers:
            return None
        before = self._written.copy()
        try:
            return work()
        except WorkingDisagrees:
            raise
        except (CannotWork, WienerError):
            self._written = before
            self._take_definitions(before.formulas)
            return None

    @property
    def alphabet(self) -> Alphabet:
        return self._written.alphabet

    @property
    def memory(self) -> dict[Hashable, Any]:
        """What has been worked out on this page, so that nothing is worked twice."""
        return self._written.memory

    def step(self, title: str) -> None:
        self._written.is_outline_due = False
        self._written.drafts.append(_Draft(title))

    def _add(self, part: str, *items: object) -> None:
        draft = self._written.drafts[-1]
        longer: dict[str, Any] = {part: (*getattr(draft, part), *items)}
        if self._written.is_outline_due and any(isinstance(item, Display | Table) for item in items):
            longer["is_outline"], self._written.is_outline_due = True, False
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

    def say_pieces(self, *pieces: Inline) -> None:
        self.say("{}" * len(pieces), *pieces)

    @property
    def is_in_paragraph(self) -> bool:
        blocks = self._written.drafts[-1].blocks
        return bool(blocks) and isinstance(blocks[-1], Paragraph)

    def open_paragraph(self, sentence: str) -> None:
        """Leads into a formula, if nothing else does. Formulas in a row share one such sentence."""
        words = [block for block in self._written.drafts[-1].blocks if not isinstance(block, Display)]
        if not self.is_in_paragraph and words[-1:] != [Paragraph(sentence)]:
            self.say(sentence)

    def say_once(self, sentence: str, *pieces: Inline) -> None:
        """A rule, which a page gives only where it first uses it."""
        if sentence not in self.memory:
            self.memory[sentence] = True
            self.say(sentence, *pieces)

    def show(self, left: sp.Basic, *forms: Form, joins: bool = False) -> None:
        """A numbered line. Each of its exact forms is an equation of the step."""
        self.note(*((left, _exact_part(form)) for form in forms if not isinstance(form, Approximately | Rule)))
        if not self._written.drafts[-1].blocks:
            # The sentence that would open the step was said in an earlier part.
            self.say("As before,")
        blocks = self._written.drafts[-1].blocks
        joins = joins and isinstance(blocks[-1], Display)
        self._written.last_number += not joins
        number = self._written.last_number
        self._written.numbers.setdefault(left.base if left.is_Pow else left, number)
        self._add("blocks", Display(left, forms, number, joins))

    def remark(self, sentence: str, left: sp.Basic, right: sp.Expr, *pieces: Inline) -> None:
        """An equation too slight for a line of its own. It is the last {} of the sentence."""
        self.say(sentence, *pieces, equation(left, right))
        self.note((left, right))

    def define(self, left: sp.Basic, *forms: Form, in_full: bool = False, joins: bool = False) -> None:
        """A line that ends with the value. ``in_full`` asks for the exact one even if it is a little long."""
        formula = next(form for form in forms if isinstance(form, sp.Basic))
        if self.time.is_continuous and forms == (kept(plain(formula)),) and plain(formula).is_Rational:
            forms = (plain(formula),)
        self.show(left, *forms, *self.evaluated(formula, in_full=in_full), joins=joins)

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


def _exact_part(form: sp.Basic | Exactly) -> sp.Basic:
    return form.value if isinstance(form, Exactly) else form
