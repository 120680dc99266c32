"""Relations, as assumptions on parameters and as regions of convergence: a ring in z, or a strip in s."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import NamedTuple, cast

import sympy as sp

from wiener_sym._errors import ModelError, ParseError, UnsupportedError
from wiener_sym._reading.meaning.formula import Formula
from wiener_sym._reading.syntax.inputs import Text, suggesting_continuous_time, time_of, tokenized, within_stack
from wiener_sym._reading.text.source import SourceText
from wiener_sym._reading.text.tokens import Token, is_bracketed, names_in, outermost, run_together, split_at, texts_of
from wiener_sym._reading.text.vocabulary import INFINITIES, RELATIONS
from wiener_sym._reading.values.lists import listed_items
from wiener_sym._reading.values.readers import COUNTERS, read_scalar
from wiener_sym._symbols import CONTINUOUS, DISCRETE, Time

_SEPARATORS = (",", ";", "&", "and")
_RELATION_OF = {"<": sp.Lt, "<=": sp.Le, ">": sp.Gt, ">=": sp.Ge, "!=": sp.Ne, "=": sp.Eq, "==": sp.Eq}
_SIGN_WORDS = {"positive": ">", "negative": "<", "nonnegative": ">=", "nonzero": "!="}
_ASSUME = "Write relations such as '0 < a < 1, r > 0'."

_WRITE_RING = "Write it as '1/2 < |z| < 4', '|z| > 1' or a pair (inner, outer)."
_WRITE_STRIP = "Write it as '-2 < Re(s) < 1', 'Re(s) > 0' or a pair (left, right)."
_REAL_PART = re.compile(r"(?:re|real|r)[(\[{]?s[)\]}]?|sigma")


class _Claim(NamedTuple):
    """Two unread sides, the sign between them, and the words in which to quote the relation."""

    left: object
    sign: str
    right: object
    quoted: str


@within_stack
def read_assumptions(value: object, *, time: Time) -> tuple[tuple[sp.Rel, ...], tuple[sp.Symbol, ...]]:
    """Return the relations in plain symbols, and the user's own symbols. What is plainly true is dropped."""
    relations: dict[sp.Rel, None] = {}
    own_symbols: dict[sp.Symbol, None] = {}
    for left, sign, right, quoted in _claims_of(value):
        sides = read_extended_scalar(left, time=time), read_extended_scalar(right, time=time)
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


def _claims_of(value: object) -> list[_Claim]:
    """Take text, a SymPy relation or a collection of them apart into single relations."""
    value = tokenized(value, COUNTERS, time=DISCRETE)
    if value is None or value is True or value is sp.true:
        return []
    if value is False or value is sp.false:
        raise ModelError("An assumption is plainly false, perhaps by its symbol's own assumptions. Correct it.")
    if isinstance(value, Text):
        return _written_claims(value)
    if isinstance(value, sp.Rel):
        return [_Claim(value.lhs, value.rel_op, value.rhs, "An assumption")]
    if isinstance(value, sp.And | list | tuple | set | frozenset):
        items = value.args if isinstance(value, sp.And) else value
        return [claim for item in items for claim in _claims_of(item)]
    if isinstance(value, sp.Or):
        raise UnsupportedError("Assumptions joined by 'or' are not handled. Solve each case separately.")
    raise ParseError(f"A {type(value).__name__} is not an assumption. {_ASSUME}")


