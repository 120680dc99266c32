"""A record with some of its claims or givens changed, to see that verification notices."""

from dataclasses import dataclass, replace

from wiener_sym import WienerFilter, _verification
from wiener_sym._records import Record
from wiener_sym._results.traits import Trait

# What a filter's other attributes are checked against.
MAIN_CLAIMS = {"transfer", "impulse_response", "mse", "unfiltered_mse", "kalman_gain", "offset"}


@dataclass(frozen=True)
class Claimed:
    kind_of_result: type
    record: Record

    def __getattr__(self, name):
        return claim(self, name)


def claimed(result):
    return Claimed(type(result), result._record())


def main_claims(result):
    names = MAIN_CLAIMS & result._quantities().keys() if isinstance(result, WienerFilter) else None
    return Claimed(type(result), result._record(result._claims(names)))


def verify(own, points, digits):
    return _verification.verify(own.record, own.kind_of_result._checks_of(own.record), points, digits)


def _is_by_channel(own, name):
    return own.kind_of_result._declared[name].has(Trait.PER_CHANNEL)


def claim(own, name, channel=0):
    if name in own.record.claims:
        value = own.record.claims[name]
        return value[channel] if _is_by_channel(own, name) else value
    return own.record.givens if name == "function" else getattr(own.record.givens, name)


def _with_item(items, place, item):
    return (*items[:place], item, *items[place + 1 :])


def changed(own, channel=0, **changes):
    """A claim that is changed to None is withdrawn."""
    claims, givens = dict(own.record.claims), own.record.givens
    for name, value in changes.items():
        if name in claims:
            claims[name] = _with_item(claims[name], channel, value) if _is_by_channel(own, name) else value
        elif name == "function":
            givens = value
        elif hasattr(givens, name):
            givens = replace(givens, **{name: value})
        else:
            new = replace(givens.channels[channel], **{name: value})
            givens = replace(givens, channels=_with_item(givens.channels, channel, new))
    claims = {name: value for name, value in claims.items() if value is not None}
    return replace(own, record=replace(own.record, claims=claims, givens=givens))
