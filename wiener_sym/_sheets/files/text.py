"""The text of a file."""

import re
from pathlib import Path

from wiener_sym._errors import LimitError, ParseError, WienerError
from wiener_sym._limits import FILE_SIZE

_ENCODINGS = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", "cp1252"]


def read_text(path: Path) -> str:
    from charset_normalizer import from_bytes

    try:
        if path.is_dir():
            raise IsADirectoryError(0, f"it is a folder. Name the files in it, as in {path / '*.toml'}")
        with path.open("rb") as file:
            data = file.read(FILE_SIZE.most + 1)
    except (OSError, ValueError) as error:
        raise WienerError(f"It cannot be read: {getattr(error, 'strerror', None) or error}.") from None
    if len(data) > FILE_SIZE.most:
        raise LimitError(f"The file is larger than the limit of {FILE_SIZE.most:,} bytes.")
    # Formulas look like noise to the library, so it must not reject a reading for that.
    found = from_bytes(data, cp_isolation=_ENCODINGS, threshold=1).best()
    text = re.sub(r"\r+\n?", "\n", str(found)).lstrip("\ufeff").rstrip("\x1a\0")
    if found is None or "\0" in text:
        raise ParseError("It is not a text file in UTF-8, UTF-16 or Windows-1252. Save it as plain text in UTF-8.")
    return text
