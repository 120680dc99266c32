"""Assumptions on parameters, and regions of convergence."""

import re
from collections.abc import Sequence
from decimal import Decimal

import sympy as sp

from wiener_sym._errors import ModelError, ParseError, UnsupportedError
from wiener_sym._reading.meaning.formula import Formula
from wiener_sym._reading.meaning.phrases import Text, naming_the_way_in, time_of, tokenized, within_stack
from wiener_sym._reading.text.other_time import discrete_refusal
from wiener_sym._reading.text.source import SourceText
from wiener_sym._reading.text.tokens import (
    Token,
    comma_as_separator,
    has_comma,
    is_bracketed,
    is_name,
    outermost,
    split_at,
)
from wiener_sym._reading.text.vocabulary import INFINITIES, RELATIONS
from wiener_sym._reading.values.lists import listed_items
from wiener_sym._reading.values.readers import COUNTERS, read_scalar
from wiener_sym._records import Region, Roc, Strip
from wiener_sym._symbols import DISCRETE, Time

_SEPARATORS = (",", ";", "&", "and")
_RELATION_OF = {"<": sp.Lt, "<=": sp.Le, ">": sp.Gt, ">=": sp.Ge, "!=": sp.Ne, "=": sp.Eq, "==": sp.Eq}
_SIGN_WORDS = {"positive": ">", "negative": "<", "nonnegative": ">=", "nonzero": "!="}
_ASSUME = "Write relations such as '0 < a < 1, r > 0'."
_ROC = "Write it as '1/2 < |z| < 4', '|z| > 1' or a pair (inner, outer)."
_STRIP = "Write it as '-2 < Re(s) < 1', 'Re(s) > 0' or a pair (left, right)."
_REAL_PART = re.compile(r"(?:re|real|r)[(\[{]?s[)\]}]?|sigma")

# Two unread sides, the sign between them, and the words in which to quote it.
_Claim = tuple[object, str, object, str]


@within_stack
def read_assumptions(value: object, *, time: Time = DISCRETE) -> tuple[tuple[sp.Rel, ...], tuple[sp.Symbol, ...]]:
    """Relations in plain symbols, and the user's own symbols. What is plainly true is dropped."""
    relations: dict[sp.Rel, None] = {}
    own_symbols: dict[sp.Symbol, None] = {}
    for left, sign, right, quoted in _claims(value):
        sides = _bound(left, time), _bound(right, time)
        own_symbols.update(dict.fromkeys(sides[0].own_symbols + sides[1].own_symbols))
        if any(side.expr.has(sp.I) or side.expr.is_extended_real is False for side in sides):
            raise ModelError(f"{quoted} compares complex values, but parameters are real.")
        relation = _RELATION_OF[sign](sides[0].expr, sides[1].expr)
        truth = relation.xreplace({s: sp.Dummy(real=True) for s in relation.free_symbols})
        if truth is sp.false:
            raise ModelError(f"{quoted} can never hold. Correct it or leave it out.")
        if truth is not sp.true:
            relations[relation] = None
    return tuple(relations), tuple(own_symbols)


def _claims(value: object) -> list[_Claim]:
    value = tokenized(value, COUNTERS)
    if value is None or value is True or value is sp.true:
        return []
    if value is False or value is sp.false:
        raise ModelError("An assumption is plainly false, perhaps by its symbol's own assumptions. Correct it.")
    if isinstance(value, Text):
        return _written_claims(value)
    if isinstance(value, sp.Rel):
        return [(value.lhs, value.rel_op, value.rhs, "An assumption")]
    if isinstance(value, sp.And | list | tuple | set | frozenset):
        items = value.args if isinstance(value, sp.And) else value
        return [claim for item in items for claim in _claims(item)]
    if isinstance(value, sp.Or):
        raise UnsupportedError("Assumptions joined by 'or' are not handled. Solve each case separately.")
    raise ParseError(f"A {type(value).__name__} is not an assumption. {_ASSUME}")


