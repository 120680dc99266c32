"""A result as the engines see it: a solved problem, its quantities, and what its kind says of it."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from itertools import chain
from operator import attrgetter
from typing import Any, ClassVar, Generic, Literal, NamedTuple, Self

import sympy as sp

from wiener_sym._errors import ModelError, NotOfThisFilter, WienerError
from wiener_sym._printing.document import Aside, Block, Document, Heading, Paragraph
from wiener_sym._printing.notation import Notation
from wiener_sym._printing.rendering import glossary_of
from wiener_sym._printing.style import Style
from wiener_sym._publishing import public
from wiener_sym._records import Record, Value
from wiener_sym._results.kind import Kind
from wiener_sym._results.quantity import Checked, Quantity
from wiener_sym._results.solved import S
from wiener_sym._results.traits import Shape, Trait
from wiener_sym._summaries.lettering import Lettering
from wiener_sym._summaries.models import Line
from wiener_sym._summaries.parameter_lines import parameter_blocks
from wiener_sym._symbols import Point

_WHERE_EXACT = "Some exact values are too long to print. They are in the result's attributes, and in --format json."


class Stored(NamedTuple):
    """How a result is pickled: as the terms of its problem, from which it is solved again. Both are the format."""

    name: str
    terms_of: Callable[[Any], tuple[object, ...]]
    solve: Callable[..., Any]

    @classmethod
    def of(cls, name: str, attributes: str, solve: Callable[..., Any]) -> Self:
        return cls(name, attrgetter(*attributes.split()), solve)


@public
@dataclass(frozen=True, eq=False, repr=False)
class Declared(Generic[S]):
    """A kind's class declares its quantities, sets the class variables, and gives ``_title`` and ``_givens``.

    It may override the other methods of the last group too.
    """

    _kind: ClassVar[Kind]
    _stored: ClassVar[Stored]
    _declared: ClassVar[dict[str, Quantity[Any, Any]]] = {}
    # The names of the quantities of every kind.
    _all_names: ClassVar[set[str]] = set()

    _solved: S

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        # A kind may keep some of its declarations in base classes, whose quantities follow its own.
        members = (pair for base in cls.__mro__ for pair in vars(base).items())
        cls._declared = {name: member for name, member in members if isinstance(member, Quantity)}
        cls._all_names.update(cls._declared)

    def _quantities(self) -> dict[str, Quantity[S, Any]]:
        """Give those that this result has, in the order of their declarations."""
        return {name: each for name, each in self._declared.items() if each.refusal(self._solved) is None}

    def _usual(self, show: Collection[str] = ()) -> dict[str, Quantity[S, Any]]:
        """Give those that JSON and ``verify`` have without being asked, and those that ``show`` names."""
        return {
            name: each
            for name, each in self._declared.items()
            if name in show or not each.has(Trait.ON_REQUEST) or each.is_printed(self._solved)
            if each.refusal(self._solved) is None
        }

    def _named(self, show: str | Iterable[str]) -> tuple[str, ...]:
        """Give the quantities that a user names, in a list or with commas. "all" stands for all that there are."""
        texts = [show] if isinstance(show, str) or not isinstance(show, Iterable) else show
        names = [name for text in texts for name in str(text).replace(",", " ").split()]
        found = (self._quantities() if name == "all" else [self._quantity(name, "show").name] for name in names)
        return tuple(dict.fromkeys(chain.from_iterable(found)))

    def _quantity(self, name: str, use: Literal["check", "show"]) -> Quantity[S, Any]:
        declared = self._declared.get(name)
        if declared is not None and declared.refusal(self._solved) is None:
            return declared
        valid = self._quantities()
        choices = f"This result {'takes answers for' if use == 'check' else 'has'} {', '.join(valid)}."
        meant = next((own.name for own in valid.values() if name in own.aliases), None)
        if declared is not None or (meant is None and name in self._all_names):
            reason = "" if declared is None else f"{declared.refusal(self._solved)} "
            raise ModelError(f"There is no {name} to {use} here. {reason}{choices}")
        by_small_letters = {own.lower(): own for own in valid}
        (nearest,) = get_close_matches((meant or name[:60]).lower(), list(by_small_letters), n=1, cutoff=0)
        raise ModelError(f"'{name[:60]}' is not a quantity. The nearest is '{by_small_letters[nearest]}'. {choices}")

    def _as_listed(self, quantity: Quantity[S, Any]) -> Value:
        """Give the value with a tuple for the channels if they came as a list."""
        if refusal := quantity.refusal(self._solved):
            raise NotOfThisFilter(refusal)
        return quantity.whole(self._solved) if self._has_listed_channels() else quantity.of(self._solved)

    def _written_out(self, quantity: Quantity[S, Any]) -> Value:
        """Give the value as the attribute has it, with long rational numbers in the place of their names."""
        is_as_it_stands = quantity.has(Trait.WITHOUT_TAPS) or quantity.refusal(self._solved)
        return (self if is_as_it_stands else self._in_full())._as_listed(quantity)

    def _in_notation(self, asked: Mapping[str, str]) -> Self:
        """Give the same result, to be printed with these names for some roles."""
        for role, name in asked.items():
            if name in {*self._letters(), self._solved.time.variable.name}:
                raise ModelError(f"The notation has {name} for {role}, but the problem has its own {name}. Rename one.")
        twin = type(self)(self._solved)
        vars(twin)["_asked"] = asked
        return twin if asked else self

    def _letters(self) -> set[str]:
        """Give the names of the user's processes and parameters."""
        return {*self._processes(), *map(str, self._solved.parameters)}

    def _style(self, taken: Iterable[str] = ()) -> Style:
        """``taken`` are the letters of the other results in the document."""
        solved = self._solved
        wishes = vars(self).get("_asked", {}), solved.solved_under.typed_notation
        return Style.of(solved.solved_under, Notation.settled(wishes, {*self._letters(), *taken}, solved.time))

    def _restored(self, value: Any) -> Any:
        """Give a value as the user gets it."""
        raise NotImplementedError

    def _style_of_its_page(self) -> Style:
        """Give the style in which named constants have the letters that the printed result gives them."""
        return replace(self._style(), constant_letters=self._constant_letters)

    def _constant_letters(self) -> Mapping[tuple[object, ...], str]:
        # In a result with no letters they are printed as decimals.
        if "_letters_of_constants" not in vars(self):
            vars(self)["_letters_of_constants"] = (
                glossary_of(self._summary()).letters if self._solved.parameters else {}
            )
        return vars(self)["_letters_of_constants"]

    def _summary(self, lettering: Lettering | None = None, show: Sequence[str] = ()) -> Document:
        """Make the printed result, with the quantities in ``show`` added.

        Results that share a document share its ``lettering``.
        """
        solved, conditions = self._solved, self._solved.conditions
        lettering = lettering or Lettering(self._letters())
        style = self._style(lettering.users_letters)
        shown = {q.shown.place or 0: q for q in self._usual().values() if q.is_printed(solved)}
        lines = [*self._given_lines(), *(line for place in sorted(shown) for line in shown[place].lines(solved))]
        missing = []
        for name in show:
            try:
                labels = {label for label, _, _ in lines}
                lines += [line for line in self._declared[name].lines(solved) if line[0] not in labels]
            except WienerError as error:
                missing.append(Paragraph(f"No {name} can be given. {error}"))
        blocks = [*lettering.section(lines, style, conditions, solved.parameters), *missing, *self._remarks()]
        parameters = parameter_blocks(solved.parameters, conditions.stated())
        heading = Heading(self._title(), fresh_names=True)
        return Document((heading, style, *blocks, *parameters, Aside(_WHERE_EXACT)))

    def _claims(self, names: Iterable[str] | None = None) -> dict[str, Any]:
        """Give the values that ``verify`` tests, of the usual quantities or of those with these names."""
        claims, quantities = dict[str, Any](), self._declared
        for name in self._usual() if names is None else names:
            check = quantities[name].check
            if isinstance(check, Checked) and check.when(self._solved):
                try:
                    claims |= {own: quantities[own].whole(self._solved) for own in (name, *check.beside)}
                except WienerError:
                    if not (check.if_found or quantities[name].has(Trait.ON_REQUEST)):
                        raise
        return claims

    def _record(self, claims: dict[str, Any] | None = None) -> Record[Any]:
        claims = self._claims() if claims is None else claims
        as_written = frozenset(name for name in claims if self._declared[name].has(Shape.ROOTS, Trait.DECIBELS))
        checks = {name: self._declared[name].check for name in claims}
        further = {
            name: own.given(self._solved) for name, own in checks.items() if isinstance(own, Checked) and own.given
        }
        return Record(self._givens(), claims, self._solved.time, as_written, further)

    @classmethod
    def _checks_of(cls, record: Record[Any], names: Collection[str] = ()) -> list[Any]:
        """Give the checks of the claims with these names, or of all, in the order in which their kind lists them."""
        declared = (cls._declared[name].check for name in record.claims if not names or name in names)
        named = {name for check in declared if isinstance(check, Checked) for name in check.by}
        checks = cls._kind.load(cls._kind.checks)
        return [checks[name] for name in sorted(named, key=list(checks).index)]

    # What a kind says of its results.

    def _title(self) -> str:
        raise NotImplementedError

    def _givens(self) -> object:
        """State the problem in plain SymPy, for ``verify``."""
        raise NotImplementedError

    def _records(self, claims: dict[str, Any], points: list[Point]) -> Iterator[tuple[Record[Any], list[Point]]]:
        """Give each record to verify, with the points that it serves."""
        yield self._record(claims), points

    def _processes(self) -> Iterable[str]:
        """Give the names that the processes have."""
        return ()

    def _methods(self) -> tuple[str, ...]:
        """Give the methods among which its derivation can choose."""
        return ()

    def _given_lines(self) -> Iterable[Line]:
        """Give the lines that open the printed result."""
        return ()

    def _remarks(self) -> Iterable[Block]:
        """Give what follows the lines of the printed result."""
        return ()

    def _introduction(self, stated: dict[sp.Expr, sp.Expr]) -> list[Block]:
        """Pose the problem on a sheet. ``stated`` has the lines that stand above, and gains the new ones."""
        return []

    def _facts(self) -> dict[str, object]:
        """Give what JSON tells of the result beside its quantities."""
        return {"complex": self._solved.is_complex}

    def _passage(self) -> Any:
        """Give the filter that a process passes when this result is given as one, and the conditions for that."""
        raise ModelError(f"A {type(self).__name__} is not one filter. Give the attribute that is meant.")

    def _has_listed_channels(self) -> bool:
        return False

    def _in_full(self) -> Self:
        """Give the result with rational values written out, where named constants stand for long ones."""
        return self

    def _is_long(self) -> bool:
        """Tell whether JSON should leave out the costly quantities."""
        return False

    def _is_worth_writing_out(self) -> bool:
        """Tell whether JSON should give long rational values in full, and not by name."""
        return True
