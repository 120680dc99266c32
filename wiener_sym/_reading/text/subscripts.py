"""Subscripts that lost their braces or their lowering, as in x_t-1, δ_k-1 and Xt-1."""

import re
from collections import Counter
from collections.abc import Sequence

from wiener_sym._reading.text.source import SourceText
from wiener_sym._reading.text.tokens import Token, is_name, texts_of

_INDEXED = re.compile(r"(?P<stem>\w+)_(?P<letter>[nktmil])")
_FLATTENED = re.compile(r"(?P<stem>[A-Za-z]+)(?P<letter>[nkt])")


def with_subscripts_closed(tokens: Sequence[Token], source: SourceText, *, in_equation: bool) -> list[Token]:
    """Read x_t-1 as x_{t-1} where nothing else makes sense: alone on the left, or beside another x_t.

    In any other place it is refused, and so is x_t - 1 beside another x_t.
    """
    texts = {token.text for token in tokens}
    counts = Counter(_same_sample(token.text) for token in tokens if is_name(token))
    places = [at for at in range(len(tokens)) if _may_hold_shift(tokens, at, texts, in_equation=in_equation)]
    tight = [at for at in places if not tokens[at + 1].spaced and not tokens[at + 2].spaced]
    repeated = [at for at in places if counts[_same_sample(tokens[at].text)] > 1]
    is_alone_on_left = 0 in tight and texts_of(tokens[3:4]) == ["="]
    is_clear = is_alone_on_left or not set(tight).isdisjoint(repeated)
    closed = list(tokens)
    for at in sorted({*tight, *repeated}, reverse=True):
        name, sign, shift = tokens[at : at + 3]
        found = _INDEXED.fullmatch(name.text) or _FLATTENED.fullmatch(name.text)
        assert found is not None
        if not (is_clear and at in tight and found.re is _INDEXED):
            sample = f"{found['stem']}_{{{found['letter']}{sign.text}{shift.text}}}"
            mend = f"Write {sample}, or put the constant first."
            raise source.ambiguous(sign.start, sample, f"{name.text} {sign.text} {shift.text}", mend)
        opening = [("word", found["stem"]), ("sign", "_"), ("open", "{"), ("name", found["letter"])]
        own = [Token(kind, text, name.start, name.end, name.spaced and kind == "word") for kind, text in opening]
        closed[at : at + 3] = [*own, sign, shift, Token("close", "}", shift.end, shift.end)]
    return closed


def _same_sample(name: str) -> str:
    """Return the name with no gain in front, since ax_t is a times x_t."""
    return name[1:] if re.fullmatch(r"[a-z]{2}_\w", name) else name


def _may_hold_shift(tokens: Sequence[Token], at: int, texts: set[str], *, in_equation: bool) -> bool:
    """Tell whether a sample stands here, and then a whole number that is a term by itself."""
    name, sign, shift, after = [*texts_of(tokens[at : at + 4]), "", "", ""][:4]
    if sign not in ("+", "-") or not shift.isdigit() or after not in ("", "+", "-", "=", ")", "]", "}", ","):
        return False
    if not in_equation:
        return bool(re.fullmatch("(?:delta|u)_[nkml]", name))
    found = _INDEXED.fullmatch(name) or _FLATTENED.fullmatch(name)
    # Where the time stands by itself, as in x(n), a name such as sigma_n is a parameter.
    return found is not None and (found["letter"] not in texts or not texts.isdisjoint({found["stem"], "_"}))
