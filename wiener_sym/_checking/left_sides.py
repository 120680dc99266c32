"""What the left side of an answer says. Any name will do for the quantity, unless it is known to mean another."""

import re
from collections.abc import Sequence

from wiener_sym import _reading as reading
from wiener_sym._errors import ParseError
from wiener_sym._reading import FUNCTIONS, LeftSide, shortened

_POWERS = ("mse", "unfiltered_mse", "variance", "innovation_variance")
_ROOT = re.compile(r"(?i:rm?mse|rms ?(?:error|e)?|root .*)(?:_\w+)?|\w+_(?i:rms)|sqrt[({].*[)}]")
_FUNCTIONS = ("transfer", "plus", "minus", "monic", "causal", "anticausal", "error_filter")
# Each pattern with what it names, and the quantities for which that is right.
_KNOWN_NAMES = (
    (r"(?i:m?mse)(?:_\w+)?|J_?min", "an MSE", (*_POWERS, "errors")),
    (r"(?i:m?mse)(?:_\w+)?\^.+|(?i:mae)", "another measure of the error", ()),
    (r"(?:S|Phi)_(?:[a-z]{1,2}|\{[a-z]{1,2}\})\([^)]*\)", "a spectrum", ("spectrum",)),
    (r"(?i:nmse|normali[sz]ed .*|relative .*)(?:_\w+)?", "a relative error", ()),
    (r"(?i:.*snr)(?:_\w+)?", "a signal-to-noise ratio", ()),
    (r".*(?:[(\[_]|in )dB[)\]]?", "a value in dB", ("reduction_db",)),
    (r"(?i:kalman gain)|h[(\[]0\+?[)\]]", "the gain h(0)", ("kalman_gain", "taps", "impulse_response", "coefficients")),
    (r"(?i:mean)", "a mean", ("mean", "offset")),
    (r"(?i:poles?)", "poles", ("poles",)),
    (r"(?i:zeroe?s?)", "zeros", ("zeros",)),
    (r"\w+[\^_]\{?\+\}?(?:\(.*\))?", "the causal factor or part", ("plus", "monic", "causal", "mse", "kalman_gain")),
    (r"\w+[\^_]\{?-\}?(?:\(.*\))?", "the anticausal factor or part", ("minus", "anticausal")),
    (r"\[.*\]_\{?\+\}?", "a causal part", ("causal",)),
    (r"\[.*\]_\{?-\}?", "an anticausal part", ("anticausal",)),
)
_ONE_VALUE = re.compile(r"[hHRr]\w*[(\[]([-+]?[\d.]+)[)\]]")
_AT_LAG = re.compile(r"h(?:_[A-Za-z]\w*)?[(\[]")


class Misnamed(ParseError):
    """The answer can be read, but says that it is something else than what is asked for."""


def stated_power(name: str, value: object) -> int:
    """2 if the answer is given as the root of the quantity, as an RMSE is. A name for another one is refused."""
    if (
        not isinstance(value, reading.Text)
        or name.endswith("equation")
        or (name in _FUNCTIONS and reading.is_equation(value))
    ):
        return 1
    label = value.unlabelled().label
    if name in _POWERS and (label.is_deviation or _ROOT.fullmatch(label.written)):
        return 2
    if other := _other_meaning(name, label):
        raise Misnamed(f"The left side names {other}, but {name} is asked for.")
    return 1


def _other_meaning(name: str, label: LeftSide) -> str | None:
    written = label.written
    for pattern, meaning, quantities in _KNOWN_NAMES:
        if re.fullmatch(pattern, written):
            return None if name in quantities else meaning
    is_squared = re.search(r"[|)\]]\^\{?2\}?$|^\w+\^\{?2\}?[(\[]", written) and name in (*_FUNCTIONS, "kalman_gain")
    is_modulus = "|" in written[:6] and name in _FUNCTIONS and not written[0].isalpha()
    is_inverse = re.match(r"\w+(?:\(\w\))?\^\{?-1\}?(?:\(.*\))?$", written)
    if is_squared or is_modulus or is_inverse or (label.head in FUNCTIONS and label.head not in ("Min", "min")):
        return "a function of that quantity"
    if found := _ONE_VALUE.fullmatch(written):
        is_other = name in _FUNCTIONS or (name in (*_POWERS, "kalman_gain") and float(found[1]) != 0)
        return f"the value at {found[1]}" if is_other else None
    return None


def tap_lags(lags: Sequence[int], count: int) -> Sequence[int]:
    """Where a list of taps sits. Any past the filter's own follow on from its last lag."""
    after = max(lags, default=-1) + 1
    return [*lags, *range(after, after + count)][:count]


def require_own_indices(name: str, indices: list[int], value: object, lags: Sequence[int] | None, order: int) -> None:
    """In h(1) the index is a lag, and in P_1 an order. On other letters it may also count from 0 or from 1."""
    count, choices = len(indices), "count up from 0 or 1"
    allowed = [list(range(count)), list(range(1, count + 1))]
    # Durbin's phi_21 is the first coefficient of order 2, and phi_22 the second reflection coefficient.
    is_in_durbins = indices == [(10 * order + i if name == "coefficients" else 11 * i) for i in allowed[1]]
    if name == "autocorrelation" or (is_in_durbins and name.endswith("coefficients")):
        return
    if name == "errors":
        allowed, choices = [allowed[count <= order]], f"be the orders, from 0 or 1 up to {order}"
    elif lags is not None and name != "reflection_coefficients":
        items = value if isinstance(value, list) else [value]
        is_by_lag = any(isinstance(item, reading.Text) and _AT_LAG.search(item.source.text) for item in items)
        allowed = [list(tap_lags(lags, count)), *([] if is_by_lag else allowed)]
        choices = f"be the filter's lags, {shortened(str(list(lags)))}" + ("" if is_by_lag else f", or {choices}")
    if indices not in allowed:
        raise Misnamed(f"The labels have the indices {shortened(str(indices))}. They must {choices}.")
