"""From bytes to text, and users' text to and from spreadsheet cells."""

import codecs
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from alp_core.formats.cells.containers import Content
from alp_core.problem.errors import InputError
from alp_core.problem.findings import Findings, Remedy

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
_RUSSIAN_WORD = re.compile(rb"[\xc0-\xdf]?[\xe0-\xff\xb8]+|[\xc0-\xdf]{6,}|[\xc0-\xdf]{3}")
# As letters: no doubled first consonant, and a plain last one or none.
_USUAL_HANGUL = re.compile(
    "[^\u1101\u1104\u1108\u110a\u110d].[\u11a8\u11ab\u11af\u11b7\u11b8\u11bc]?"
)
_SAMPLE_BYTES = 65_536
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f]")
_LINE_END = re.compile(r"\r{1,3}\n|\r")
_LONGEST_LINE = 2**20
_OTHER_ENCODING = Remedy("Choose the encoding", "encoding")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_NOTHING = {
    "",
    *r"- -- --:-- – — ? na n/a #n/a nan nat <na> null none unknown tba tbd \N".lower().split(),
}
_TRUTHS = dict.fromkeys(("1", "true", "t", "yes", "y", "x", "wahr", "vrai", "ja", "oui"), True)
_TRUTHS |= dict.fromkeys(("0", "false", "f", "no", "n", "falsch", "faux", "nein", "non"), False)
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def decode(data: bytes) -> tuple[str, str | None]:
    """The text with plain line ends, and the code page if that had to be guessed."""
    content, findings = Content.of(data), Findings()
    encoding = find_encoding(content, findings)
    return "".join(pieces(content, encoding)), encoding if findings else None


def find_encoding(content: Content, findings: Findings) -> str:
    """A byte-order mark, then UTF-8, then the likeliest code page."""
    if marked := _marked_encoding(content.head):
        for _ in content.blocks():  # what is too long is refused before it is parsed
            pass
        return marked
    decoder, sample, valid = codecs.getincrementaldecoder("utf-8")(), b"", True
    for block in chain(content.blocks(), [b""]):
        try:
            decoder.decode(block, final=not block)
        except UnicodeDecodeError:
            valid = False
        if len(sample) < _SAMPLE_BYTES and not block.isascii():
            sample += _telling_lines(block)
    if valid:
        return "utf-8"
    guessed = _likely_code_page(sample)
    findings.note(f"The text is not plain UTF-8, and was read as {guessed}.", _OTHER_ENCODING)
    return guessed


def pieces(content: Content, encoding: str) -> Iterator[str]:
    """The text with plain line ends, about a megabyte at a time."""
    held, line = "", 1
    for piece in chain(_decoded(content, encoding), [None]):
        text = held + (piece or "")
        # A line's end, or padding at the file's end, may go on in the next piece.
        whole = text.rstrip("\0") if piece is None else text.rstrip("\r\0")
        text, held = whole, text[len(whole) :][-_SAMPLE_BYTES:]
        if not text.isascii():
            text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
        if "\r" in text:
            text = _LINE_END.sub("\n", text)
        text = text.replace("\x1a", "")
        if control := _CONTROL.search(text):
            line += text.count("\n", 0, control.start())
            raise InputError(
                f"This is not a text file or a workbook: line {line} holds a control character."
            )
        line += text.count("\n")
        yield text


def lines(content: Content, encoding: str) -> Iterator[str]:
    held = ""
    for piece in pieces(content, encoding):
        whole, end, held = (held + piece).rpartition("\n")
        if len(held) > _LONGEST_LINE:
            raise InputError("A line is more than a million characters long, so this is no table.")
        yield from io.StringIO(whole + end)
    if held:
        yield held


def _decoded(content: Content, encoding: str) -> Iterator[str]:
    name, errors = ("utf-8", "alp-cp1252") if encoding == _MIXED else (encoding, "strict")
    try:
        "a".encode(name)  # refuses codecs that are not for text, such as zip
        decoder = codecs.getincrementaldecoder(name)(errors)
        yield from map(decoder.decode, content.blocks())
        yield decoder.decode(b"", final=True)
    except LookupError as error:
        cause = f"There is no text encoding called {encoding}."
        raise InputError(cause, remedies=[_OTHER_ENCODING]) from error
    except UnicodeError as error:
        cause = f"The file is not valid {encoding} text. Save it as UTF-8."
        raise InputError(cause, remedies=[_OTHER_ENCODING]) from error


