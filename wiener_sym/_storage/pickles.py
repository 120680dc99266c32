"""What a pickle holds. Each object of the package is stored as the call ``wiener_sym._load(version, kind, terms)``.

The terms are Python's and SymPy's own values, and other stored objects. Nothing that can be worked out is among them:
a result is stored as its problem. The names of kinds and terms are the format, so they stay when the code is renamed.
"""

import copyreg
from collections.abc import Callable, Iterable, Mapping
from operator import attrgetter
from typing import NamedTuple

import sympy as sp

from wiener_sym._algebra.circle.positivity import CircleMinimum
from wiener_sym._algebra.circle.roots import Angle, Modulus, Root
from wiener_sym._algebra.circle.sorting import CircleCoefficient, FactorCoefficient, FactorGain
from wiener_sym._algebra.circle.two_sided import CausalCoefficient, CausalEnergy, Sample
from wiener_sym._algebra.facts.conditions import Conditions, Presumption
from wiener_sym._algebra.facts.signs import Fact
from wiener_sym._algebra.named.constant import Constant, Numbers
from wiener_sym._algebra.named.modes import Amplitude, Phase
from wiener_sym._algebra.named.normal_solution import NormalSolution, Reflection
from wiener_sym._algebra.named.wrappers import Guarded, Held
from wiener_sym._algebra.scalars.field import Scalar, plain_expr
from wiener_sym._algebra.scalars.polynomial import Poly
from wiener_sym._algebra.scalars.rational_function import RationalFunction
from wiener_sym._algebra.scalars.tower import scalar, scalars
from wiener_sym._derivation import identities
from wiener_sym._derivation.step import Step
from wiener_sym._derivation.worked_solution import Derivation
from wiener_sym._errors import (
    DoubtfulModelError,
    LimitError,
    ModelError,
    NotOfThisFilter,
    ParseError,
    UndecidedError,
    UnknownProcess,
    UnsupportedError,
    WienerError,
)
from wiener_sym._interface import careful_formula
from wiener_sym._interface.blocks import CausalSplit, SpectralFactorization, ZTransform
from wiener_sym._interface.description import Description
from wiener_sym._interface.model import Model
from wiener_sym._interface.problem import WienerProblem
from wiener_sym._interface.process import Process
from wiener_sym._interface.wiener_filter import WienerFilter
from wiener_sym._printing.document import Approximately, Table
from wiener_sym._printing.exact_text import PrintedTogether
from wiener_sym._printing.labels import Annulus, Label
from wiener_sym._printing.long_numbers import LongRational
from wiener_sym._publishing import PACKAGE
from wiener_sym._records import Roc
from wiener_sym._reporting import CheckReport, CheckRow, Verdict, VerificationReport, VerificationRow
from wiener_sym._theory.filters.problem import Problem
from wiener_sym._theory.spectra.correlation import Correlation, Sinusoid
from wiener_sym._theory.spectra.factorization import factor_spectrum
from wiener_sym._theory.spectra.mixture import Mixture, Source
from wiener_sym._theory.transforms.split import split
from wiener_sym._threads import locked

FORMAT_VERSION = 2


class Kind(NamedTuple):
    """``terms`` takes an object apart, and ``build`` takes those terms by name."""

    type: type
    terms: Callable[..., dict[str, object]]
    build: Callable[..., object]


@locked
def load(version: int, kind: str, terms: Mapping[str, object]) -> object:
    if version > FORMAT_VERSION or kind not in KINDS:
        raise UnsupportedError("This pickle was written by a later release of wiener_sym. Upgrade to open it.")
    return KINDS[kind].build(**terms)


# Pickles name the loader so, and the package hands it out. This file is then free to move.
load.__module__, load.__qualname__ = PACKAGE, "_load"


def _kind(cls: type, build: Callable[..., object], **getters: str | Callable[..., object]) -> Kind:
    """Each term is read by a function or from an attribute. ``build`` takes the terms in that order."""
    readers = {name: attrgetter(getter) if isinstance(getter, str) else getter for name, getter in getters.items()}
    return Kind(
        cls,
        lambda thing: {name: read(thing) for name, read in readers.items()},
        lambda **terms: build(*(terms[name] for name in readers)),
    )


