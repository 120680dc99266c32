"""Puts boxes together as sums, products and quotients."""

from math import gcd

import sympy as sp

from wiener_sym._printing.labels import name_tex
from wiener_sym._printing.layout import Atom, Box, Chain, Fraction, Product, atom, bracketed, grouped
from wiener_sym._printing.long_numbers import digits_of

Signed = tuple[bool, Box]

_ONE = atom("1")
_MOST_PRIMES = 3


def differentiated(name: str, order: int) -> tuple[str, str]:
    """In text and in LaTeX."""
    if order <= _MOST_PRIMES:
        return name + "'" * order, (f"{{{name_tex(name)}}}" if "_" in name else name_tex(name).strip()) + "'" * order
    return f"{name}^({order})", f"{{{name_tex(name)}}}^{{({order})}}"


def with_sign(signed: Signed) -> Box:
    negative, box = signed
    return Chain((grouped(box),), ("-",)) if negative else box


def chained(parts: list[Signed]) -> Chain:
    joints = ["-" if minus else "+" * bool(place) for place, (minus, _) in enumerate(parts)]
    boxes = [bracketed(box) if isinstance(box, Chain) and (minus or box.joints[0]) else box for minus, box in parts]
    return Chain(tuple(boxes), tuple(joints))


def flattened(boxes: list[Box]) -> list[Box]:
    return [part for box in boxes for part in (box.children if isinstance(box, Product) else [box])]


def merged(boxes: list[Box]) -> list[Box]:
    """Whole numbers multiplied together and put first."""
    whole = list(filter(_is_whole, boxes))
    total = sp.prod(int(box.text()) for box in whole)
    flat = flattened([box for box in boxes if box not in whole])
    return [atom(digits_of(total)), *flat] if total != 1 else flat


def cancelled(above: list[Box], below: list[Box]) -> tuple[list[Box], list[Box]]:
    """Without the common factor of the whole numbers in front."""
    if not (above and below and _is_whole(above[0]) and _is_whole(below[0])):
        return above, below
    common = gcd(int(above[0].text()), int(below[0].text()))
    top, bottom = (merged([atom(digits_of(int(side[0].text()) // common)), *side[1:]]) for side in (above, below))
    return top, bottom


def _is_whole(box: Box) -> bool:
    return isinstance(box, Atom) and box.plain.isdigit() and len(box.plain) < 1000


def quotient(above: list[Box], below: list[Box]) -> Box:
    top, bottom = (Product(tuple(side)) if len(side) > 1 else side[0] if side else _ONE for side in (above, below))
    return Fraction((top, bottom)) if below else top
