"""Which quantities a result has, and how an answer for each is read."""

import re
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, replace
from difflib import get_close_matches
from enum import Enum, auto

import sympy as sp

from wiener_sym import _reading as reading
from wiener_sym._checking.channel_labels import by_labels
from wiener_sym._checking.left_sides import require_own_indices, stated_power, tap_lags
from wiener_sym._errors import ModelError, ParseError
from wiener_sym._kinds.predictor.solving import Predictor
from wiener_sym._reading import Formula, PrintedDecimal
from wiener_sym._records import CONSTANT, Value
from wiener_sym._symbols import DISCRETE, Time, k, n, t, tau, z
from wiener_sym._theory.filters.fir import FirSolution
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.solved import PER_CHANNEL, Solved
from wiener_sym._theory.spectra.factorization import Factorization
from wiener_sym._theory.spectra.statistics import Statistics
from wiener_sym._theory.transforms.split import Split

Items = tuple[sp.Expr, ...]
# Those of an FIR filter, and None for any other result.
_Lags = Sequence[int] | None


class Shape(Enum):
    NUMBER = auto()
    LIST = auto()
    ROOTS = auto()
    REGION = auto()
    FUNCTION = auto()
    SEQUENCE = auto()


_BOOK_NAMES = {"H": "transfer", "h": "impulse_response", "w": "taps", "mmse": "mse", "J": "mse", "db": "reduction_db"}
_BOOK_NAMES |= {"K": "kalman_gain", "gain": "kalman_gain", "R": "autocorrelation", "S": "spectrum", "psd": "spectrum"}
_MAY_BE_INFINITE = ("unfiltered_mse", "variance")
EQUATIONS = ("difference_equation", "differential_equation")
_INFINITY = re.compile(r"(?i)∞|\b(?:oo|inf|infty|infinity)\b")

SHAPES = {
    **dict.fromkeys(("mse", "unfiltered_mse", "reduction_db", "innovation_variance"), Shape.NUMBER),
    **dict.fromkeys(("kalman_gain", "offset", "mean", "variance"), Shape.NUMBER),
    **dict.fromkeys(("taps", "reflection_coefficients", "coefficients", "errors"), Shape.LIST),
    **dict.fromkeys(("poles", "zeros"), Shape.ROOTS),
    **dict.fromkeys(("transfer", *EQUATIONS, "causal", "anticausal"), Shape.FUNCTION),
    **dict.fromkeys(("plus", "minus", "monic", "error_filter", "spectrum"), Shape.FUNCTION),
    **dict.fromkeys(("impulse_response", "sequence", "autocorrelation"), Shape.SEQUENCE),
    "roc": Shape.REGION,
}
_DECIBELS = re.compile(r"(?<![a-z_])db\s*$", re.IGNORECASE)


@dataclass(frozen=True)
class Answer:
    """A symbol stands for each printed decimal in ``items``. A sequence is in k, and a function of time in tau.

    ``lead`` is the 2 of a difference equation for y(n + 2). ``counts`` says how many items each channel has.
    ``is_row`` tells that a function was given by its taps, and ``has_poles`` that the items decide on stability.
    ``is_squared`` tells that the root of the quantity was given. ``lags`` are those that a list's labels name.
    """

    shape: Shape
    items: Items
    decimals: tuple[PrintedDecimal, ...] = ()
    lead: int = 0
    counts: tuple[int, ...] = ()
    is_row: bool = False
    time: Time = DISCRETE
    has_poles: bool = False
    is_squared: bool = False
    lags: tuple[int, ...] = ()

    @property
    def as_printed(self) -> Items:
        values = {decimal.symbol: decimal.value for decimal in self.decimals}
        return tuple(item.xreplace(values) for item in self.items)

    @property
    def has_terms(self) -> bool:
        """Whether it is a function in continuous time, which is compared term by term."""
        return self.time.is_continuous and self.shape in (Shape.FUNCTION, Shape.SEQUENCE)

    @property
    def letters(self) -> set[sp.Symbol]:
        variables = {Shape.FUNCTION: {self.time.variable}, Shape.SEQUENCE: {self.time.lag}}.get(self.shape, set())
        symbols = set().union(*(item.free_symbols for item in self.items))
        return symbols - variables - {decimal.symbol for decimal in self.decimals}


def time_of(solved: Solved) -> Time:
    return DISCRETE if isinstance(solved, Predictor) else solved.time


def quantities(solved: Solved) -> tuple[str, ...]:
    """The names under which this result takes answers."""
    if isinstance(solved, Factorization):
        return "plus", "minus", "monic", "innovation_variance", "zeros", "poles"
    if isinstance(solved, Split):
        return "causal", "anticausal", "sequence", "roc"
    if isinstance(solved, Statistics):
        return "mean", "variance", "autocorrelation", "spectrum"
    if isinstance(solved, Predictor):
        return "coefficients", "error_filter", "reflection_coefficients", "errors", "mse", "zeros", "offset"
    names = ["transfer", "impulse_response", "poles", "zeros", "roc", "mse", "unfiltered_mse", "reduction_db"]
    if solved.kind != "noncausal":
        names.append(EQUATIONS[solved.time.is_continuous])
    if solved.kind == "fir":
        has_reflections = isinstance(solved, FirSolution) and solved.has_reflections
        names += ["taps", "reflection_coefficients"] if has_reflections else ["taps"]
    return *names, *["kalman_gain"] * (solved.kind == "causal"), "offset"