def _record(cls: type, *attributes: str, **renamed: str) -> Kind:
    """For a class that is built from these attributes, in this order."""
    return _kind(cls, cls, **{attribute.lstrip("_"): attribute for attribute in attributes}, **renamed)


def _formulas(values: Iterable[Scalar] | None) -> tuple[sp.Expr, ...] | None:
    return None if values is None else tuple(map(plain_expr, values))


def _fact(value: sp.Expr, signs: Iterable[int], reason: str, presumed: bool) -> Fact:
    return Fact(scalar(value), frozenset(signs), Presumption(reason) if presumed else reason)


def _filter(problem: Problem, support: str, lags: tuple[int, ...] | None) -> WienerFilter:
    posed = WienerProblem._of(problem)
    return getattr(posed, support)() if lags is None else posed.fir(lags)


def _step(
    title: str,
    reason: str,
    sides: Iterable[tuple[sp.Basic, sp.Basic]],
    claims: tuple[identities.Identity, ...],
    table: Table | None,
) -> Step:
    # SymPy would unpickle an equation that it can see to hold as True.
    return Step(title, reason, tuple(sp.Eq(*pair, evaluate=False) for pair in sides), claims, table)


def _by_arguments(cls: type) -> Kind:
    return _kind(cls, lambda arguments: cls(*arguments), arguments="args")


def _constant(family: type[Constant]) -> Kind:
    return _kind(family, lambda index, rows: family.named(index, *rows), index="index", rows="rows")


def _careful(cls: type) -> Kind:
    return _kind(cls, careful_formula.careful, formula="_plain", may_be_complex="may_be_complex")


def _error(cls: type[Exception]) -> Kind:
    def build(arguments: tuple[object, ...], attributes: dict[str, object]) -> Exception:
        error = cls(*arguments)
        vars(error).update(attributes)
        return error

    return _kind(cls, build, arguments="args", attributes=vars)


