"""Turns the bytes of a file, as any editor saved them, into text with plain newlines."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterable

from modc.core.errors import ModelError, Place

# The little-endian mark of UTF-32 starts with that of UTF-16, so it is tried first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_WIDE_ENCODINGS = tuple(encoding for _, encoding in _BYTE_ORDER_MARKS)
_SAMPLE_BYTES = 4096
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x1f]")
# For each byte that is not UTF-8: its Windows-1252 character, or Latin-1's where Windows has none.
_LEGACY_CHARACTERS = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)}


def decode(data: bytes, file: str) -> str:
    encoding = _marked_encoding(data) or _unmarked_wide_encoding(data)
    text = _decode_wide(data, encoding, file) if encoding else _decode_narrow(data)
    # A mark also turns up in the middle of a file that was joined from several.
    text = text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n")
    if text.rstrip().endswith("\x1a"):
        text = text.rstrip().rstrip("\x1a")
    # Text pasted from a PDF has a few control characters in its comments. Binary data has one in ten.
    sample = text[:_SAMPLE_BYTES]
    if "\0" in text or len(_CONTROL_CHARACTER.findall(sample)) > 4 + len(sample) // 20:
        raise ModelError("this is a binary file: a model file is plain text", Place(file))
    return text


def encoding_notice(data: bytes, file: str, labels: Iterable[str]) -> list[str]:
    """Says which encoding was assumed, if it had to be guessed and one of the labels depends on the guess."""
    label = next((label for label in labels if not label.isascii()), None)
    if label is None or _marked_encoding(data):
        return []
    assumed = (_unmarked_wide_encoding(data) or "").upper()
    if not assumed and data.decode("utf-8", "ignore").encode() == data:
        return []
    advice = f"if '{label[:40]}' looks wrong, save it as UTF-8"
    return [f"{file} does not say how it is encoded, so {assumed or 'Windows-1252'} was assumed: {advice}"]


def _marked_encoding(data: bytes) -> str | None:
    return next((encoding for mark, encoding in _BYTE_ORDER_MARKS if data.startswith(mark)), None)


def _unmarked_wide_encoding(data: bytes) -> str | None:
    """The form of UTF-16 or UTF-32 in which the start of the file holds the most ASCII, if it holds much."""
    sample = data[:_SAMPLE_BYTES]
    if b"\0" not in sample:
        return None

    def ascii_share(encoding: str) -> float:
        text = sample.decode(encoding, "replace")
        # The end of the sample may cut a character in two.
        return 0.0 if "\0" in text or "\ufffd" in text[:-1] else sum(map(str.isascii, text)) / len(text)

    best = max(_WIDE_ENCODINGS, key=ascii_share)
    return best if ascii_share(best) > 0.2 else None


def _decode_wide(data: bytes, encoding: str, file: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as fault:
        line = data[: fault.start].decode(encoding, "replace").count("\n") + 1
        message = f"the file looks like {encoding[:6].upper()} text but is damaged here: save it again as UTF-8"
        raise ModelError(message, Place(file, line)) from None


def _decode_narrow(data: bytes) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        # Byte by byte, because a file that passed through two editors holds both encodings.
        return data.decode("utf-8", "surrogateescape").translate(_LEGACY_CHARACTERS)
