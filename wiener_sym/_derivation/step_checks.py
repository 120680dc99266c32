"""Checks each step of a derivation against the values that it shows.

The first equation for a letter defines it, and every later one is a claim. So the very formulas that are printed are
checked, and the last claims tie them to the solver's result.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import sympy as sp
from sympy.core.function import AppliedUndef

from wiener_sym._algebra.named.forms import in_few_square_roots, size
from wiener_sym._algebra.scalars.field import within_budget
from wiener_sym._derivation import identities, measures
from wiener_sym._derivation.identities import Equal, Identity, NormalEquations, OneSided, Region, Samples, TransformPair
from wiener_sym._derivation.signals import gain_of, name_of, signals_in
from wiener_sym._derivation.step import Step
from wiener_sym._derivation.valuation import Formulas, TooLong, Valuation, record_definition
from wiener_sym._effort import within_work
from wiener_sym._errors import WienerError
from wiener_sym._printing.labels import Label
from wiener_sym._progress import announce
from wiener_sym._reporting import VerificationReport, VerificationRow
from wiener_sym._symbols import Point, Time
from wiener_sym._theory.transforms.equality import vanishes

# Beyond this many different roots, or this size, a proof costs more than it is worth.
_MAX_ROOTS, _MAX_SIZE = 2, 3000
_MAX_TERMS, _MAX_WORK = 200, 300_000


def verify_steps(steps: Sequence[Step], cited: Formulas, points: list[Point], time: Time) -> VerificationReport:
    """``cited`` are the definitions that earlier parts of a sheet have made."""
    checker = _Checker(dict(cited), points, time)
    claims = [[*checker.read(step), *step._identities] for step in steps]
    numbered = enumerate(zip(steps, claims, strict=True), 1)
    return VerificationReport(tuple(checker.row(number, step, own) for number, (step, own) in numbered if own))


class _Checker:
    def __init__(self, formulas: Formulas, points: list[Point], time: Time) -> None:
        self._formulas, self._time = formulas, time
        self._spelled_out = Valuation(formulas, None, time)
        self._at_points = [Valuation(formulas, point, time) for point in points]

    def read(self, step: Step) -> Iterator[Equal]:
        """An equation that does not define its left side claims that its two sides are equal."""
        for left, right in (shown.args for shown in step.equations):
            if isinstance(left, sp.MatMul):
                matrix, unknowns = left.args
                for row, side in zip(matrix.tolist(), right, strict=True):
                    yield Equal(sp.Add(*(a * b for a, b in zip(row, unknowns, strict=True))), side)
            elif not record_definition(self._formulas, left, right):
                yield Equal(left, right)

    def row(self, number: int, step: Step, claims: list[Identity]) -> VerificationRow:
        announce(f"Checking step {number}")
        name = f"{number}. {step.title}"
        try:
            measured = [digits for claim in claims if (digits := self._check(claim)) is not None]
        except (WienerError, ArithmeticError, TypeError, TooLong) as error:
            return VerificationRow(name, False, "numerical", 0, f"could not be evaluated: {error}")
        if not measured:
            return VerificationRow(name, True, "proof")
        return VerificationRow(name, min(measured) >= measures.DIGITS_NEEDED, "numerical", min(measured))

    def _check(self, identity: Identity) -> int | None:
        """Return the digits of agreement, or None for a proof."""
        if isinstance(identity, Equal):
            # A line of a model is in terms of other processes, which have no value.
            is_signal = isinstance(identity.left, AppliedUndef | sp.Derivative)
            left = self._formulas[identity.left] if is_signal else identity.left
            if self._formulas.get(left) == identity.right or left == identity.right:
                return None
            return 0 if is_signal else self._equal(left, identity.right)
        if isinstance(identity, identities.Realises):
            return self._realises(identity)
        if isinstance(identity, identities.AsMatrix | NormalEquations):
            system = identity if isinstance(identity, NormalEquations) else identity.system
            labels = [*(label for _, label in system.correlations), *system.taps, *system.right]
            return measures.normal_equations(system.lags, [list(map(value, labels)) for value in self._at_points])
        if isinstance(identity, identities.Inside):
            return min((measures.inside(value(identity.root), self._time) for value in self._at_points), default=0)
        return min((_measured(identity, value) for value in self._at_points), default=0)

    def _realises(self, identity: identities.Realises) -> int | None:
        recursion, inputs = self._formulas[identity.output], dict(identity.inputs)
        transfers = {name_of(identity.output): identity.transfer} | inputs
        signals = {
            signal: gain_of(signal, self._time) * transfers.get(name_of(signal), 1)
            for signal in (identity.output, *signals_in(recursion))
            if not isinstance(signal, Label)
        }
        linear = sp.Add(*(term for term in sp.Add.make_args(recursion) if term.has(AppliedUndef)))
        return self._equal(signals[identity.output], linear.xreplace(signals))

    def _equal(self, left: sp.Expr, right: sp.Expr) -> int | None:
        if left == right:
            return None
        with suppress(TooLong):
            sides = self._spelled_out(left), self._spelled_out(right)
            if sides[0] == sides[1] or _is_proved_zero(sides[0] - sides[1]):
                return None
        return min((measures.equal(value(left), value(right), self._time) for value in self._at_points), default=0)


def _measured(identity: Samples | TransformPair | OneSided | Region, value: Valuation) -> int:
    function, time = value(identity.function), value.time
    if isinstance(identity, Samples):
        return measures.given_samples({lag: value(label) for lag, label in identity.values}, function, time)
    if isinstance(identity, Region):
        return measures.region(function, value(identity.roc).args, time)
    roc = None if identity.roc is None else value(identity.roc).args
    if isinstance(identity, TransformPair):
        return measures.transform_pair(value(identity.sequence), function, roc, time)
    return measures.one_sided(function, roc, time, causal=identity.causal)


def _is_proved_zero(difference: sp.Expr) -> bool:
    if size(difference) > _MAX_SIZE or not in_few_square_roots(difference, _MAX_ROOTS) or difference.has(sp.conjugate):
        return False
    return bool(within_work(_MAX_WORK, lambda: within_budget(_MAX_TERMS, lambda: vanishes(difference))))
