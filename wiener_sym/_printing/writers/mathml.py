"""Our LaTeX as MathML. latex2mathml converts it, and the rest mends what a browser would set unlike TeX."""

import re
from dataclasses import replace
from html import unescape
from xml.etree.ElementTree import Element, tostring

from wiener_sym._printing.escaping import one_line
from wiener_sym._printing.formulas.layout import Atom, Box
from wiener_sym._printing.labels import name_tex

_RESPELLINGS = (
    # latex2mathml would print the length.
    (r"\\\\\[\d+pt\]", r"\\\\"),
    # A bare bar would be spaced as a relation.
    (r"(?<!\\left)\\lvert", r"\\left\\lvert"),
    (r"(?<!\\right)\\rvert", r"\\right\\rvert"),
    # A number would touch the name of a function.
    (r"(?<=\d) ?(?=\\(?:log|ln|cos|sin))", r"\\,"),
    # latex2mathml does not know this function.
    (r"\\arg\b", r"\\operatorname{arg}"),
    # A single letter would be italic.
    (r"\\mathrm(?=\{\w\})", r"\\text"),
    # The subscript would hang from the empty group, and not from the letter.
    (r"(?<=[\w} ])\{\}_", "_"),
    # The browser's prime is raised already, and would be raised again.
    (r"'+", lambda primes: rf"\text{{{'′' * len(primes[0])}}}"),
)
_SCRIPTED = ("msub", "msup", "msubsup", "munder", "mover", "munderover")
_LONGEST_NUMBER = 50
_SIGNS, _CLOSING = ("+", "−"), (")", "]", "⋯")


def with_names_kept(box: Box) -> Box:
    """A SymPy symbol can have any name, and latex2mathml knows none of the commands that escape one for TeX."""
    if not isinstance(box, Atom):
        return replace(box, children=tuple(map(with_names_kept, box.children)))
    if r"\text" not in box.latex or box.latex != name_tex(box.plain):
        return box
    return replace(box, latex=rf"\text{{{''.join(f'&#{ord(c)};' for c in one_line(box.plain))}}}")


def mathml(latex: str, *, displayed: bool = False) -> str:
    from latex2mathml.converter import convert_to_element

    for pattern, respelled in _RESPELLINGS:
        latex = re.sub(pattern, respelled, latex)
    math = convert_to_element(latex, display="block" if displayed else "inline")
    # As a block, it would be centred on a line of its own.
    math.attrib = {"displaystyle": "true"} if displayed else {}
    for element in math.iter():
        # The converter leaves character references in its text. Written out by us, no text can become markup.
        element.text = element.text and unescape(element.text)
    _mend(math, in_script=False)
    return tostring(math, encoding="unicode", short_empty_elements=False)


def _mend(parent: Element, *, in_script: bool) -> None:
    if parent.tag == "munder" and parent[1].text == "⏟":
        # Chromium does not stretch a brace to the right width, so the style sheet draws it.
        parent.tag, parent.attrib = "mrow", {"class": "underbrace"}
        del parent[1]
    elif parent.tag == "mover" and parent[1].text == "^":
        parent[1].text, parent[1].attrib = "ˆ", {"stretchy": "false"}
    for place, child in enumerate(parent):
        is_small = in_script or (place > 0 and parent.tag in _SCRIPTED)
        is_unary = child.text in _SIGNS and place > 0 and _awaits_operand(parent[place - 1])
        if child.tag == "mo" and (is_small or is_unary or child.text in ("/", "|")):
            child.attrib |= {"lspace": "0", "rspace": "0"}
        elif child.tag == "mi" and "Γ" <= (child.text or "") <= "Ω":
            # Greek capitals are upright.
            child.set("mathvariant", "normal")
        elif child.tag == "mn" and len(child.text or "") > _LONGEST_NUMBER:
            # The line breaker cannot cut a decimal, so the browser wraps it.
            child.set("class", "long")
        _mend(child, in_script=is_small)


def _awaits_operand(element: Element) -> bool:
    return element.tag == "mspace" or (element.tag == "mo" and element.text not in _CLOSING)
