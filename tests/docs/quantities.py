"""Writes the table of attributes in docs/reference.md from the declarations: python tests/docs/quantities.py"""

import re
from pathlib import Path

from wiener_sym._kinds import KINDS
from wiener_sym._results.quantity import Unchecked

PAGE = Path(__file__).parents[2] / "docs" / "reference.md"
HEADER = "| Result | Attribute | Meaning |\n|---|---|---|\n"


def rows():
    for result in (kind.load(kind.result) for kind in KINDS):
        for place, (name, quantity) in enumerate(result._declared.items()):
            unchecked = (
                f" `verify()` leaves it out. {quantity.check.why}" if isinstance(quantity.check, Unchecked) else ""
            )
            meaning = re.sub(r"[*|]", r"\\\g<0>", quantity.doc.replace("``", "`") + unchecked).removesuffix(".")
            yield f"| {'' if place else f'`{result.__name__}` '}| `{name}` | {meaning} |\n"


def page():
    before, after = PAGE.read_text(encoding="utf-8").split(HEADER)
    return before + HEADER + "".join(rows()) + "\n" + after.partition("\n\n")[2]


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
