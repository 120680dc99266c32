"""Lists, from Python's containers and from text such as "[1 0.5]"."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple, cast

import sympy as sp

from wiener_sym import _limits
from wiener_sym._errors import ParseError
from wiener_sym._reading.meaning.phrases import Text, tokenized
from wiener_sym._reading.syntax.objects import unwrapped
from wiener_sym._reading.syntax.ranges import has_range
from wiener_sym._reading.text.tokens import (
    Token,
    closing_index,
    commas_as_separators,
    has_comma,
    is_bracketed,
    outermost,
    split_at,
)
from wiener_sym._reading.text.vocabulary import FUNCTIONS


def one_dimensional(value: Any) -> Any:
    """A pandas DataFrame with one row or one column, as a Series."""
    if not (hasattr(value, "iloc") and value.ndim == 2 and 1 in value.shape):
        return value
    return value.iloc[:, 0] if value.shape[1] == 1 else value.iloc[0]


def listed_items(value: object) -> list[object] | None:
    """The items of a list, unread. Text must be tokenized already. None when the value is no list."""
    found: Any = one_dimensional(unwrapped(value))
    if isinstance(found, Text):
        parts = _written_items(found.unlabelled())
        found = None if parts is None else [found.part(part) for part in parts]
    elif isinstance(found, sp.MatrixBase):
        if min(found.shape) > 1:
            raise ParseError("A matrix with several rows and columns is not a list. Give one row.")
    elif hasattr(found, "iloc") and found.ndim == 2:
        raise ParseError(
            "A DataFrame with several rows and columns is not a list. Give one column, indexed by its lags."
        )
    elif type(found).__module__.startswith(("numpy", "pandas")) and getattr(found, "ndim", 0) > 0:
        found = found.to_numpy() if hasattr(found, "to_numpy") else found
        found = found.flat if found.ndim == 2 and 1 in found.shape else found
    elif not isinstance(found, list | tuple | range | sp.Tuple):
        return None
    if found is None:
        return None
    _limits.LIST_LENGTH.check(len(found[: 10**9] if isinstance(found, range) else found))
    return list(found)


def channel_items(value: object) -> list[object] | None:
    """The unread items of a list with one for each channel. They may be lists, or formulas with spaces in them."""
    text = tokenized(value)
    if not isinstance(text, Text):
        is_table = getattr(value, "ndim", 0) == 2 and 1 not in getattr(value, "shape", ())
        return _nested(value) if is_table else listed_items(value)
    tokens = text.unlabelled().tokens
    is_list = is_bracketed(tokens) and (tokens[0].text == "[" or len(split_at(tokens[1:-1], (",", ";"))) > 1)
    parts = _separated(list(tokens[1:-1] if is_list else tokens), text)
    if len(parts) > 1:
        return [text.part(part) for part in parts]
    return listed_items(text) or ([text.part(parts[0])] if is_list and parts[0] else None)


def labelled_items(value: object) -> list[tuple[str, Text]]:
    """Each item of tokenized text such as h_x(0) = 1, h_y(0) = 2, after its left side. Empty unless all have one."""
    if isinstance(value, Text):
        tokens = value.tokens[1:-1] if is_bracketed(value.tokens) else value.tokens
        parts = (part for line in _lines(tokens, value) for part in _separated(line, value))
        value = [value.part(own) for part in parts for own in split_at(part, ("and",)) if own]
    if not isinstance(value, list) or not all(isinstance(item, Text) for item in value):
        return []
    sides = [split_at(item.tokens, ("=",)) for item in value]
    if any(len(own) < 2 for own in sides):
        return []
    return [("".join(token.text for token in own[0]), item) for own, item in zip(sides, value, strict=True)]


def matrix_rows(value: object) -> list[list[object]] | None:
    """The unread entries of a list of two or more rows, or of text such as [2 0.5; 0.5 1]. None for anything else."""
    if isinstance(text := tokenized(value), Text):
        rows = _written_rows(text.unlabelled())
    else:
        rows = [_nested(row) for row in _nested(value) or ()]
    found = [row for row in rows if row is not None and len(row) > 1]
    if not len(found) == len(rows) > 1:
        return None
    if isinstance(text, Text):
        text.unlabelled().label.require_meaning(None, text.source)
    return found


def in_order_of(matrix: Any, vector: Any) -> Any:
    """Where pandas labels both alike, the vector's values in the order of the matrix's columns."""
    series = one_dimensional(vector)
    is_labelled = hasattr(matrix, "columns") and hasattr(series, "iloc") and series.ndim == 1
    return series.loc[matrix.columns].to_numpy() if is_labelled and set(series.index) == set(matrix.columns) else vector


def _nested(value: Any) -> list[Any] | None:
    """Iterating a DataFrame would give the labels of its columns."""
    if hasattr(value, "iloc") and value.ndim == 2 and set(value.index) == set(value.columns):
        value = value.loc[value.columns]
    value = value.to_numpy() if hasattr(value, "to_numpy") else value
    listed = value.tolist() if hasattr(value, "tolist") else value
    return list(listed) if isinstance(listed, list | tuple) else None


def _written_rows(text: Text) -> list[list[object] | None]:
    tokens = text.tokens
    if has_range(tokens):
        return []
    if scale := _scale_of(list(tokens)):
        return [
            row and [text.part(scale.applied(cast(Text, entry).tokens)) for entry in row]
            for row in _written_rows(text.part(scale.body))
        ]
    if tokens and tokens[0].text == "diag" and is_bracketed(tokens[1:]):
        held = tokens[2:-1] if is_bracketed(tokens[2:-1]) else tokens[1:]
        diagonal = listed_items(text.part(held)) or []
        _limits.TAPS.check(size := len(diagonal))
        return [[entry if column == row else 0 for column in range(size)] for row, entry in enumerate(diagonal)]
    inside = tokens[1:-1] if is_bracketed(tokens) else tokens
    parts = [part for line in _lines(inside, text) for part in split_at(line, (";",)) if part]
    if len(parts) > 1 and not is_bracketed(parts[0][:-1] if parts[0][-1].text == "," else parts[0]):
        rows = [listed_items(text.part(_bracketed(part))) for part in parts]
        # NumPy also breaks one long row into lines.
        is_broken_row = all(token.text != ";" for token in inside) and any(len(row or ()) != len(rows) for row in rows)
        return [] if is_broken_row else rows
    items = listed_items(text) if len(inside) < len(tokens) and inside and inside[0].text == "[" else None
    return [listed_items(row) for row in items or ()]


def _lines(tokens: Sequence[Token], text: Text) -> list[list[Token]]:
    typed = text.source.text
    outer = (at for at, token in outermost(tokens) if at and token.kind != "close")
    cuts = [at for at in outer if "\n" in typed[tokens[at - 1].end : tokens[at].start]]
    return [list(tokens[start:end]) for start, end in pairwise([0, *cuts, len(tokens)])]


def _written_items(text: Text) -> list[list[Token]] | None:
    tokens = list(text.tokens)
    if [token.text for token in tokens[-2:]] == ["^", "T"] and is_bracketed(tokens[:-2]):
        tokens = tokens[:-2]
    if scale := _scale_of(tokens):
        parts = _numbers_in_a_row(scale.body[1:-1]) or _separated(scale.body[1:-1], text)
        if len(parts) > 1:
            return list(map(scale.applied, parts))
    if not is_bracketed(tokens):
        is_separated = any(token.text in (",", ";", "and") for _, token in outermost(tokens))
        return _separated(tokens, text) if is_separated else _numbers_in_a_row(tokens, is_bare=True)
    content = tokens[1:-1]
    if not content:
        return []
    parts = _separated(content, text)
    if len(parts) == 1 and tokens[0].text == "[":
        return _with_complex_parts_joined(_split_at_spaces(parts[0]), text)
    return parts if len(parts) > 1 else None


class _Scale(NamedTuple):
    """A list or a matrix, with what multiplies it."""

    before: list[Token]
    body: list[Token]
    after: list[Token]

    def applied(self, item: Sequence[Token]) -> list[Token]:
        return [*self.before, *_bracketed(item), *self.after]


def _bracketed(tokens: Sequence[Token]) -> list[Token]:
    start, end = (tokens[0].start, tokens[-1].end) if tokens else (0, 0)
    return [Token("open", "[", start, start), *tokens, Token("close", "]", end, end)]


def _scale_of(tokens: list[Token]) -> _Scale | None:
    """Of (1/3)[1, 2] and [1 -1]/2, and of the 1.0e-03 * that MATLAB prints above a row."""
    if [token.text for token in tokens[1:2]] == ["*"] and _numbers_in_a_row(tokens[2:], is_bare=True):
        return _Scale(tokens[:2], _bracketed(tokens[2:]), [])
    start = max((index for index, token in outermost(tokens) if token.text == "["), default=None)
    if start is None:
        return None
    end = closing_index(tokens, start) + 1
    before, after = tokens[:start], tokens[end:]
    is_factor = not before or before[-1].kind == "number" or before[-1].text in (")", "}", "*", "-")
    is_divisor = not after or after[0].text in ("/", "*")
    is_sum = any(token.text in ("+", "-", ",", ";") for index, token in outermost(tokens) if index)
    return (
        _Scale(before, tokens[start:end], after) if is_factor and is_divisor and not is_sum and before + after else None
    )


def _numbers_in_a_row(tokens: list[Token], *, is_bare: bool = False) -> list[list[Token]] | None:
    """As MATLAB prints them. With no brackets, 1 000 may be a thousand, so it takes decimal points or a minus sign."""
    parts = _split_at_spaces(tokens) if tokens else []
    typed = ["".join(token.text for token in part) for part in parts]
    if len(parts) < 2 or any(_complex_shape(item) not in "rc" for item in typed):
        return None
    is_clear = not any(map(str.isdigit, typed)) or any(item.startswith("-") for item in typed[1:])
    return parts if is_clear or not is_bare else None


def _separated(tokens: list[Token], text: Text) -> list[list[Token]]:
    top_level = [token for _, token in outermost(tokens)]
    if any(token.text == ";" for token in top_level):
        return split_at(tokens, (";",))
    doubtful = [token for token in top_level if has_comma(token)]
    if doubtful and not _are_decimal_commas(doubtful, top_level, text):
        tokens = commas_as_separators(tokens)
    serial = {at for at, (token, after) in enumerate(pairwise(tokens)) if (token.text, after.text) == (",", "and")}
    parts = split_at([token for at, token in enumerate(tokens) if at not in serial], (",", "and"))
    return parts[:-1] if len(parts) > 1 and not parts[-1] else parts


def _are_decimal_commas(doubtful: list[Token], top_level: list[Token], text: Text) -> bool:
    """Commas between digits separate items, as in [1,2], unless something else does."""
    if any(token.kind == "number" and "." in token.text for token in top_level):
        return False
    if not any(token.spaced for token in top_level[1:]):
        return False
    if any(token.text.startswith("0,") for token in doubtful) or all(token.text != "," for token in top_level):
        return True
    first = doubtful[0]
    raise text.source.ambiguous(
        first.start,
        f"the number {first.text[:20].replace(',', '.')}",
        "two items",
        "Use decimal points, or put semicolons between the items.",
    )


def _split_at_spaces(tokens: list[Token]) -> list[list[Token]]:
    """As in MATLAB, [1 -0.5] has two items and [1 - 0.5] has one."""
    cuts = [0]
    for index, token in outermost(tokens):
        before = tokens[index - 1]
        if index == 0 or not token.spaced or before.kind in ("sign", "open") or before.text in FUNCTIONS:
            continue
        is_signed_item = token.text in ("+", "-") and index + 1 < len(tokens) and not tokens[index + 1].spaced
        if is_signed_item or token.kind in ("number", "word", "name", "open") or token.text == r"\frac":
            cuts.append(index)
    return [tokens[start:end] for start, end in zip(cuts, [*cuts[1:], len(tokens)], strict=True)]


def _with_complex_parts_joined(items: list[list[Token]], text: Text) -> list[list[Token]]:
    """NumPy pads the real parts of [3. +0.j  0.7-1.j], and its longest entry shows that by having no gap."""
    shapes = "".join(_complex_shape("".join(token.text for token in item)) for item in items)
    if "ri" not in shapes or not re.fullmatch("(?:ri|c)+", shapes) or shapes == "ri":
        return items
    if "c" not in shapes and not any(token.text.endswith(".") for item in items for token in item):
        first = items[1][0].start
        raise text.source.ambiguous(first, "an imaginary part", "another item", "Put commas between the items.")
    starts = [at for at, shape in enumerate(shapes) if shape != "i"]
    return [[token for item in items[start:end] for token in item] for start, end in pairwise([*starts, len(items)])]


def _complex_shape(item: str) -> str:
    """r for a real part, i for a signed imaginary one, c for both, and - for anything else."""
    number = r"[\d.]+(?:e[-+]?\d+)?"
    shapes = {"r": f"-?{number}", "i": f"[-+]{number}[ij]", "c": f"-?{number}[-+]{number}[ij]"}
    return next((shape for shape, pattern in shapes.items() if re.fullmatch(pattern, item)), "-")