def _written_claims(text: Text) -> list[_Claim]:
    claims: list[_Claim] = []
    waiting: list[list[Token]] = []  # the a of "a, b > 0"
    for clause in filter(None, split_at(_with_clause_commas(text.tokens), _SEPARATORS)):
        if word := next((token for token in clause if token.text in ("or", "not")), None):
            raise text.source.unsupported(word.start, f"'{word.text}' is not handled. Solve each case separately.")
        if is_bracketed(clause):
            claims += _written_claims(text.part(clause[1:-1]))
            continue
        clause = _with_sign_word_as_relation(clause)
        signs = [token.text for _, token in outermost(clause) if token.text in RELATIONS]
        sides = [text.part(side) for side in split_at(clause, RELATIONS)]
        if not signs:
            waiting.append(clause)
            continue
        if waiting and not names_in(sides[0].tokens):
            break
        if claims and len(signs) == len(sides[0].tokens) == 1:
            _check_shared_bounds(claims[-1], signs[0], clause[0], text.source)
        quoted = f"The assumption {text.source.quote(clause[0].start, clause[-1].end)}"
        claims += [_Claim(text.part(subject), signs[0], sides[1], quoted) for subject in waiting]
        claims += [_Claim(sides[at], sign, sides[at + 1], quoted) for at, sign in enumerate(signs)]
        waiting = []
    if waiting:
        raise text.source.error(waiting[0][0].start, f"This is not a relation. {_ASSUME}")
    return claims


def _with_sign_word_as_relation(clause: list[Token]) -> list[Token]:
    """Rewrite "a is positive" as a > 0."""
    last = clause[-1]
    if len(clause) < 2 or last.text not in _SIGN_WORDS:
        return clause
    subject = clause[:-2] if clause[-2].text in ("is", "are") else clause[:-1]
    return [*subject, last._replace(kind="sign", text=_SIGN_WORDS[last.text]), last._replace(kind="number", text="0")]


def _check_shared_bounds(before: _Claim, sign: str, second: Token, source: SourceText) -> None:
    """Refuse "0 < a, b < 1", whose bounds may be meant for both names."""
    bound, subject = cast(Text, before.left).tokens, cast(Text, before.right).tokens
    if not bound or names_in(bound) or len(subject) != 1:
        return
    first = subject[0]
    has_comma_between = source.text[first.end : second.start].strip() == ","
    if first.is_name and second.is_name and has_comma_between and before.sign[0] == sign[0] == "<":
        raise source.ambiguous(
            second.start,
            f"both bounds on each of {first.text} and {second.text}",
            "one bound on each",
            "Write a chain for each name, or separate them with a semicolon.",
        )


def _with_clause_commas(tokens: Sequence[Token]) -> list[Token]:
    """Split the 1,0 of "0<a<1,0<b<1". Its comma has a relation on each side, so it is not a decimal comma."""
    result: list[Token] = []
    relation_before = False
    for index, token in enumerate(tokens):
        if token.has_comma and relation_before and _relation_follows(tokens, index + 1):
            result += token.split_at_comma()
            relation_before = False
            continue
        result.append(token)
        relation_before = token.text in RELATIONS or (relation_before and token.text not in _SEPARATORS)
    return result


def _relation_follows(tokens: Sequence[Token], start: int) -> bool:
    for token in tokens[start : start + 30]:
        if token.text in RELATIONS or token.text in _SEPARATORS or token.has_comma:
            return token.text in RELATIONS
    return False


def read_extended_scalar(value: object, *, keep_decimals: bool = False, time: Time) -> Formula:
    """Read a scalar that may be infinite, as one side of a relation may."""
    value = tokenized(value, time=DISCRETE)
    if isinstance(value, Text):
        texts = texts_of(value.tokens)
        if texts and texts[-1] in INFINITIES and texts[:-1] in ([], ["+"], ["-"]):
            return Formula(-sp.oo if texts[0] == "-" else sp.oo)
    # A fraction is finite, and may be too long to print.
    is_float = isinstance(value, float | sp.Number | Decimal) and not isinstance(value, sp.Rational)
    if is_float and str(value).lstrip("-") in INFINITIES:
        return Formula(-sp.oo if str(value).startswith("-") else sp.oo)
    return read_scalar(value, keep_decimals=keep_decimals, time=time)


