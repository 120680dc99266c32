"""Lines of a model that are written as expectations, such as E[w(t) w(t + tau)] = q delta(tau)."""

import re

from wiener_sym._reading.text.source import SourceText

_OPENING = r"(?:^|(?<=;))\s*(?:E|𝔼|\\mathbb\{E\})\s*(?:\\left)?(?:[(\[]|\\?\{)\s*"
_NAME = r"[^\W\d]\w{0,20}"
_LAG = r"(?:τ|\\?tau|[klm])"
_PRODUCT = re.compile(
    rf"""{_OPENING}
    (?P<a>{_NAME})[(\[]\s*(?P<now>[tnk])\s*(?:(?P<a_sign>[-+−])\s*(?!(?P=now)\b)(?P<a_lag>{_LAG})\s*)?[)\]]
    \s*(?:(?:[*·]|\\,)\s*)?
    (?P<b>{_NAME})[(\[]\s*(?P=now)\s*(?(a_sign)|(?P<b_sign>[-+−])\s*(?!(?P=now)\b)(?P<b_lag>{_LAG})\s*)[)\]]
    \s*(?:\\right)?(?:[)\]]|\\?\}})(?=\s*=)""",
    re.VERBOSE,
)
_SUBSCRIPTED = re.compile(rf"{_OPENING}{_NAME}_[^=;]{{1,60}}(?==)")
# E(n) and E[n+1] are samples of a process called E, but E[n(t)^2] is about a noise called n.
_ANY = re.compile(rf"{_OPENING}(?![nktmil]\s*[-+−)\]}}])\|?\s*(?P<a>{_NAME})")


def with_correlations(source: SourceText) -> SourceText:
    """Write R_{a,b}(tau) for E[a(t) b(t - tau)]. The two are the same only in a real model with no means."""
    return source.respelt(_SUBSCRIPTED, _with_brackets).respelt(_PRODUCT, _as_correlation)


def _with_brackets(found: re.Match[str]) -> str:
    return re.sub(r"_(?:([nkt])|\{([nkt](?:[-+−][klm])?)\})", lambda index: f"({index[1] or index[2]})", found[0])


def _as_correlation(found: re.Match[str]) -> str:
    is_first_later = found["a_sign"] == "+" or found["b_sign"] in ("-", "−")
    later, earlier = found.group("a", "b") if is_first_later else found.group("b", "a")
    return f"R_{{{later},{earlier}}}({found['a_lag'] or found['b_lag']})"


def refuse_expectations(source: SourceText) -> None:
    """Refuse any expectation that was not written as a correlation."""
    found = _ANY.search(source.text)
    if found is None:
        return
    name, now, lag = found["a"], source.time.instant, source.time.lag
    white = source.notation.white_noise_example.format(process=name)
    raise source.error(
        found.start("a"),
        f"This expectation is not read. Write {white} for white noise, and R_{name}({lag}) = ... or "
        f"R_ab({lag}) = ... for a correlation about the means. A mean is a constant term, as in "
        f"y({now}) = x({now}) + 2.",
    )
