"""What is claimed of a split into causal and anticausal parts."""

from collections.abc import Iterator
from functools import partial

from wiener_sym._records import SplitRecord
from wiener_sym._verification.boundary import Boundary
from wiener_sym._verification.rows import Check


def split_checks(record: SplitRecord, boundary: Boundary, digits: int) -> Iterator[Check]:
    read, (later, earlier) = boundary.read, boundary.supports
    yield Check(
        "the parts add up",
        lambda: boundary.same_function(read(record.causal) + read(record.anticausal), read(record.function)),
    )
    keeps = partial(boundary.keeps_to_its_side, region=record.roc, digits=digits)
    yield Check(f"causal part has {later}", partial(keeps, record.causal, causal=True))
    yield Check(f"anticausal part has {earlier}", partial(keeps, record.anticausal, causal=False))
    yield Check(
        "time function" if record.time.is_continuous else "sequence",
        partial(boundary.same_response, record.sequence, record.time.instant, record.function, record.roc),
    )