def require_quantity(solved: Solved, name: str) -> None:
    valid = quantities(solved)
    if name in valid:
        return
    choices = f"This result takes answers for {', '.join(valid)}."
    if name in SHAPES:
        raise ModelError(f"There is no {name} to check here. {choices}")
    meant = _BOOK_NAMES.get(name) if _BOOK_NAMES.get(name) in valid else str(name).lower()
    (nearest,) = get_close_matches(str(meant), valid, n=1, cutoff=0)
    raise ModelError(f"'{name}' is not a quantity. The nearest is '{nearest}'. {choices}")


def compared_value(solved: Solved, name: str) -> Value:
    """An equation is compared by its transfer function."""
    return getattr(solved, "transfer" if name in EQUATIONS else name)


def truth_for(solved: Solved, name: str, answer: Answer) -> Value:
    """An autocorrelation may be answered by its first values."""
    if isinstance(solved, Statistics) and answer.shape is Shape.LIST:
        return solved.at_lags(answer.lags or range(len(answer.items)))
    return compared_value(solved, name)


def items_of(value: Value) -> Items:
    return tuple(item.xreplace({n: k, t: tau}) for item in flattened(value))


def flattened(value: Value) -> Items:
    """The lists of several channels follow each other."""
    return tuple(item for part in value for item in flattened(part)) if isinstance(value, tuple) else (value,)


def read_answer(solved: Solved, name: str, value: object, known: Mapping[str, sp.Expr]) -> Answer:
    """``known`` gives some names their values."""
    if isinstance(solved, Solution) and solved.problem.is_listed and name in (*PER_CHANNEL, *EQUATIONS):
        return _of_channels(solved, name, value, known)
    lags = solved.lags if isinstance(solved, FirSolution) and solved.problem.has_one_channel else None
    return _answer(solved, name, value, known, lags)


def _answer(solved: Solved, name: str, value: object, known: Mapping[str, sp.Expr], lags: _Lags) -> Answer:
    formulas, time = _formulas(solved, name, value, known, lags), time_of(solved)
    power = stated_power(name, tokens := _as_tokens(value, known, time))
    items = tuple(formula.expr**power for formula in formulas)
    if name == "impulse_response" and lags is not None and isinstance(value, list | tuple):
        taps = zip(tap_lags(lags, len(items)), items, strict=True)
        items = (sp.Add(*(tap * sp.KroneckerDelta(k, lag) for lag, tap in taps)),)
    shape = Shape.LIST if name == "autocorrelation" and _is_list(value, known, time) else SHAPES[name]
    decimals = tuple(d for formula in formulas for d in formula.decimals)
    is_row = name == "error_filter" and _is_list(value, known)
    return Answer(
        shape,
        items,
        decimals,
        formulas[0].lead if formulas else 0,
        is_row=is_row,
        time=time,
        has_poles=name in ("poles", "roc"),
        is_squared=power == 2,
        lags=tuple(reading.indexed_items(tokens) or ()) if shape is not SHAPES[name] else (),
    )


def _of_channels(solved: Solution, name: str, value: object, known: Mapping[str, sp.Expr]) -> Answer:
    """From a list with an answer for each. Taps may also be one long list, and a filter one equation."""
    names, tokens = solved.problem.observed_names, _as_tokens(value, known, solved.time)
    lags: Sequence[_Lags] = solved.support.lags if solved.support else [None] * len(names)
    if solved.time.is_continuous and reading.is_equation(tokens):
        return _answer(solved, name, value, known, None)
    if name == "difference_equation" and names[1:]:
        row = _inputs(solved, tokens)
        decimals = tuple(dict.fromkeys(d for formula in row.values() for d in formula.decimals))
        return Answer(Shape.FUNCTION, tuple(row[x].expr if x in row else sp.S.Zero for x in names), decimals)
    if names[1:]:
        value = tokens = by_labels(tokens, names, is_list=SHAPES[name] is Shape.LIST)
    listed = reading.channel_items(tokens)
    is_flat = SHAPES[name] in (Shape.LIST, Shape.ROOTS) and all(reading.listed_items(x) is None for x in listed or ())
    if not names[1:] and (is_flat or listed is None or len(listed) != 1):
        return _answer(solved, name, value, known, lags[0])
    if is_flat and name == "taps":
        return _answer(solved, name, value, known, None)
    if listed is None or len(listed) != len(names):
        raise ParseError(f"Give a list with an answer for each of the channels {', '.join(names)}.")
    answers = [_answer(solved, name, item, known, own) for item, own in zip(listed, lags, strict=True)]
    counts = tuple(len(answer.items) for answer in answers)
    items = tuple(item for answer in answers for item in answer.items)
    decimals = tuple(d for answer in answers for d in answer.decimals)
    return Answer(SHAPES[name], items, decimals, counts=counts, time=solved.time)


