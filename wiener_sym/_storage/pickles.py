"""What a pickle holds. Each object of the package is stored as the call ``wiener_sym._load(version, kind, terms)``.

The terms are Python's and SymPy's own values, and other stored objects. Nothing that can be worked out is among them:
a result is stored as its problem. The name of each kind and the order of its terms are the format.
"""

import copyreg
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from operator import attrgetter
from typing import Any, NamedTuple

import sympy as sp

from wiener_sym import _errors, _kinds
from wiener_sym._algebra.facts.conditions import Conditions, Presumption
from wiener_sym._algebra.facts.signs import Fact
from wiener_sym._algebra.named.constant import Constant, Numbers
from wiener_sym._algebra.named.given_lags import GivenLags
from wiener_sym._algebra.scalars.field import plain_expr
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalar, scalars
from wiener_sym._derivation import identities
from wiener_sym._derivation.step import Step
from wiener_sym._derivation.worked_solution import Derivation
from wiener_sym._interface import careful_formula
from wiener_sym._interface.description import Description
from wiener_sym._interface.result import Result
from wiener_sym._interface.stand_ins import explaining
from wiener_sym._interface.transforms import LaplaceTransform, ZTransform
from wiener_sym._kinds.filter import continuous as continuous_filter
from wiener_sym._kinds.filter.problem import WienerProblem
from wiener_sym._kinds.predictor.result import AnyOrderPredictor
from wiener_sym._kinds.process import continuous as continuous_process
from wiener_sym._kinds.process.model import Model
from wiener_sym._kinds.process.process import Process
from wiener_sym._printing import unworked
from wiener_sym._printing.document import Approximately, Block, Cited, Display, Exactly, Paragraph, Rule, Table
from wiener_sym._printing.labels import Annulus, Band, ComplexLabel, Label, OwnName, prose
from wiener_sym._printing.long_numbers import LongRational
from wiener_sym._printing.notation import Notation
from wiener_sym._publishing import entry_point
from wiener_sym._records import Equation, Roc, Strip
from wiener_sym._reporting import CheckReport, CheckRow, Verdict, VerificationReport, VerificationRow
from wiener_sym._storage import release_2
from wiener_sym._summaries.labels import equation
from wiener_sym._symbols import DISCRETE, TIMES, Time
from wiener_sym._theory.filters.problem import Channel, Problem
from wiener_sym._theory.spectra.correlation import NOTHING, Correlation
from wiener_sym._theory.spectra.mixture import Mixture, Source
from wiener_sym._theory.spectra.model_lines import Definition, Given, Mean, ModelLine, Term
from wiener_sym._theory.spectra.sinusoids import Sinusoid
from wiener_sym._theory.spectra.statistics import Statistics
from wiener_sym._threads import locked

FORMAT_VERSION = 3


class Kind(NamedTuple):
    type: type
    terms_of: Callable[..., tuple[object, ...]]
    build: Callable[..., object]


@entry_point
def load(version: int, kind: str, terms: Iterable[object]) -> object:
    if version > FORMAT_VERSION or kind not in KINDS:
        raise _errors.UnsupportedError("This pickle was written by a later release of wiener_sym. Upgrade to open it.")
    return KINDS[kind].build(*(terms if version == FORMAT_VERSION else release_2.restated(kind, list(terms))))


# Pickles name the loader so, and the package hands it out. This file is then free to move.
load.__module__, load.__qualname__ = _errors.PACKAGE, "_load"