def _written_claims(text: Text) -> list[_Claim]:
    claims: list[_Claim] = []
    waiting: list[list[Token]] = []  # the a of "a, b > 0"
    for clause in filter(None, split_at(_with_clause_commas(text.tokens), _SEPARATORS)):
        if word := next((token for token in clause if token.text in ("or", "not")), None):
            raise UnsupportedError(
                text.source.pointing(word.start, f"'{word.text}' is not handled. Solve each case separately.")
            )
        if is_bracketed(clause):
            claims += _written_claims(text.part(clause[1:-1]))
            continue
        if len(clause) > 1 and (last := clause[-1]).text in _SIGN_WORDS:
            subject = clause[:-2] if clause[-2].text in ("is", "are") else clause[:-1]
            clause = [
                *subject,
                last._replace(kind="sign", text=_SIGN_WORDS[last.text]),
                last._replace(kind="number", text="0"),
            ]
        signs = [token.text for _, token in outermost(clause) if token.text in RELATIONS]
        sides = split_at(clause, RELATIONS)
        if not signs:
            waiting.append(clause)
            continue
        if waiting and not any(map(is_name, sides[0])):
            break
        quoted = f"The assumption {text.source.quote(clause[0].start, clause[-1].end)}"
        previous = claims[-1][2] if claims else None
        if len(signs) == 1 and isinstance(previous, Text) and len(previous.tokens) == 1 == len(sides[0]):
            _check_shared_bounds(claims[-1], signs[0], clause, text)
        claims += [(text.part(subject), signs[0], text.part(sides[1]), quoted) for subject in waiting]
        claims += [(text.part(sides[at]), sign, text.part(sides[at + 1]), quoted) for at, sign in enumerate(signs)]
        waiting = []
    if waiting:
        raise text.source.error(waiting[0][0].start, f"This is not a relation. {_ASSUME}")
    return claims


def _check_shared_bounds(before: _Claim, sign: str, clause: list[Token], text: Text) -> None:
    """In "0 < a, b < 1" the bounds may be meant for both names."""
    bound, earlier_sign, name, _ = before
    if not (isinstance(bound, Text) and isinstance(name, Text) and bound.tokens):
        return
    is_open_chain = not any(map(is_name, bound.tokens)) and is_name(name.tokens[0]) and is_name(clause[0])
    comma_between = text.source.text[name.tokens[0].end : clause[0].start].strip() == ","
    if is_open_chain and comma_between and earlier_sign[0] == sign[0] == "<":
        first, second = name.tokens[0].text, clause[0].text
        raise text.source.ambiguous(
            clause[0].start,
            f"both bounds on each of {first} and {second}",
            "one bound on each",
            "Write a chain for each name, or separate them with a semicolon.",
        )


def _with_clause_commas(tokens: Sequence[Token]) -> list[Token]:
    """In "0<a<1,0<b<1" the comma has a relation on each side, so it is not a decimal comma."""
    result: list[Token] = []
    relation_before = False
    for index, token in enumerate(tokens):
        if has_comma(token) and relation_before and _relation_follows(tokens, index + 1):
            result += comma_as_separator(token)
            relation_before = False
            continue
        result.append(token)
        relation_before = token.text in RELATIONS or (relation_before and token.text not in _SEPARATORS)
    return result


def _relation_follows(tokens: Sequence[Token], start: int) -> bool:
    for token in tokens[start : start + 30]:
        if token.text in RELATIONS or token.text in _SEPARATORS or has_comma(token):
            return token.text in RELATIONS
    return False


def _bound(value: object, time: Time, *, keep_decimals: bool = False) -> Formula:
    """A scalar that may be infinite."""
    value = tokenized(value)
    if isinstance(value, Text):
        texts = [token.text for token in value.tokens]
        if texts and texts[-1] in INFINITIES and texts[:-1] in ([], ["+"], ["-"]):
            return Formula(-sp.oo if texts[0] == "-" else sp.oo)
    elif (
        isinstance(value, float | sp.Number | Decimal)
        and not isinstance(value, sp.Rational)
        and str(value).lstrip("-") in INFINITIES
    ):
        return Formula(-sp.oo if str(value).startswith("-") else sp.oo)
    return read_scalar(value, keep_decimals=keep_decimals, time=time)