def _inputs(solved: Solution, equation: object) -> dict[str, Formula]:
    names = solved.problem.observed_names
    row = dict(reading.solve_equation(equation, frozenset(names), keep_decimals=True)[1])
    if stray := sorted(row.keys() - {*names, CONSTANT}):
        raise ParseError(f"{stray[0]} is not a channel. The channels are {', '.join(names)}.")
    return row


def read_offset(solved: Solution, value: object, known: Mapping[str, sp.Expr]) -> Answer:
    """What the constant term of an equation builds up to."""
    if solved.problem.has_one_channel:
        formula = _transfer(solved, value, known, solved.support.lags[0] if solved.support else None)
    else:
        formula = _inputs(solved, _as_tokens(value, known)).get(CONSTANT, Formula(sp.S.Zero))
        formula = replace(formula, constant=formula.expr)
    offset = formula.constant.xreplace({solved.time.variable: solved.write(solved.problem.domain.steady)})
    return Answer(Shape.NUMBER, (offset,), tuple(d for d in formula.decimals if offset.has(d.symbol)), time=solved.time)


def _is_list(value: object, known: Mapping[str, sp.Expr], time: Time = DISCRETE) -> bool:
    return not time.is_continuous and reading.is_list_of_lags(_as_tokens(value, known))


def _as_tokens(value: object, known: Mapping[str, sp.Expr], time: Time = DISCRETE) -> object:
    if isinstance(value, list | tuple):
        return [_as_tokens(item, known, time) for item in value]
    text = reading.tokenized(value, known, time=time)
    if time.is_continuous:
        return text
    return reading.by_time_of_data(text)[0] if isinstance(text, reading.Text) else value


def _transfer(solved: Solved, value: object, known: Mapping[str, sp.Expr], lags: _Lags) -> Formula:
    tokens = _as_tokens(value, known, time := time_of(solved))
    formula = reading.read_transfer(tokens, keep_decimals=True, with_constant=isinstance(solved, Solution), time=time)
    if lags and isinstance(value, str) and tokens != reading.tokenized(value, known):
        # In s[n|n-1] = h x[n-1], the latest datum is as old as the filter's first lag.
        return replace(formula, expr=formula.expr / z ** lags[0])
    return formula


def _formulas(
    solved: Solved, name: str, value: object, known: Mapping[str, sp.Expr], lags: _Lags
) -> tuple[Formula, ...]:
    time = time_of(solved)
    may_be_infinite = name in _MAY_BE_INFINITE or (name == "mse" and time.is_continuous)
    if name == "reduction_db" or (may_be_infinite and _INFINITY.search(str(value))):
        # The reader allows infinity at the edge of a region.
        bare = _DECIBELS.sub("", value) if isinstance(value, str) else value
        edge = _as_tokens(bare, known, time)
        edge = edge.unlabelled() if time.is_continuous and isinstance(edge, reading.Text) else edge
        return reading.read_roc((0, edge), keep_decimals=True, time=time)[1:]
    texts = value if isinstance(value, list | tuple) else [value]
    if any(isinstance(text, str) and _DECIBELS.search(text) for text in texts):
        raise ParseError("Only reduction_db is in dB. Give the plain value.")
    if name == "spectrum":
        return (reading.read_rational(_as_tokens(value, known, time), keep_decimals=True, time=time),)
    if SHAPES[name] is Shape.FUNCTION:
        return (_transfer(solved, value, known, lags),)
    is_list = name == "autocorrelation" and _is_list(value, known, time)
    value = _as_tokens(list(value) if isinstance(value, Set) and SHAPES[name] is Shape.ROOTS else value, known, time)
    match SHAPES[name]:
        case Shape.REGION:
            return reading.read_roc(value, keep_decimals=True, time=time)
        case Shape.SEQUENCE if not (is_list or (lags is not None and isinstance(value, list))):
            return (reading.read_sequence(value, keep_decimals=True, time=time),)
        case Shape.NUMBER:
            return (reading.read_scalar(value, keep_decimals=True, time=time),)
    is_in_order = SHAPES[name] is not Shape.ROOTS and (lags is not None or isinstance(solved, Predictor | Statistics))
    if is_in_order and (indexed := reading.indexed_items(value)) is not None:
        require_own_indices(name, list(indexed), value, lags, solved.order if isinstance(solved, Predictor) else 0)
        value = list(indexed.values())
    listed = reading.read_list(value, keep_decimals=True, time=time)
    return (reading.read_scalar(value, keep_decimals=True, time=time),) if listed is None else listed
