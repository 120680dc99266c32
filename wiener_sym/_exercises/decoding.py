"""From the bytes of a file, however it was saved, to its text."""

import codecs
import re
from pathlib import Path

from wiener_sym._errors import LimitError, ParseError, WienerError
from wiener_sym._limits import FILE_SIZE

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Windows-1252 would read these as nonsense: a word in another script, or UTF-8 with a damaged byte elsewhere.
_NOT_WESTERN = re.compile(rb"[\xa1-\xff]{4}|[\xc2\xc3\xce\xcf][\x80-\xbf]|\xe2[\x80-\x89][\x80-\xbf]")


def read_text(path: Path) -> str:
    try:
        if path.is_dir():
            raise IsADirectoryError(0, f"it is a folder. Name the files in it, as in {path / '*.toml'}")
        with path.open("rb") as file:
            data = file.read(FILE_SIZE.most + 1)
    except (OSError, ValueError) as error:
        raise WienerError(f"It cannot be read: {getattr(error, 'strerror', None) or error}.") from None
    if len(data) > FILE_SIZE.most:
        raise LimitError(f"The file is larger than the limit of {FILE_SIZE.most:,} bytes.")
    text = re.sub(r"\r+\n?", "\n", _decoded(data)).lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise ParseError("It is not a text file. Save it as plain text in UTF-8.")
    return text


def _decoded(data: bytes) -> str:
    encodings = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1]
    if not encodings and data.count(0) > len(data) // 4:
        encodings = ["utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"]
    if not encodings:
        encodings = ["utf-8"] if _NOT_WESTERN.search(data) else ["utf-8", "cp1252"]
    for encoding in encodings:
        try:
            return data.decode(encoding)
        except UnicodeDecodeError as error:
            line = data.count(b"\n", 0, error.start) + 1
    raise ParseError(f"Line {line} is not text in UTF-8, UTF-16 or Windows-1252. Save the file as UTF-8.")
