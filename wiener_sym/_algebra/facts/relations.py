"""Facts as the relations that a reader expects: |a| < 1 rather than 1 - a > 0 and 1 + a > 0."""

from collections.abc import Mapping, Sequence

import sympy as sp

from wiener_sym._algebra.facts.signs import NEGATIVE, NONZERO, Fact, Signs, times
from wiener_sym._algebra.named.constant import Constant
from wiener_sym._algebra.named.forms import compact, reads_better_negated
from wiener_sym._algebra.scalars.field import Element, Scalar
from wiener_sym._algebra.scalars.inspection import generators_of, parameters_of
from wiener_sym._errors import ModelError

_RELATIONS = {(1,): sp.Gt, (0, 1): sp.Ge, (-1, 1): sp.Ne, (-1,): sp.Lt, (-1, 0): sp.Le}


def describe(facts: Sequence[Fact]) -> str:
    return ", ".join(map(relation_text, relations(facts)))


def broken_condition(facts: Sequence[Fact], fact: Fact, values: Mapping[sp.Symbol, sp.Expr]) -> ModelError:
    pair = [fact, *(other for other in facts if other is not fact and _bound_a_modulus(fact, other))]
    given = ", ".join(f"{s} = {value}" for s, value in values.items() if s in parameters_of(fact.value))
    return ModelError(f"{given} breaks the condition {describe(pair[:2])}: {fact.reason}.")


def relation_text(relation: sp.Rel) -> str:
    left, right = (f"|{side.args[0]}|" if isinstance(side, sp.Abs) else str(side) for side in relation.args)
    return f"{left} {relation.rel_op} {right}".replace("**", "^")


def relations(facts: Sequence[Fact]) -> list[sp.Rel]:
    found, left = [], list(facts)
    while left:
        fact = left.pop(0)
        twin = next((other for other in left if _bound_a_modulus(fact, other)), None)
        if twin is None:
            found.append(_as_relation(fact))
            continue
        left = [other for other in left if other is not twin]
        middle, half = (fact.value + twin.value) / 2, compact((fact.value - twin.value) / 2)
        found.append(_relation(sp.Abs(half), compact(middle), times(fact.signs, NEGATIVE)))
    return found


def _bound_a_modulus(a: Fact, b: Fact) -> bool:
    """Say whether two facts are c - u > 0 and c + u > 0, which is |u| < c. c and u must share no term."""
    if a.signs != b.signs or a.signs == NONZERO or 1 not in a.signs:
        return False
    middle, half = a.value + b.value, a.value - b.value
    if not parameters_of(half) or middle == 0:
        return False
    return _terms(middle) + _terms(half) == _terms(a.value) == _terms(b.value)


def _terms(value: Scalar) -> int:
    return len(value.top) if isinstance(value, Element) else 1


def _multiplied_out(value: Scalar) -> sp.Expr:
    """Multiply a value out, but not inside its named constants, whose rows can grow to thousands of terms."""
    masks = {each: sp.Dummy() for each in generators_of(value) if isinstance(each, Constant)}
    return sp.expand_mul(compact(value).xreplace(masks)).xreplace({mask: each for each, mask in masks.items()})


def _as_relation(fact: Fact) -> sp.Rel:
    """Write a fact, solved for the parameter where that is simple: a < 1 and not 1 - a > 0."""
    value, signs = fact.value, fact.signs
    constant, rest = _multiplied_out(value).as_independent(*parameters_of(value), as_Add=True)
    weight, rest = rest.as_independent(*parameters_of(value), as_Add=False)
    if rest.is_Add and len(rest.args) == 2 and constant == 0 and len(generators_of(value)) <= 3:
        falling, rising = sorted(rest.args, key=lambda term: not term.could_extract_minus_sign())
        return _relation(rising, -falling, signs)
    if rest.is_Add or rest == 1 or weight == 0:
        is_negated = signs == NONZERO and isinstance(value, Element) and reads_better_negated(value)
        return _relation(compact(-value if is_negated else value), sp.S.Zero, signs)
    bound, signs = -constant / weight, signs if weight > 0 else times(signs, NEGATIVE)
    if rest.is_Pow and rest.exp == 2 and bound > 0:
        return _relation(sp.Abs(rest.base), sp.sqrt(bound), signs)
    if isinstance(rest, sp.exp) and bound > 0:
        weight, rest = rest.exp.as_coeff_Mul()
        return _relation(rest, sp.log(bound) / weight, signs if weight > 0 else times(signs, NEGATIVE))
    return _relation(rest, bound, signs)


def _relation(left: sp.Expr, right: sp.Expr, signs: Signs) -> sp.Rel:
    return _RELATIONS[tuple(sorted(signs))](left, right, evaluate=False)
