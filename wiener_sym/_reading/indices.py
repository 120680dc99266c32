"""The indices in a list whose items are labelled, as in h(1) = 0.2, h(0) = 0.4."""

import re

from wiener_sym._reading.phrases import Text

_INDEXED_LABEL = re.compile(r"([^\W\d_]\w{0,20}?)[_({\[}]*(-?\d{1,9})[)\]}]*=")


def labelled_indices(value: object) -> list[int]:
    """Of tokenized text or a list of such, in the order written. Empty unless the labels share one name."""
    texts = [item for item in (value if isinstance(value, list) else [value]) if isinstance(item, Text)]
    labels = _INDEXED_LABEL.findall(",".join("".join(token.text for token in text.tokens) for text in texts))
    return [int(index) for _, index in labels] if len({name for name, _ in labels}) == 1 else []
