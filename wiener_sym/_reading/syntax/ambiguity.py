"""Places where people disagree on what binds to what. Each check raises with both readings."""

from wiener_sym._reading.syntax.cursor import Cursor
from wiener_sym._reading.syntax.tree import Node
from wiener_sym._reading.text.source import Context
from wiener_sym._reading.text.tokens import Token, outermost, texts_of
from wiener_sym._reading.text.vocabulary import FREQUENCY_LETTERS, IMAGINARY_LETTERS, TRIGONOMETRIC, WHOLE_WORDS, Mode


def _text(context: Context, node: Node) -> str:
    return context.source.quote(node.start, node.end)


def _is_integer(node: Node) -> bool:
    return node.kind == "number" and node.value.printed is None


def check_juxtaposition(factors: list[Node], factor: Node, first: Token, before: Token, context: Context) -> None:
    """Check ``factor``, which begins with the token ``first`` and follows ``factors`` with no sign between."""
    last = factors[-1]
    if "\n" in context.source.text[before.end : first.start]:
        raise context.source.ambiguous(first.start, "a product", "a fraction that lost its bar", "Add the * or /.")
    if first.kind == "number" and not factor.is_call("step"):
        _check_number(last, factor, first, before, context)
    if _is_integer(last) and first.text == r"\frac" and all(map(_is_whole_part, factor.args or [factor])):
        whole, part = _text(context, last), _text(context, factor)
        raise context.source.ambiguous(first.start, f"{whole} + {part}", f"{whole} * {part}", "Add the sign.")
    signed_inside = first.text == "|" and context.source.text[first.end :].lstrip()[:1] in ("+", "-", "−")
    if signed_inside and any(other.is_call("abs") for other in factors):
        raise context.source.ambiguous(first.start, "bars within bars", "bars side by side", "Write abs(...).")
    if last.kind == "inverse" and not _is_plainly_above(last.args[0], factor, first, context):
        above = context.source.quote(factors[0].start, factors[-2].end)
        below, beside = _text(context, last), _text(context, factor)
        raise context.source.ambiguous(first.start, f"({above}/{below})*{beside}", f"{above}/({below}*{beside})")


def _is_whole_part(node: Node) -> bool:
    return _is_integer(node.args[0] if node.kind == "inverse" else node)


def _check_number(last: Node, factor: Node, first: Token, before: Token, context: Context) -> None:
    left, right = _text(context, last), _text(context, factor)
    if before.kind == "number":
        digit_group = len(first.text) == 3 and first.text.isdigit()
        if not first.spaced or (digit_group and last.kind == "number") or factor.kind != "power":
            raise context.source.error(
                first.start,
                f"Two numbers stand side by side. Write {left}*{right} for a product, and one number "
                "with no spaces and a single decimal point.",
            )
    elif _is_integer(factor) and before.text not in IMAGINARY_LETTERS:
        raise context.source.ambiguous(first.start, f"{left}*{right}", f"{left}^{right}", "Add the * or ^.")
    elif before.kind == "name" and not first.spaced and first.text[0] == ".":
        raise context.source.error(first.start, "A name runs into a decimal. Put a * or ^ before the number.")


def _is_plainly_above(divisor: Node, factor: Node, first: Token, context: Context) -> bool:
    """Tell whether the factor after a division, as in 1/2 delta(k) or 1/2 z^-1, can only be a multiplier."""
    if factor.kind in ("sample", "derivative") or factor.is_call("impulse", "step"):
        return True
    variables = context.variables
    if not first.spaced or divisor.names() & variables:
        return False
    if context.mode is Mode.SEQUENCE and factor.kind == "power" and factor.args[1].names() & variables:
        return True
    if context.mode is Mode.RATIONAL:
        variables |= FREQUENCY_LETTERS
    base = factor.base
    if divisor.kind == "number":
        return base.kind == "call" or base.is_name(*variables)
    return context.mode is Mode.SEQUENCE and base.is_call(*TRIGONOMETRIC, "exp") and bool(base.names() & variables)


def check_bare_exponent(base: Node, exponent: Node, following: Token, after: Token, context: Context) -> None:
    """Check an exponent with no bracket round it, which the tokens ``following`` and ``after`` follow."""
    variables, unsigned = context.variables, exponent.unsigned
    if following.text == "/" and not following.spaced:
        like_root = _is_integer(unsigned) and unsigned.value.value == 1 and after.kind == "number"
        doubtful = (like_root and not base.names() & variables) or (base.is_name("e") and after.kind != "open")
        rest = f"/{after.text}"
    else:
        lag_follows = following.text == "|" or (following.text in variables and after.text not in ("^", "**"))
        doubtful = context.mode is Mode.SEQUENCE and lag_follows and not following.spaced
        rest = f" |{after.text}|" if following.text == "|" else f" {following.text}"
    if doubtful:
        below, above = _text(context, base), _text(context, exponent)
        raise context.source.ambiguous(following.start, f"({below}^{above}){rest}", f"{below}^({above}{rest})")


def check_multiplies_bracket(parser: Cursor, held: list[Token]) -> None:
    """Refuse an unknown name before a bracket if it looks like a call: r(1 + a) is a product, but f(k) is not."""
    if _is_like_call(parser, held):
        name = parser.token
        shown = parser.source.quote(name.start, name.end)
        message = f"{shown} is not a known function. If it is a parameter, write {shown}*(...)."
        raise parser.source.error(name.start, message)


def _is_like_call(parser: Cursor, held: list[Token]) -> bool:
    name, texts = parser.token.text, texts_of(held)
    variables = parser.context.variables | {symbol.name for symbol in parser.source.time.variables}
    holds_variable_alone = len(held) == 1 and texts[0] in variables
    if name in variables | {"pi", "j", "I"} and (parser.inside or not holds_variable_alone):  # z(z - 1)
        return False
    has_variable = not (variables | {"jw", "jomega"}).isdisjoint(texts)
    if parser.ahead().spaced:  # f (k)
        return len(held) == 1 and has_variable
    stem = name.partition("_")[0].rstrip("0123456789")
    if len(stem) > 1 and stem not in WHOLE_WORDS:  # foo(2)
        return True
    if _is_sum(held):  # x(n - 1)
        return not parser.inside and _is_shifted_variable(texts, has_variable, parser.context)
    if parser.ahead(len(held) + 3).text in ("^", "**"):  # a(0.5)^k is a product
        return has_variable
    return has_variable or (len(held) == 1 and (held[0].kind != "number" or texts[0].isdigit()))


def _is_shifted_variable(texts: list[str], has_variable: bool, context: Context) -> bool:
    if context.mode is Mode.SEQUENCE:
        return has_variable and len(texts) <= 4 and texts[0] != "1"
    return context.mode is Mode.RATIONAL and texts[0] in ("w", "Omega") and "z" not in context.words


def _is_sum(held: list[Token]) -> bool:
    signs = (at for at, token in outermost(held) if at and token.text in ("+", "-"))
    return any(held[at - 1].text not in ("^", "**", "*", "/") for at in signs)
