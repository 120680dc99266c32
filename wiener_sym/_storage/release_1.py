"""The migration of format 1, the pickles of release 1.0.0, which hold private classes with their fields and caches.

Each of those classes has a stand-in here. It restates the old fields as the terms of format 2, which the loader opens.
Caches are dropped. This file knows the two formats, and nothing of how today's classes are built.
"""

from collections.abc import Callable, Iterable
from functools import cache
from operator import attrgetter
from types import SimpleNamespace

import sympy as sp
from flint import fmpq

from wiener_sym import _public
from wiener_sym._storage.pickles import KINDS, in_words, load

Terms = Iterable[object]

_PRESUMED = ("it keeps a root on its side of the unit circle", "these roots are taken to lie on the unit circle")

# What results had worked out. Only the problem is read from these.
_WORKED = "CausalSolution NoncausalSolution FirSolution Factorization Split TwoSided Factor Expansion Term"

_RENAMED = {"Line": "sinusoid", "Poly": "polynomial"}


def _formula(value: sp.Expr | fmpq | int) -> sp.Expr:
    return sp.Rational(int(value.p), int(value.q)) if isinstance(value, fmpq) else sp.S(value)


def _fields(names: str) -> Callable[[SimpleNamespace], Terms]:
    return lambda old: [attrgetter(name)(old) for name in names.split()]


def _filter(old: SimpleNamespace) -> Terms:
    kind = type(old._solved).__name__.removesuffix("Solution").lower()
    return old._solved.problem, kind, getattr(old._solved, "lags", None)


_STORED_AS_FIELDS: dict[str, Callable[[SimpleNamespace], Terms]] = {
    "Process": _fields("_mixture _conditions _name _description"),
    "Model": _fields("_processes"),
    "WienerProblem": _fields("_problem"),
    "WienerFilter": _filter,
    "SpectralFactorization": lambda old: _fields("function conditions as_given name model")(old._solved),
    "CausalSplit": lambda old: _fields("function given_roc solved_under")(old._solved),
    "ZTransform": _fields("expr roc conditions"),
    "Problem": _fields("observed cross desired conditions power_only desired_name observed_name model"),
    "Mixture": _fields("terms horizon"),
    "Source": _fields("autocorrelation identity links"),
    "Description": lambda old: (old.lines, old.inputs, old.taken, getattr(old.origin, "hex", old.origin)),
    "Correlation": lambda old: (
        old.rational,
        old.lines,
        old.other,
        old.horizon,
        old.table and [*map(_formula, old.table)],
    ),
    "Line": lambda old: (_formula(old.weight), old.frequency),
    "RationalFunction": _fields("top delay poles"),
    "Fact": lambda old: (_formula(old.value), old.signs, old.reason, old.reason in _PRESUMED),
    "Derivation": _fields("title steps _conditions _parameters"),
    "Step": lambda old: (old.title, old.reason, [shown.args for shown in old.equations], old._identities, old._table),
    "Table": _fields("header rows"),
    "Approximately": _fields("value"),
    "Equal": _fields("left right"),
    "Samples": _fields("function values"),
    "TransformPair": _fields("sequence function roc"),
    "OneSided": _fields("function causal roc"),
    "Region": _fields("roc function"),
    "Realises": _fields("output transfer"),
    "NormalEquations": _fields("lags correlations taps right"),
    "AsMatrix": _fields("system"),
    "VerificationReport": _fields("rows"),
    "VerificationRow": _fields("name ok method digits detail"),
    "CheckReport": _fields("rows"),
    "CheckRow": _fields("name verdict hint given expected"),
}

# The other classes were stored as a call. Except for these, its arguments are the terms.
_STORED_AS_CALLS: dict[str, Callable[..., Terms]] = {
    "Poly": lambda coefficients: map(_formula, coefficients),
    "Conditions": lambda facts, own_symbols, integers: (facts, own_symbols, integers, ()),
    **dict.fromkeys(("UnknownProcess", "DoubtfulModelError", "_NotOfThisFilter"), lambda *arguments: (arguments, {})),
}


@cache
def stand_in(name: str) -> object:
    """What pickle gets for a name of release 1.0.0."""
    kind = _RENAMED.get(name) or in_words(name.lstrip("_"))
    if name in _STORED_AS_FIELDS:
        return _taught_old_fields(kind, _STORED_AS_FIELDS[name])
    if name in _public.__all__:
        return getattr(_public, name)
    if name in _WORKED.split():
        return type(name, (SimpleNamespace,), {})
    if name == "scalar":
        return sp.S
    if kind not in KINDS:
        raise AttributeError(f"Pickles of wiener_sym 1.0.0 hold nothing named {name}.")
    restated = _STORED_AS_CALLS.get(name, lambda *arguments: arguments)
    # Pickle insists on a class for most calls.
    return type(name, (), {"__new__": lambda cls, *arguments: load(2, kind, restated(*arguments))})


def _taught_old_fields(kind: str, restated: Callable[[SimpleNamespace], Terms]) -> type:
    """Pickle makes an empty object and then hands it the fields. No later format does, so that step is ours."""
    cls = KINDS[kind].type

    def restore(self: object, fields: dict[str, object]) -> None:
        # A user's subclass has fields of its own, and keeps them all.
        vars(self).update(vars(load(2, kind, restated(SimpleNamespace(**fields)))) if type(self) is cls else fields)

    cls.__setstate__ = restore  # type: ignore[attr-defined]
    return cls
