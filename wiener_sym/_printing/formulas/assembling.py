"""Puts boxes together as sums, products and quotients."""

from math import gcd

import sympy as sp

from wiener_sym._printing.formulas.layout import Atom, Box, Chain, Fraction, Product, atom, bracketed, grouped
from wiener_sym._printing.long_numbers import digits_of

# Whether a value is negative, and the box of what follows its sign.
Signed = tuple[bool, Box]


def with_sign(signed: Signed) -> Box:
    negative, box = signed
    return Chain((grouped(box),), ("-",)) if negative else box


def chained(parts: list[Signed]) -> Chain:
    joints = ["-" if minus else "+" for minus, _ in parts]
    joints[0] = joints[0].removeprefix("+")
    boxes = [bracketed(box) if isinstance(box, Chain) and (minus or box.joints[0]) else box for minus, box in parts]
    return Chain(tuple(boxes), tuple(joints))


def flattened(boxes: list[Box]) -> list[Box]:
    return [part for box in boxes for part in (box.children if isinstance(box, Product) else [box])]


def merged(boxes: list[Box]) -> list[Box]:
    """Multiply the whole numbers together, and put the product first."""
    whole = list(filter(_is_whole, boxes))
    total = sp.prod(int(box.text()) for box in whole)
    flat = flattened([box for box in boxes if box not in whole])
    return [atom(digits_of(total)), *flat] if total != 1 else flat


def cancelled(above: list[Box], below: list[Box]) -> tuple[list[Box], list[Box]]:
    """Take out the common factor of the whole numbers in front."""
    if not (above and below and _is_whole(above[0]) and _is_whole(below[0])):
        return above, below
    common = gcd(int(above[0].text()), int(below[0].text()))
    top, bottom = (merged([atom(digits_of(int(side[0].text()) // common)), *side[1:]]) for side in (above, below))
    return top, bottom


def _is_whole(box: Box) -> bool:
    return isinstance(box, Atom) and box.plain.isdigit() and len(box.plain) < 1000


def quotient(above: list[Box], below: list[Box]) -> Box:
    return Fraction((_product(above), _product(below))) if below else _product(above)


def _product(boxes: list[Box]) -> Box:
    if len(boxes) > 1:
        return Product(tuple(boxes))
    return boxes[0] if boxes else atom("1")