@within_stack
@suggesting_continuous_time
def read_roc(value: object, *, keep_decimals: bool = False, time: Time) -> tuple[Formula, Formula]:
    """Read the inner and outer radii, or the left and right edges of a strip. An open end is 0, -oo or oo."""
    value = tokenized(value, time=time)
    time = time_of(value, time)
    shape = _SHAPES[time.name]
    edges = _unread_edges(value, shape)
    if len(edges) != 2:
        raise ParseError(f"This is not a region of convergence. {shape.mend}")
    inner, outer = (
        Formula(open_end) if edge is None else read_extended_scalar(edge, keep_decimals=keep_decimals, time=time)
        for edge, open_end in zip(edges, (shape.lowest, sp.oo), strict=True)
    )
    shape.check_edges(inner.expr, outer.expr, keep_decimals)
    return inner, outer


def _is_radius(side: object) -> bool:
    if isinstance(side, Text):
        return run_together(side.tokens).lower() in ("|z|", r"\left|z\right|", "abs(z)", "abs[z]")
    return isinstance(side, sp.Abs) and getattr(side.args[0], "name", None) == "z"


def _is_real_part(side: object) -> bool:
    if _is_radius(side):
        raise SourceText(CONTINUOUS).discrete_refusal(0, "A bound on |z|")
    if isinstance(side, Text):
        return bool(_REAL_PART.fullmatch(run_together(side.tokens).lower()))
    return isinstance(side, sp.re) and getattr(side.args[0], "name", None) == "s"


def _check_ring(inner: sp.Expr, outer: sp.Expr, is_answer: bool) -> None:
    if not is_answer and (inner.is_extended_negative or (outer - inner).is_extended_nonpositive or inner == sp.oo):
        raise ModelError("The region of convergence is empty or has a negative radius. It needs 0 <= inner < outer.")


def _check_strip(left: sp.Expr, right: sp.Expr, is_answer: bool) -> None:
    if left.has(sp.I) or right.has(sp.I):
        raise ModelError(f"The edges of a strip are real. {_WRITE_STRIP}")
    if not is_answer and (left == right or (right - left).is_extended_nonpositive):
        raise ModelError("The region of convergence is empty. It needs left < right.")


class _Shape(NamedTuple):
    bounded: str  # what the relations of a region bound
    is_bounded: Callable[[object], bool]
    lowest: sp.Expr  # its inner edge where none is given
    whole_plane: tuple[str, ...] | None  # the words for a region with no edge
    check_edges: Callable[[sp.Expr, sp.Expr, bool], None]
    mend: str


_SHAPES = {
    "discrete": _Shape("|z|", _is_radius, sp.S.Zero, None, _check_ring, _WRITE_RING),
    "continuous": _Shape("Re(s)", _is_real_part, -sp.oo, ("all", "s"), _check_strip, _WRITE_STRIP),
}


def _unread_edges(value: object, shape: _Shape) -> list[object]:
    """Return the edges from relations or from a list. An open end is None."""
    if isinstance(value, Text):
        words = texts_of(value.tokens)
        if len(words) > 2 and words[0].lower() == "roc" and words[1] in ("=", ":"):
            value, words = value.part(value.tokens[2:]), words[2:]
        if not RELATIONS.isdisjoint(words):
            return _edges_from(_claims_of(value), shape)
        if tuple(words) == shape.whole_plane:
            return [None, None]
    if isinstance(value, sp.Rel | sp.And):
        return _edges_from(_claims_of(value), shape)
    return listed_items(value) or []


def _edges_from(claims: list[_Claim], shape: _Shape) -> list[object]:
    edges: dict[str, object] = {}
    for left, sign, right, _ in claims:
        is_on_left, is_on_right = shape.is_bounded(left), shape.is_bounded(right)
        if sign[0] not in "<>" or is_on_left == is_on_right:
            raise ParseError(
                f"Each relation of a region of convergence bounds {shape.bounded} from one side. {shape.mend}"
            )
        end = "outer" if is_on_left == (sign[0] == "<") else "inner"
        if end in edges:
            raise ParseError(f"{shape.bounded} is bounded twice from the same side. {shape.mend}")
        edges[end] = right if is_on_left else left
    return [edges.get("inner"), edges.get("outer")]
