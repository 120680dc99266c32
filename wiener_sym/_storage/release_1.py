"""The migration of format 1, the pickles of release 1.0.0, which hold private classes with their fields and caches.

Each of those classes has a stand-in here. It restates the old fields as terms of format 2, which the loader then opens.
So this file knows two formats and nothing of today's classes. Caches are dropped.
"""

import re
from collections.abc import Callable, Mapping
from functools import cache
from types import SimpleNamespace

import sympy as sp
from flint import fmpq

from wiener_sym import _public
from wiener_sym._algebra.named.constant import Constant
from wiener_sym._storage.pickles import KINDS, load

Terms = dict[str, object]

_PRESUMED = ("it keeps a root on its side of the unit circle", "these roots are taken to lie on the unit circle")
# The classes whose kind is not simply their name in lower-case words.
_KIND_OF = {
    "WienerFilter": "filter",
    "SpectralFactorization": "factorization",
    "CausalSplit": "split",
    "ZTransform": "z-transform",
    "Line": "sinusoid",
    "_NotOfThisFilter": "not of this filter",
}


class _Worked(SimpleNamespace):
    """What a result had worked out. Only the problem is read from it."""


_WORKED = (
    "CausalSolution",
    "NoncausalSolution",
    "FirSolution",
    "Factorization",
    "Split",
    "TwoSided",
    "Factor",
    "Expansion",
    "Term",
)


def _load(kind: str, **terms: object) -> object:
    return load(2, kind, terms)


def _formula(value: sp.Expr | fmpq | int) -> sp.Expr:
    return sp.Rational(int(value.p), int(value.q)) if isinstance(value, fmpq) else sp.S(value)


def _filter(old: SimpleNamespace) -> Terms:
    support = type(old._solved).__name__.removesuffix("Solution").lower()
    return {"problem": old._solved.problem, "support": support, "lags": getattr(old._solved, "lags", None)}


# For each kind, the terms that are not just the old field of that name.
_RESTATED: dict[str, Callable[[SimpleNamespace], Terms]] = {
    "filter": _filter,
    "factorization": lambda old: (
        vars(old._solved) | {"spectrum": old._solved.function, "model_zeros": old._solved.as_given}
    ),
    "split": lambda old: {
        "function": old._solved.function,
        "roc": old._solved.given_roc,
        "conditions": old._solved.solved_under,
    },
    "correlation": lambda old: {
        "sinusoids": old.lines,
        "formula": old.other,
        "table": old.table and tuple(map(_formula, old.table)),
    },
    "sinusoid": lambda old: {"weight": _formula(old.weight)},
    "fact": lambda old: {"value": _formula(old.value), "presumed": old.reason in _PRESUMED},
    "description": lambda old: {"origin": getattr(old.origin, "hex", old.origin)},
    "step": lambda old: {"equations": [equation.args for equation in old.equations]},
}

# These were stored as a call, and not as fields.
_CALLS: dict[str, Callable[..., object]] = {
    "scalar": lambda formula: formula,
    "Poly": lambda coefficients: _load("polynomial", coefficients=map(_formula, coefficients)),
    "Conditions": lambda facts, symbols, integers: _load(
        "conditions", facts=facts, own_symbols=symbols, integers=integers, given_numbers=()
    ),
    "Numbers": lambda *values: values,
    "Label": lambda name, tex, how, unit: _load("label", name=name, tex=tex, how=how, unit=unit),
    "_LongRational": lambda p, q: _load("long rational", numerator=p, denominator=q),
}


@cache
def stand_in(name: str) -> object:
    """What pickle gets for a name of release 1.0.0."""
    if name in _public.__all__ and name.islower():
        return getattr(_public, name)
    if name in _WORKED:
        return type(name, (_Worked,), {})
    if name in _CALLS:
        return _called(name, _CALLS[name])
    kind = _KIND_OF.get(name) or re.sub(r"(?<=.)(?=[A-Z])", " ", name).lower()
    if kind not in KINDS:
        raise AttributeError(f"Pickles of wiener_sym 1.0.0 hold nothing named {name}.")
    cls = KINDS[kind].type
    if issubclass(cls, Constant):
        return _called(name, lambda index, *rows: _load(kind, index=index, rows=rows))
    # Errors, verdicts and SymPy's nodes are still built from the same arguments.
    return cls if issubclass(cls, Exception | str | sp.Basic) else _with_fields(cls, kind)


def _called(name: str, build: Callable[..., object]) -> type:
    """Pickle insists on a class for some of these."""
    return type(name, (), {"__new__": lambda cls, *arguments: build(*arguments)})


def _with_fields(cls: type, kind: str) -> type:
    """Pickle makes an empty object and hands it the old fields. No later format does, so the class may learn them."""

    def restore(self: object, fields: Mapping[str, object]) -> None:
        if type(self) is cls:
            terms = {name.lstrip("_"): value for name, value in fields.items() if f"_{name}" not in fields}
            terms |= _RESTATED[kind](SimpleNamespace(**fields)) if kind in _RESTATED else {}
            fields = vars(_load(kind, **terms))
        vars(self).update(fields)

    cls.__setstate__ = restore  # type: ignore[attr-defined]
    return cls