def in_words(class_name: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", class_name).lower()


def _kind(cls: type, attributes: str, build: Callable[..., object] | None = None) -> Kind:
    """The terms are these attributes. Unless ``build`` is given, the class takes them back."""
    return Kind(cls, lambda thing: tuple(attrgetter(name)(thing) for name in attributes.split()), build or cls)


def _with_time(cls: type, place: int) -> Callable[..., object]:
    """Build a class that takes its time by name. The oldest pickles end before that place, and are in discrete time."""

    def build(*terms: object) -> object:
        return cls(*terms[:place], *terms[place + 1 :], time=terms[place] if len(terms) > place else DISCRETE)

    return build


def _result(cls: type[Result[Any]]) -> tuple[str, Kind]:
    name, terms_of, solve = cls._stored
    return name, Kind(cls, lambda result: terms_of(result._solved), lambda *terms: cls(solve(*terms)))


def _problem_terms(problem: Problem) -> tuple[object, ...]:
    """Give the terms of the first channel, and last a list of channels if one was given."""
    first, shown = problem.channels[0], (problem.model, problem.mixtures, problem.means[:2])
    statistics = first.correlations[0], first.cross, problem.desired, problem.conditions, problem.power_only
    return *statistics, problem.desired_name, first.name, *shown, problem.channels if problem.is_listed else ()


def _careful(plain: sp.Expr, *_unread: object) -> sp.Expr:
    """Older pickles have a second term, which says whether the value may be complex."""
    return careful_formula.careful(plain)


def _problem(
    observed: Correlation,
    cross: Correlation,
    desired: Correlation | None,
    conditions: Conditions,
    power_only: bool,
    desired_name: str,
    observed_name: str,
    model: tuple[ModelLine, ...],
    mixtures: tuple[Mixture, ...] = (),
    means: tuple[RationalFunction, RationalFunction] = (NOTHING, NOTHING),
    listed: tuple[Channel, ...] = (),
) -> Problem:
    channels = listed or (Channel(observed_name, (observed,), cross, means[1]),)
    return Problem(channels, desired, conditions, power_only, desired_name, model, mixtures, means[0], bool(listed))


def _correlation_terms(R: Correlation) -> tuple[object, ...]:
    table = R.table and tuple(map(plain_expr, R.table))
    matrix = R.matrix and tuple(tuple(map(plain_expr, row)) for row in R.matrix)
    return R.rational, R.sinusoids, R.other_terms, R.horizon, table, R.as_given, matrix, R.echoes


def _correlation(*terms: Any) -> Correlation:
    stored = Correlation(*terms)
    matrix = stored.matrix and tuple(tuple(scalars(row)) for row in stored.matrix)
    return replace(stored, table=stored.table and tuple(scalars(stored.table)), matrix=matrix)


def _conditions_terms(c: Conditions) -> tuple[object, ...]:
    remembered = c.given_numbers, c.given_decimals, c.has_complex_noise, c.time, c.remarks, c.typed_frequency
    return c.facts, [*c.own_symbols.values()], c.integers, *remembered, c.typed_fractions, c.typed_notation


def _fact_terms(fact: Fact) -> tuple[object, ...]:
    return plain_expr(fact.value), fact.signs, str(fact.reason), isinstance(fact.reason, Presumption)


def _fact(value: sp.Expr, signs: frozenset[int], reason: str, presumed: bool) -> Fact:
    return Fact(scalar(value), signs, Presumption(reason) if presumed else reason)


# An equation is stored as its sides: SymPy would open one that it can see to hold as True.
def _step_terms(step: Step) -> tuple[object, ...]:
    return (
        step.title,
        step.reason,
        [shown.args for shown in step.equations],
        step._identities,
        None,
        step._passage,
        step.is_outline,
    )


def _step(
    title: str,
    reason: str,
    sides: list[Equation],
    claims: tuple[identities.Identity, ...],
    table: Table | None,
    passage: tuple[Block, ...] = (),
    is_outline: bool = False,
) -> Step:
    """A step of release 1.0.0 has no passage, but only its reason, its equations and a table."""
    if not passage:
        passage = (Paragraph(*prose(reason)), *(_old_line(*pair) for pair in sides), *filter(None, [table]))
    return Step(title, reason, tuple(equation(*pair) for pair in sides), claims, passage, is_outline)


def _old_line(left: sp.Expr, right: sp.Expr) -> Display:
    rule = (Rule(Label(*left.how)),) if isinstance(left, Label) and left.how else ()
    return Display(left, (*rule, *Display.of(left, right).forms))


def _node(cls: type) -> Kind:
    return Kind(cls, attrgetter("args"), cls)


def _constants(base: type[Constant]) -> Iterator[tuple[str, Kind]]:
    for family in base.__subclasses__():
        if hasattr(family, "letter"):
            yield in_words(family.__name__), Kind(family, lambda value: (value.index, *value.rows), family.named)
        yield from _constants(family)


def _error(cls: type[Exception]) -> Kind:
    def build(arguments: tuple[object, ...], attributes: dict[str, object]) -> Exception:
        vars(error := cls(*arguments)).update(attributes)
        return error

    return _kind(cls, "args __dict__", build)


KINDS = {
    # Problems, and the results that are solved from them again.
    "process": _kind(Process, "_mixture _conditions _name _description"),
    "model": _kind(Model, "_processes"),
    "wiener problem": _kind(WienerProblem, "_problem", WienerProblem._of),
    **dict(_result(kind.load(kind.result)) for kind in _kinds.KINDS),
    **dict([_result(AnyOrderPredictor)]),
    "ztransform": _kind(ZTransform, "expr roc conditions"),
    "continuous process": _kind(continuous_process.Process, "_mixture _conditions _name _description"),
    "continuous problem": _kind(continuous_filter.WienerProblem, "_problem", continuous_filter.WienerProblem._of),
    "laplace transform": _kind(LaplaceTransform, "expr roc conditions"),
    # What a problem is made of.
    "problem": Kind(Problem, _problem_terms, _problem),
    "channel": _kind(Channel, "name correlations cross mean"),
    "mixture": _kind(Mixture, "terms horizon mean time leads", _with_time(Mixture, 3)),
    "source": _kind(Source, "autocorrelation identity links echo"),
    "statistics": _kind(Statistics, "mixture posed_under name model"),
    "description": _kind(Description, "lines inputs taken origin"),
    "given": _kind(Given, "letter pair formula"),
    "mean": _kind(Mean, "name value"),
    "definition": _kind(Definition, "name terms order scale is_in_transforms"),
    "term": _kind(Term, "source weight lead order"),
    "correlation": Kind(Correlation, _correlation_terms, _correlation),
    "sinusoid": Kind(
        Sinusoid,
        lambda s: (plain_expr(s.weight), s.frequency, s.is_phasor),
        lambda w, *rest: Sinusoid(scalar(w), *rest),
    ),
    "rational function": _kind(RationalFunction, "top delay poles time", _with_time(RationalFunction, 3)),
    "polynomial": Kind(Poly, lambda poly: tuple(map(plain_expr, poly)), lambda *terms: Poly(scalars(terms))),
    "conditions": Kind(Conditions, _conditions_terms, _with_time(Conditions, 6)),
    "fact": Kind(Fact, _fact_terms, _fact),
    # Values.
    "time": _kind(Time, "name", TIMES.__getitem__),
    "roc": _kind(Roc, "inner outer"),
    "strip": _kind(Strip, "left right"),
    "values": Kind(tuple, tuple, lambda *values: explaining(values, None)),
    "long rational": _kind(LongRational, "p q", LongRational.from_coprime_ints),
    "sum": _kind(careful_formula.Add, "_plain", _careful),
    "product": _kind(careful_formula.Mul, "_plain", _careful),
    "power": _kind(careful_formula.Pow, "_plain", _careful),
    "given lags": _node(GivenLags),
    "numbers": Kind(Numbers, tuple, Numbers),
    **dict(_constants(Constant)),
    # Derivations.
    "derivation": _kind(Derivation, "title steps _conditions _parameters _cited _notation"),
    "notation": _kind(Notation, "renamed brackets doubles"),
    "step": Kind(Step, _step_terms, _step),
    "table": _kind(Table, "header rows"),
    "approximately": _kind(Approximately, "value"),
    "exactly": _kind(Exactly, "value"),
    "rule": _kind(Rule, "value"),
    "paragraph": _kind(Paragraph, "pieces lead", lambda pieces, lead: Paragraph(*pieces, lead=lead)),
    "display": _kind(Display, "left forms number joins"),
    **{
        in_words(cls.__name__): _node(cls)
        for cls in (unworked.Terms, unworked.Factors, unworked.Summed, unworked.At, unworked.Log10, unworked.Squared)
    },
    "label": _kind(Label, "name tex how unit"),
    "complex label": _kind(ComplexLabel, "name tex how unit"),
    "own name": _kind(OwnName, "name tex how unit"),
    "cited": _kind(Cited, "number"),
    **{
        in_words(cls.__name__): _node(cls)
        for cls in (unworked.Expected, unworked.CausalPartOf, unworked.Evaluated, unworked.TransformOf)
    },
    "annulus": _node(Annulus),
    "band": _node(Band),
    "integrated": _node(unworked.Integrated),
    "mirror": _node(unworked.Mirror),
    "from roots": _node(identities.FromRoots),
    "equal": _kind(identities.Equal, "left right"),
    "samples": _kind(identities.Samples, "function values"),
    "transform pair": _kind(identities.TransformPair, "sequence function roc"),
    "one sided": _kind(identities.OneSided, "function causal roc"),
    "region": _kind(identities.Region, "roc function"),
    "realises": _kind(identities.Realises, "output transfer inputs"),
    "inside": _kind(identities.Inside, "root"),
    "normal equations": _kind(identities.NormalEquations, "lags correlations taps right"),
    "as matrix": _kind(identities.AsMatrix, "system"),
    # Reports and errors.
    "verification report": _kind(VerificationReport, "rows"),
    "verification row": _kind(VerificationRow, "name ok method digits detail"),
    "check report": _kind(CheckReport, "rows"),
    "check row": _kind(CheckRow, "name verdict hint given expected"),
    "verdict": _kind(Verdict, "value"),
    **{
        in_words(name): _error(cls)
        for name, cls in vars(_errors).items()
        if type(cls) is type and issubclass(cls, ValueError)
    },
}


@locked
def _reduced(kind: str, thing: object) -> tuple[Callable[..., object], tuple[object, ...]]:
    return load, (FORMAT_VERSION, kind, KINDS[kind].terms_of(thing))


for _name, _each in KINDS.items():
    # Only format 2 wrote tuples as a kind of their own.
    if _each.type is not tuple:
        copyreg.pickle(_each.type, partial(_reduced, _name))
