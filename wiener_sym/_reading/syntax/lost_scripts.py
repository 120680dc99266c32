"""Valid text that may not mean what it says, because a superscript or a subscript was flattened, as in z-1 or x_t-1."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from wiener_sym._reading.syntax.tree import Node
from wiener_sym._reading.text.source import SourceText
from wiener_sym._reading.text.tokens import Token, texts_of
from wiener_sym._reading.text.vocabulary import LAG_LETTERS, Mode

_FLAT_TEN = re.compile(r"(?:×|\\times) ?10(?:[-−–]\d|[1-9](?![\d.]))")
_FLAT_BASE = re.compile(r"([zZ](?= ?[-−–]$)|[qs](?=[-−–])|(?<![\w.])10(?=[-−–])) ?[-−–]$")

_INDEXED = re.compile(r"(?P<stem>\w+)_(?P<letter>[nktmil])")
_FLATTENED = re.compile(r"(?P<stem>[A-Za-z]+)(?P<letter>[nkt])")


def lost_superscript(tokens: Sequence[Token], source: SourceText, mode: Mode) -> str | None:
    """Return a sentence on a z-1 or a 0.5|k| in discrete time, to be shown if the formula proves invalid."""
    if not source.notation.counts_instants:
        return None
    for index, token in enumerate(tokens):
        after = tokens[index + 1 : index + 4]
        if mode is Mode.RATIONAL and _is_flat_delay(token, after):
            last, read_as, meant = after[1], f"{token.text} minus {after[1].text}", f"{token.text}^-{after[1].text}"
        elif mode is Mode.SEQUENCE and _is_flat_decay(token, after):
            base = "(...)" if token.kind == "close" else token.text[:20]
            last, read_as, meant = after[2], f"{base} times |{after[1].text}|", f"{base}^|{after[1].text}|"
        else:
            continue
        return f"{source.quote(token.start, last.end)} was read as {read_as}; if a superscript was lost, write {meant}."
    return None


def _is_flat_delay(token: Token, after: Sequence[Token]) -> bool:
    is_z_minus = token.is_name and token.text[-1] in "zZ" and len(after) > 1 and after[0].text == "-"
    return is_z_minus and not after[1].spaced and after[1].text.isdigit() and len(after[1].text) < 5


def _is_flat_decay(token: Token, after: Sequence[Token]) -> bool:
    touches_bars = len(after) == 3 and after[0].text == after[2].text == "|" and not after[0].spaced
    return touches_bars and token.kind not in ("sign", "open") and after[1].text in LAG_LETTERS


def refuse_flattened_exponent(tree: Node, source: SourceText) -> None:
    """Refuse what nobody writes: 1 + 0.5z-1 for 0.5z, a + bz-1 with that spacing for a + bz - 1, or 10-3 for 7."""
    if ten := _FLAT_TEN.search(source.text, tree.start, tree.end):
        raise source.ambiguous(ten.start(), "a power of ten", "plain arithmetic", "Write it as in 2e-3 or 2*10^-3.")
    if source.text:
        for node in tree.of_kind("sum"):
            _refuse_exponent_as_term([term.unsigned for term in node.args], source)


def _refuse_exponent_as_term(terms: list[Node], source: SourceText) -> None:
    numbers = [term for term in terms if term.kind == "number"]
    is_spaced = any(source.text[term.start - 1].isspace() for term in terms[1:])
    for number in numbers:
        power, before = source.text[number.start : number.end], source.text[max(number.start - 4, 0) : number.start]
        base = _FLAT_BASE.search(before) if power.isdigit() else None
        if base and (len(numbers) > 1 or base[1] == "10" or (is_spaced and " " not in base[0])):
            mend = "If a superscript was lost, put it back; if not, add up the constants and space the signs."
            raise source.ambiguous(number.start, f"{base[1]}^-{power}", f"{base[1]} minus {power}", mend)


def refuse_flattened_power(tree: Node, source: SourceText, variables: Collection[str]) -> None:
    """Refuse the s2 of s2 + 3s + 2, but not that of (s + s1)(s + s2). ``variables`` are those that are expected."""
    names = tree.names() if source.text and tree.kind != "name" else set()
    for name in sorted(names):
        stem, digit = name[:-1], name[-1]
        is_in_series = not names.isdisjoint({f"{stem}0", f"{stem}1"})
        if digit in "23456789" and (stem in names or stem in variables) and not is_in_series:
            mend = f"Write {stem}^{digit}, or call the parameter {stem}_{digit}."
            raise source.ambiguous(tree.place_of(name), f"{stem}^{digit}", f"a parameter {name}", mend)


def with_subscripts_closed(tokens: Sequence[Token], source: SourceText, *, in_equation: bool) -> list[Token]:
    """Read x_t-1 as x_{t-1} where nothing else makes sense: alone on the left, or beside another x_t.

    In any other place it is refused, and so is x_t - 1 beside another x_t.
    """
    texts = {token.text for token in tokens}
    counts = Counter(_same_sample(token.text) for token in tokens if token.is_name)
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
