"""Turns text as people save and paste it into plain UTF-8 with line feeds."""

from __future__ import annotations

import codecs
import re
import unicodedata

from lpsolve.errors import ParseError

# UTF-32's little-endian mark starts with UTF-16's, so it is tested first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_SAMPLE_BYTES = 4096
_END_OF_FILE = b"\x1a"  # Ctrl-Z

_SPACES = "\u00a0\u1680\u202f\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B)))
_TYPOGRAPHY = {
    **dict.fromkeys(_SPACES, " "),
    **dict.fromkeys("\u00ad\u200b\u200e\u200f\u2060\ufeff", ""),  # invisible marks
    **dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212\ufe63\uff0d", "-"),
    **dict.fromkeys("\u2264\u2266\u2a7d", "<="),
    **dict.fromkeys("\u2265\u2267\u2a7e", ">="),
    **dict.fromkeys("\u0085\u2028\u2029", "\n"),
    "\u2019": "'",
}


def plain_text(text: str) -> str:
    """Replace typographic spaces, minus signs and comparisons, and compose accents."""
    if text.isascii():
        return text
    for typographic, plain in _TYPOGRAPHY.items():
        text = text.replace(typographic, plain)
    return unicodedata.normalize("NFC", text)


def wide_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark declares, or that UTF-16's zero bytes give away."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:_SAMPLE_BYTES]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) // 4 and min(even, odd) <= len(sample) // 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def decode(data: bytes, name: str) -> bytes:
    """The text of a file as UTF-8, with every line ended by a line feed."""
    encoding = wide_encoding(data)
    if encoding or not data.isascii():
        data = plain_text(_to_text(data, encoding, name)).encode()
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if _END_OF_FILE in data[-_SAMPLE_BYTES:]:
        data = data.rstrip(_END_OF_FILE + b"\0 \n")
    if b"\0" in data:
        line = data.count(b"\n", 0, data.index(b"\0")) + 1
        raise ParseError("this is not a text file: it holds a zero byte", name, line)
    return data if not data or data.endswith(b"\n") else data + b"\n"


def _to_text(data: bytes, encoding: str | None, name: str) -> str:
    if encoding is None or encoding == "utf-8-sig":
        data = data.removeprefix(codecs.BOM_UTF8)
        try:
            return data.decode()
        except UnicodeDecodeError:
            return _from_windows_1252(data)
    if len(data) % 2:
        data = data.removesuffix(_END_OF_FILE)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        cause = f"the file starts as {encoding.upper()} but is damaged here ({error.reason})"
        raise ParseError(cause, name, line, hint="save it again as UTF-8") from None


def _from_windows_1252(data: bytes) -> str:
    """Decode line by line, so that one line pasted from an old file does not garble the rest."""

    def decode_line(match: re.Match[bytes]) -> bytes:
        line = match[0]
        try:
            line.decode()
        except UnicodeDecodeError:
            # Windows gives its five unassigned bytes their Latin-1 meaning.
            return line.decode("latin-1").translate(windows).encode()
        return line

    windows = {
        byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(0x80, 0xA0)
    }
    return re.sub(rb"[\x80-\xff][^\r\n]*", decode_line, data).decode()