@within_stack
@naming_the_way_in
def read_roc(value: object, *, keep_decimals: bool = False, time: Time = DISCRETE) -> tuple[Formula, Formula]:
    """The inner and outer radii, or the left and right edges of a strip. An open end is 0, -oo or oo."""
    value = tokenized(value, time=time)
    time = time_of(value, time)
    if isinstance(value, Text):
        tokens = value.tokens
        if len(tokens) > 2 and tokens[0].text.lower() == "roc" and tokens[1].text in ("=", ":"):
            value = value.part(tokens[2:])
    if isinstance(value, Text) and any(token.text in RELATIONS for token in value.tokens):
        edges = _edges(_written_claims(value), time)
    elif isinstance(value, sp.Rel | sp.And):
        edges = _edges(_claims(value), time)
    elif time.is_continuous and isinstance(value, Text) and [token.text for token in value.tokens] == ["all", "s"]:
        edges = [None, None]
    else:
        edges = listed_items(value) or []
    if len(edges) != 2:
        raise ParseError(f"This is not a region of convergence. {_STRIP if time.is_continuous else _ROC}")
    inner, outer = (
        Formula(end) if edge is None else _bound(edge, time, keep_decimals=keep_decimals)
        for edge, end in zip(edges, (-sp.oo if time.is_continuous else sp.S.Zero, sp.oo), strict=True)
    )
    if time.is_continuous:
        if inner.expr.has(sp.I) or outer.expr.has(sp.I):
            raise ModelError(f"The edges of a strip are real. {_STRIP}")
        if not keep_decimals and (inner.expr == outer.expr or (outer.expr - inner.expr).is_extended_nonpositive):
            raise ModelError("The region of convergence is empty. It needs left < right.")
    elif not keep_decimals and (
        inner.expr.is_extended_negative or (outer.expr - inner.expr).is_extended_nonpositive or inner.expr == sp.oo
    ):
        raise ModelError("The region of convergence is empty or has a negative radius. It needs 0 <= inner < outer.")
    return inner, outer


def region_of(edges: Sequence[Formula], time: Time = DISCRETE) -> Region:
    return (Strip if time.is_continuous else Roc)(*(edge.expr for edge in edges))


def _edges(claims: list[_Claim], time: Time) -> list[object]:
    is_bounded, bounded, mend = (_is_real_part, "Re(s)", _STRIP) if time.is_continuous else (_is_radius, "|z|", _ROC)
    edges: list[object] = [None, None]
    for left, sign, right, _ in claims:
        if time.is_continuous and (_is_radius(left) or _is_radius(right)):
            raise discrete_refusal(SourceText(), 0, "A bound on |z|")
        if sign[0] not in "<>" or is_bounded(left) == is_bounded(right):
            raise ParseError(f"Each relation of a region of convergence bounds {bounded} from one side. {mend}")
        is_outer = is_bounded(left) == (sign[0] == "<")
        if edges[is_outer] is not None:
            raise ParseError(f"{bounded} is bounded twice from the same side. {mend}")
        edges[is_outer] = right if is_bounded(left) else left
    return edges


def _is_radius(side: object) -> bool:
    if isinstance(side, Text):
        written = "".join(token.text for token in side.tokens).lower()
        return written in ("|z|", r"\left|z\right|", "abs(z)", "abs[z]")
    return isinstance(side, sp.Abs) and getattr(side.args[0], "name", None) == "z"


def _is_real_part(side: object) -> bool:
    if isinstance(side, Text):
        return bool(_REAL_PART.fullmatch("".join(token.text for token in side.tokens).lower()))
    return isinstance(side, sp.re) and getattr(side.args[0], "name", None) == "s"
