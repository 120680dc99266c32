"""What is claimed of a split. What is given is the function itself."""

from collections.abc import Iterator
from functools import partial

import sympy as sp

from wiener_sym._verification.audit import Audit, Checks
from wiener_sym._verification.rows import Check


def _parts(audit: Audit[sp.Expr]) -> Iterator[Check]:
    boundary, causal, anticausal = audit.boundary, audit["causal"], audit["anticausal"]
    read, (later, earlier) = boundary.read, boundary.supports
    yield Check("the parts add up", lambda: boundary.same_function(read(causal) + read(anticausal), read(audit.givens)))
    keeps = partial(boundary.keeps_to_its_side, region=audit["roc"], digits=audit.digits)
    yield Check(f"causal part has {later}", partial(keeps, causal, causal=True))
    yield Check(f"anticausal part has {earlier}", partial(keeps, anticausal, causal=False))


def _sequence(audit: Audit[sp.Expr]) -> Iterator[Check]:
    yield Check(
        audit.boundary.time_function,
        partial(audit.boundary.same_response, audit["sequence"], audit.time.instant, audit.givens, audit["roc"]),
    )


CHECKS: Checks[sp.Expr] = {"parts": _parts, "sequence": _sequence}