KINDS = {
    # Problems, and the results that are solved from them again.
    "process": _record(Process, "_mixture", "_conditions", "_name", "_description"),
    "model": _record(Model, "_processes"),
    "wiener problem": _kind(WienerProblem, WienerProblem._of, problem="_problem"),
    "filter": _kind(
        WienerFilter,
        _filter,
        problem="_solved.problem",
        support="_solved.kind",
        lags=lambda f: getattr(f._solved, "lags", None),
    ),
    "factorization": _kind(
        SpectralFactorization,
        lambda *terms: SpectralFactorization(factor_spectrum(*terms)),
        spectrum="_solved.S",
        conditions="_solved.posed_under",
        model_zeros="_solved.model_zeros",
        name="_solved.name",
        model="_solved.model",
    ),
    "split": _kind(
        CausalSplit,
        lambda *terms: CausalSplit(split(*terms)),
        function="_solved.rational",
        roc="_solved.given_roc",
        conditions="_solved.posed_under",
    ),
    "z-transform": _record(ZTransform, "expr", "roc", "conditions"),
    # What a problem is made of.
    "problem": _record(
        Problem, "observed", "cross", "desired", "conditions", "power_only", "desired_name", "observed_name", "model"
    ),
    "mixture": _record(Mixture, "terms", "horizon"),
    "source": _record(Source, "autocorrelation", "identity", "links"),
    "description": _record(Description, "lines", "inputs", "taken", "origin"),
    "correlation": _kind(
        Correlation,
        lambda rational, sinusoids, formula, horizon, table: Correlation(
            rational, sinusoids, formula, horizon, table and tuple(scalars(table))
        ),
        rational="rational",
        sinusoids="sinusoids",
        formula="other_terms",
        horizon="horizon",
        table=lambda correlation: _formulas(correlation.table),
    ),
    "sinusoid": _kind(
        Sinusoid,
        lambda weight, frequency: Sinusoid(scalar(weight), frequency),
        weight=lambda sinusoid: plain_expr(sinusoid.weight),
        frequency="frequency",
    ),
    "rational function": _record(RationalFunction, "top", "delay", "poles"),
    "polynomial": _kind(Poly, lambda coefficients: Poly(scalars(coefficients)), coefficients=_formulas),
    "conditions": _kind(
        Conditions,
        Conditions,
        facts="facts",
        own_symbols=lambda conditions: tuple(conditions.own_symbols.values()),
        integers="integers",
        given_numbers="given_numbers",
    ),
    "fact": _kind(
        Fact,
        _fact,
        value=lambda fact: plain_expr(fact.value),
        signs="signs",
        reason=lambda fact: str(fact.reason),
        presumed=lambda fact: isinstance(fact.reason, Presumption),
    ),
    # Values.
    "roc": _record(Roc, "inner", "outer"),
    "values": _kind(PrintedTogether, PrintedTogether, values=tuple),
    "long rational": _kind(LongRational, LongRational.from_coprime_ints, numerator="p", denominator="q"),
    "sum": _careful(careful_formula.Add),
    "product": _careful(careful_formula.Mul),
    "power": _careful(careful_formula.Pow),
    "factor coefficient": _constant(FactorCoefficient),
    "circle coefficient": _constant(CircleCoefficient),
    "factor gain": _constant(FactorGain),
    "root": _constant(Root),
    "modulus": _constant(Modulus),
    "angle": _constant(Angle),
    "amplitude": _constant(Amplitude),
    "phase": _constant(Phase),
    "sample": _constant(Sample),
    "causal coefficient": _constant(CausalCoefficient),
    "causal energy": _constant(CausalEnergy),
    "normal solution": _constant(NormalSolution),
    "reflection": _constant(Reflection),
    "circle minimum": _constant(CircleMinimum),
    "guarded": _constant(Guarded),
    "held": _constant(Held),
    "numbers": _kind(Numbers, lambda values: Numbers(*values), values=tuple),
    # Derivations.
    "derivation": _record(Derivation, "title", "steps", "_conditions", "_parameters"),
    "step": _kind(
        Step,
        _step,
        title="title",
        reason="reason",
        equations=lambda step: tuple(equation.args for equation in step.equations),
        identities="_identities",
        table="_table",
    ),
    "table": _record(Table, "header", "rows"),
    "approximately": _record(Approximately, "value"),
    "label": _record(Label, "name", "tex", "how", "unit"),
    "annulus": _by_arguments(Annulus),
    "mirror": _by_arguments(identities.Mirror),
    "from roots": _by_arguments(identities.FromRoots),
    "equal": _record(identities.Equal, "left", "right"),
    "samples": _record(identities.Samples, "function", "values"),
    "transform pair": _record(identities.TransformPair, "sequence", "function", "roc"),
    "one sided": _record(identities.OneSided, "function", "causal", "roc"),
    "region": _record(identities.Region, "roc", "function"),
    "realises": _record(identities.Realises, "output", "transfer"),
    "normal equations": _record(identities.NormalEquations, "lags", "correlations", "taps", "right"),
    "as matrix": _record(identities.AsMatrix, "system"),
    # Reports and errors.
    "verification report": _record(VerificationReport, "rows"),
    "verification row": _record(VerificationRow, "name", "ok", "method", "digits", "detail"),
    "check report": _record(CheckReport, "rows"),
    "check row": _record(CheckRow, "name", "verdict", "hint", "given", "expected"),
    "verdict": _record(Verdict, "value"),
    "wiener error": _error(WienerError),
    "parse error": _error(ParseError),
    "model error": _error(ModelError),
    "undecided error": _error(UndecidedError),
    "unsupported error": _error(UnsupportedError),
    "limit error": _error(LimitError),
    "doubtful model error": _error(DoubtfulModelError),
    "unknown process": _error(UnknownProcess),
    "not of this filter": _error(NotOfThisFilter),
}


def _register(name: str, kind: Kind) -> None:
    copyreg.pickle(kind.type, locked(lambda thing: (load, (FORMAT_VERSION, name, kind.terms(thing)))))


for _name, _each in KINDS.items():
    _register(_name, _each)