def _marked_encoding(head: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    head = head[:200]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[offset::2].count(0) > len(head) / 3 and 0 not in head[1 - offset :: 2]:
            return encoding
    return None


def _telling_lines(block: bytes) -> bytes:
    """Whole lines only, since half a character would rule its code page out."""
    if len(block) <= _SAMPLE_BYTES:
        return block
    first, *whole = block.splitlines(keepends=True)
    telling = b"".join(line for line in whole[:-1] if not line.isascii()) or first + b"".join(whole)
    return telling[: telling.rfind(b"\n", 0, _SAMPLE_BYTES) + 1 or _SAMPLE_BYTES]


def _likely_code_page(sample: bytes) -> str:
    """Detectors go astray on a few letters, so the plain cases are settled first."""
    if not _mostly_utf8(sample, 0.9) and (evident := _code_page_of_words(sample)):
        return evident
    if _mostly_utf8(sample, 0.5):
        return _MIXED
    if not _NOT_WESTERN.search(sample.decode("cp1252", errors="replace")):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_USUAL_CODE_PAGES).best()
    return "cp1252" if best is None else best.encoding


def _code_page_of_words(sample: bytes) -> str | None:
    """Russian, Chinese and Korean share their bytes, but put them together in different ways."""
    words = re.findall(rb"[\x80-\xff]+", sample)
    high = b"".join(words)
    if max(map(len, words), default=0) < 4 or min(high) <= 0xA0:
        return None
    russian = sum(len(word) for word in words if _RUSSIAN_WORD.fullmatch(word))
    if russian > 0.8 * len(high):
        return "cp1251"
    leads = [lead for lead in high[::2] if lead >= 0xB0]  # below that are punctuation marks
    if any(len(word) % 2 for word in words) or sum(lead <= 0xD7 for lead in leads) <= 0.8 * len(
        leads
    ):
        return None
    if max(leads) > 0xC8:  # where Hangul ends, and the common Chinese characters go on
        return "gb18030"
    syllables = [unicodedata.normalize("NFD", char) for char in high.decode("cp949", "replace")]
    usual = sum(bool(_USUAL_HANGUL.fullmatch(each)) for each in syllables) > 0.85 * len(syllables)
    spaced = re.search(rb"[\xa1-\xfe] [\xb0-\xfe]", sample)
    return "cp949" if usual or spaced or len(set(syllables)) > 20 else "gb18030"


def _mostly_utf8(sample: bytes, share: float) -> bool:
    others = [char for char in sample.decode(errors="replace") if not char.isascii()]
    return others.count("\ufffd") < (1 - share) * len(others)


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


def tidy(cell: str) -> str:
    return " ".join(cell.split())


def is_blank(cell: str) -> bool:
    """Empty, or what programs and boards write for nothing."""
    return cell.casefold() in _NOTHING


def truth(cell: str) -> bool | None:
    """True for yes, true or 1.00, False for their opposites, and None for anything else."""
    return _TRUTHS.get(re.sub(r"(?<=\d)([.,]0+)?(e\+?0+)?$", "", cell.casefold()))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def some(names: Iterable[str], most: int = 5) -> str:
    """The first few, for a message."""
    first = [name[:40] for name in islice(names, most + 1)]
    return ", ".join(first[:most]) + " and more" * (len(first) > most)


def quoted(cell: str) -> str:
    """A cell for a message, cut short if it is long."""
    return f"'{cell}'" if len(cell) <= 40 else f"'{cell[:37]}…'"


def key(header: str) -> str:
    """A header without case, accents, punctuation or a bracketed unit."""
    plain = unicodedata.normalize("NFKD", re.sub(r"[(\[].*?[)\]]", "", header)).casefold()
    return re.sub(r"[\W_]", "", plain)
