"""Checks each step of a derivation against the values that it shows."""

from collections.abc import Iterator, Sequence

import sympy as sp
from sympy.core.function import AppliedUndef

from wiener_sym._algebra.named.forms import in_few_square_roots, size
from wiener_sym._algebra.scalars.field import within_budget
from wiener_sym._derivation import identities, measures
from wiener_sym._derivation.identities import Equal, Identity, NormalEquations, OneSided, Region, Samples, TransformPair
from wiener_sym._derivation.step import Step
from wiener_sym._errors import WienerError
from wiener_sym._printing.labels import Label
from wiener_sym._progress import announce
from wiener_sym._reporting import VerificationReport, VerificationRow
from wiener_sym._symbols import VARIABLES, Point, n, z
from wiener_sym._theory.transforms.equality import vanishes

# Beyond this many different roots, or this size, a proof costs more than it is worth.
_MAX_ROOTS, _MAX_ROOTS_OF_PARAMETERS, _MAX_SIZE = 4, 2, 20_000
_MAX_TERMS = 400


def verify_steps(steps: Sequence[Step], points: list[Point]) -> VerificationReport:
    checker = _Checker(steps, points)
    return VerificationReport(tuple(checker.row(number, step) for number, step in enumerate(steps, 1)))


def _plain(value: sp.Basic) -> sp.Basic:
    """With plain symbols for the user's own."""
    own = {s: sp.Symbol(s.name) for s in value.free_symbols - VARIABLES if not isinstance(s, Label)}
    own = {symbol: plain for symbol, plain in own.items() if symbol != plain}
    return value.xreplace(own) if own else value


class _Checker:
    def __init__(self, steps: Sequence[Step], points: list[Point]) -> None:
        self._points = points
        self._defining: dict[sp.Basic, sp.Eq] = {}
        for step in steps:
            for equation in step.equations:
                if isinstance(equation.lhs, Label | AppliedUndef):
                    self._defining.setdefault(equation.lhs, equation)
        self._values = {label: _plain(equation.rhs) for label, equation in self._defining.items()}

    def row(self, number: int, step: Step) -> VerificationRow:
        announce(f"Checking step {number}")
        name = f"{number}. {step.title}"
        try:
            outcomes = [self._check(identity, step) for identity in (*self._restatements(step), *step._identities)]
        except (WienerError, ArithmeticError, TypeError) as error:
            return VerificationRow(name, False, "numerical", 0, f"could not be evaluated: {error}")
        measured = [digits for digits in outcomes if digits is not None]
        if not measured:
            return VerificationRow(name, bool(outcomes), "proof")
        return VerificationRow(name, min(measured) >= measures.DIGITS_NEEDED, "numerical", min(measured))

    def _restatements(self, step: Step) -> Iterator[Equal]:
        """An equation that does not define its left side claims that its two sides are equal."""
        for equation in step.equations:
            if self._defining.get(equation.lhs) is not equation and not isinstance(equation.lhs, sp.MatMul):
                yield Equal(_plain(equation.lhs), _plain(equation.rhs))

    def _resolved(self, formula: sp.Basic) -> sp.Basic:
        if isinstance(formula, AppliedUndef) and formula in self._values:
            formula = self._values[formula]
        labels = {label: self._values[label] for label in formula.atoms(Label) if label in self._values}
        for kind, rule in (
            (identities.FromRoots, _product_over_roots),
            (identities.Mirror, lambda content: content.xreplace({z: 1 / z})),
        ):
            labels |= {part: rule(part.args[0].xreplace(labels)) for part in formula.atoms(kind)}
        return formula.xreplace(labels)

    def _check(self, identity: Identity, step: Step) -> int | None:
        """None for a proof, and else the digits of agreement."""
        value = self._resolved
        if isinstance(identity, Equal):
            # A line of a model is in terms of other processes, which have no value.
            if self._values.get(identity.left) == identity.right:
                return None
            return self._equal(value(identity.left), value(identity.right))
        if isinstance(identity, identities.Realises):
            transfer, recursion = value(identity.transfer), self._values[identity.output]
            signals = {
                f: z ** (f.args[0] - n) * (transfer if f.func == identity.output.func else 1)
                for f in recursion.atoms(AppliedUndef)
            }
            return self._equal(transfer, recursion.xreplace(signals))
        if isinstance(identity, identities.AsMatrix):
            return None if self._spells_out(step.equations[0], identity.system) else 0
        if isinstance(identity, NormalEquations):
            rows = ([label for _, label in identity.correlations], identity.taps, identity.right)
            correlations, taps, right = ([value(label) for label in row] for row in rows)
            return measures.normal_equations(identity.lags, correlations, taps, right, self._points)
        return min((self._measured(identity, point) for point in self._points), default=0)

    def _measured(self, identity: Samples | TransformPair | OneSided | Region, point: Point) -> int:
        def value(formula: sp.Basic) -> sp.Basic:
            return self._resolved(formula).xreplace(point)

        function = value(identity.function)
        if isinstance(identity, Samples):
            return measures.given_samples(function, {lag: value(label) for lag, label in identity.values})
        roc = None if identity.roc is None else value(identity.roc).args
        if isinstance(identity, TransformPair):
            return measures.transform_pair(value(identity.sequence), function, roc)
        if isinstance(identity, OneSided):
            return measures.one_sided(function, identity.causal, roc)
        return measures.region(function, roc)

    def _equal(self, left: sp.Expr, right: sp.Expr) -> int | None:
        if left == right or _is_proved_zero(left - right):
            return None
        return min((measures.equal(left.xreplace(p), right.xreplace(p)) for p in self._points), default=0)

    def _spells_out(self, equation: sp.Eq, system: NormalEquations) -> bool:
        (matrix, unknowns), right = equation.lhs.args, equation.rhs
        shown = {lag: self._defining[label].rhs for lag, label in system.correlations}
        values = {label: equation.rhs for label, equation in self._defining.items()}
        return (
            [values.get(cell, cell) for cell in matrix] == [shown[abs(i - j)] for i in system.lags for j in system.lags]
            and tuple(unknowns) == system.taps
            and [values.get(cell, cell) for cell in right] == [values[label] for label in system.right]
        )


def _product_over_roots(roots: sp.Tuple) -> sp.Expr:
    return sp.Mul(*(1 - root / z for root in roots))


def _is_proved_zero(difference: sp.Expr) -> bool:
    most = _MAX_ROOTS_OF_PARAMETERS if difference.free_symbols - VARIABLES else _MAX_ROOTS
    if size(difference) > _MAX_SIZE or not in_few_square_roots(difference, most):
        return False
    return bool(within_budget(_MAX_TERMS, lambda: vanishes(difference)))
