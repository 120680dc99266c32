"""What a result holds: a filter, a predictor, a factorization, a split or the statistics of a process."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TypeVar, cast

from wiener_sym._kinds.predictor.solving import Predictor
from wiener_sym._records import Record, Value
from wiener_sym._symbols import Point
from wiener_sym._theory.filters.attributes import attributes_record
from wiener_sym._theory.filters.causal.branches import has_symbolic_lag
from wiener_sym._theory.filters.solution import Solution
from wiener_sym._theory.spectra.factorization import Factorization
from wiener_sym._theory.spectra.statistics import Statistics
from wiener_sym._theory.transforms.split import Split

Solved = Solution | Predictor | Factorization | Split | Statistics
_Solved = TypeVar("_Solved", bound=Solved)

# These are the same whatever the taps are.
_WITHOUT_TAPS = ("unfiltered_mse", "roc")
PER_CHANNEL = ("transfer", "impulse_response", "taps", "tap", "kalman_gain", "zeros")


def in_full(solved: Solved) -> Solved:
    return solved.in_full if isinstance(solved, Solution | Predictor) else solved


def attribute(solved: Solved, name: str) -> Value:
    """As the user gets it, with rational values written out."""
    return as_listed(solved, name, getattr(solved if name in _WITHOUT_TAPS else in_full(solved), name))


def as_listed(solved: Solved, name: str, value: Value) -> Value:
    """A list of one channel gives a tuple of one value."""
    is_one_of_a_list = isinstance(solved, Solution) and solved.problem.is_listed and solved.problem.has_one_channel
    return (value,) if is_one_of_a_list and name in PER_CHANNEL else value


def at_point(solved: _Solved, point: Point) -> _Solved:
    """Solved again with values that meet its conditions. The point may have other letters too."""
    own = {symbol: point[symbol] for symbol in solved.parameters | solved.conditions.parameters}
    return cast(_Solved, solved.substituted(own, solved.conditions.substituted(own))) if own else solved


def records_at(solved: Solved, points: list[Point]) -> Iterator[tuple[Record, list[Point]]]:
    """Each record to verify, with the points that it serves."""
    if not isinstance(solved, Solution):
        yield solved.record, points
        return
    attributes = attributes_record(solved)
    if not has_symbolic_lag(solved):
        yield replace(solved.record, attributes=attributes), points
        return
    # A symbolic lag gives no H(z), so its formulas are checked against the filter for each point's lag.
    claims = {"offset": solved.offset}
    if solved.problem.desired is not None:
        claims |= {"mse": solved.mse, "unfiltered_mse": solved.unfiltered_mse if solved.has_unfiltered_error else None}
    for point in points:
        record = at_point(solved, point).record
        pairs = zip(record.channels, solved.branches, strict=True)
        channels = tuple(replace(channel, impulse_response=branch.impulse_response) for channel, branch in pairs)
        yield replace(record, channels=channels, attributes=attributes, **claims), [point]
