"""From bytes to text, and users' text to and from spreadsheet cells."""

import codecs
import re
import unicodedata

from alp_core.problem.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_USUAL_CODE_PAGES = [
    "cp1252",
    "cp1250",
    "cp1251",
    "cp850",
    "mac_roman",
    "cp932",
    "gb18030",
    "cp949",
]
_MIXED = "UTF-8 with stray Windows-1252 bytes"
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{4}|[^\x00-\x7fÀ-ÿŠŽŒšžœ€£°–—‘’“”\xa0]")
_SAMPLE_BYTES = 65_536
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\x1a"))
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def decode(data: bytes, encoding: str | None = None) -> tuple[str, str | None]:
    """The text with plain line ends, and the code page if that had to be guessed."""
    guessed = None
    encoding = encoding or _evident_encoding(data)
    if encoding is None:
        encoding = guessed = _likely_code_page(data)
    try:
        text = data.decode(errors="alp-cp1252") if encoding == _MIXED else data.decode(encoding)
    except LookupError as error:
        raise InputError(f"There is no text encoding called {encoding}.") from error
    except ValueError as error:
        raise InputError(
            f"The file is not valid {encoding} text. Save it as UTF-8, or give --encoding."
        ) from error
    text = text.translate(_INVISIBLE).rstrip("\0")
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(
            f"This is not a text file or an .xlsx workbook: line {line} holds a control character."
        )
    return unicodedata.normalize("NFC", re.sub(r"\r*\n|\r", "\n", text)), guessed


def guess_notes(guessed: str | None) -> list[str]:
    """What to tell the user of `decode`'s second answer."""
    note = f"The text is not plain UTF-8, and was read as {guessed} (see --encoding)."
    return [note] if guessed else []


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[offset::2].count(0) > len(head) / 3 and 0 not in head[1 - offset :: 2]:
            return encoding
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _likely_code_page(data: bytes) -> str:
    """Windows-1252 if it reads as Western text, since detectors go astray on a few letters."""
    sample = data[:_SAMPLE_BYTES]
    if _mostly_utf8(sample):
        return _MIXED
    if not _NOT_WESTERN.search(sample.decode("cp1252", errors="replace")):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_USUAL_CODE_PAGES).best()
    return "cp1252" if best is None else best.encoding


def _mostly_utf8(sample: bytes) -> bool:
    others = [char for char in sample.decode(errors="replace") if not char.isascii()]
    return 2 * others.count("\ufffd") < len(others)


def _stray_as_cp1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", errors="replace"), error.end


codecs.register_error("alp-cp1252", _stray_as_cp1252)


def inert(text: str) -> str:
    """`text` as a CSV cell that no spreadsheet takes for a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def revived(cell: str) -> str:
    """The reverse of `inert`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def quoted(cell: str) -> str:
    """A cell for a message, cut short if it is long."""
    return f"'{cell}'" if len(cell) <= 40 else f"'{cell[:37]}…'"


def key(header: str) -> str:
    """A header without case, accents, punctuation or a bracketed unit."""
    plain = unicodedata.normalize("NFKD", re.sub(r"[(\[].*?[)\]]", "", header)).casefold()
    return re.sub(r"[\W_]", "", plain)
