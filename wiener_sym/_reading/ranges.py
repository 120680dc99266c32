"""A range of lags after a formula, as in "0.5^n, n >= 0", turned into steps."""

import re
from collections.abc import Sequence

import sympy as sp

from wiener_sym._reading.glue import Context
from wiener_sym._reading.other_time import discrete_refusal
from wiener_sym._reading.parser import parse
from wiener_sym._reading.tokens import Token, is_bracketed, outermost, split_at
from wiener_sym._reading.tree import Node, joined, wrapped
from wiener_sym._reading.vocabulary import CONTINUOUS_LAGS, LAG_LETTERS, RELATIONS

_LEADS = (",", ";", "for", "when", "if", "forall")
_REST = ("otherwise", "else", "elsewhere")
_ONE = Node("constant", sp.S.One)
_MEND = "The range must be like {0} >= 0 or 0 <= {0} <= 3, with zeros outside it. Otherwise use steps, u({0})."


def parse_sequence(tokens: Sequence[Token], context: Context) -> Node:
    if not context.source.time.is_continuous:
        return _piece(tokens, context)
    pieces = _pieces(tokens)
    before_last = [token for piece in pieces[:-1] for token in piece] if len(pieces) > 1 else tokens
    if early := next((token for token in before_last if token.text in _REST), None):
        raise context.source.error(early.start, f"Put the pieces with a range first, and '{early.text}' on the last.")
    if len(pieces) < 2:
        return _piece(tokens, context)
    *ranged, last = pieces
    if not _is_rest(last):
        return joined("sum", [_piece(piece, context) for piece in pieces])
    terms = [_piece(piece, context) for piece in ranged]
    covered = (wrapped("negative", joined("product", list(term.args[1:]))) for term in terms)
    rest = parse([token for token in last if token.text not in (",", *_REST)], context)
    return joined("sum", [*terms, joined("product", [rest, Node("sum", None, (_ONE, *covered))])])


def _pieces(tokens: Sequence[Token]) -> list[list[Token]]:
    """Of "e^-t for t >= 0, e^t for t < 0". Empty unless each has a range, or is the last and says "otherwise"."""
    pieces: list[list[Token]] = [[]]
    cuts = {index for index, token in outermost(tokens) if token.text in (",", ";", "and")}
    for index, token in enumerate(tokens):
        if index in cuts and _has_range(pieces[-1]):
            pieces.append([])
        elif index not in cuts or pieces[-1]:
            pieces[-1].append(token)
    return pieces if _has_range(pieces[-1]) or _is_rest(pieces[-1]) else []


def _is_rest(piece: Sequence[Token]) -> bool:
    return len(piece) > 1 and (piece[0].text in _REST or piece[-1].text in _REST)


def _has_range(tokens: Sequence[Token]) -> bool:
    texts = {token.text for _, token in outermost(tokens)}
    return bool(texts & RELATIONS) and not texts.isdisjoint(_LEADS)


def _piece(tokens: Sequence[Token], context: Context) -> Node:
    is_continuous = context.source.time.is_continuous
    mend = _MEND.format("t" if is_continuous else "n")
    cut = next(
        (index for index, token in outermost(tokens) if token.text in _LEADS or _opens_range(tokens, index)), None
    )
    if cut is None:
        return parse(tokens, context)
    body = parse(tokens[:cut], context)
    tail = [token for token in tokens[cut:] if token.text not in _LEADS[2:]]
    while tail and tail[0].text in _LEADS:
        del tail[0]
    tail = tail[1:-1] if is_bracketed(tail) else tail
    letters = LAG_LETTERS | context.variables | (CONTINUOUS_LAGS if is_continuous else frozenset())
    texts = [token.text for token in tail]
    if texts and texts[-1] in letters and (texts[:-1] == ["all"] or tokens[-2].text == "forall"):
        return body
    if is_continuous and "..." in texts:
        raise discrete_refusal(context.source, tail[0].start, "A list of instants")
    if re.fullmatch(r"=0(,\\pm\d)+,?\.\.\.|=\.\.\.,(-\d,)+0(,\d)+,?\.\.\.", "".join(texts[1:])) and texts[0] in letters:
        return body
    if "".join(texts[1:]) in ("=0,1,...", "=0,1,2,...", "=0,1,2,3,...") and texts[0] in letters:
        return joined("product", [body, Node("call", "step", (parse(tail[:1], context),))])
    if len(split_at(tail, (*_LEADS, *_REST, "or"))) > 1:
        raise context.source.error(tokens[cut].start, mend)
    steps = []
    for chain in split_at(tail, ("and", "&")):
        signs = [token.text for _, token in outermost(chain) if token.text in RELATIONS]
        sides = split_at(chain, RELATIONS)
        if not signs or not set(signs) <= {"<", "<=", ">", ">="}:
            raise context.source.error(tokens[cut].start, mend)
        for index, sign in enumerate(signs):
            larger, smaller = (parse(side, context) for side in sides[index : index + 2][:: 1 if ">" in sign else -1])
            if letters.isdisjoint(larger.names() | smaller.names()):
                raise context.source.error(larger.start, f"{mend} Conditions on parameters go in assume=.")
            margin = Node("constant", sp.S.Zero if "=" in sign or is_continuous else sp.S.NegativeOne)
            gap = Node("sum", None, (larger, wrapped("negative", smaller), margin))
            steps.append(Node("call", "step", (gap,), larger.start, larger.end))
    return joined("product", [body, *steps])


def _opens_range(tokens: Sequence[Token], index: int) -> bool:
    """Whether a bracket such as (n >= 0) starts here."""
    is_candidate = index > 0 and tokens[index].text == "(" and tokens[index - 1].kind != "sign"
    return is_candidate and any(token.text in RELATIONS for token in tokens[index + 2 : index + 4])
