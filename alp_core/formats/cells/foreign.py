"""Files that hold no table that we read, called by their names."""

import re

from alp_core.problem.errors import InputError

_SAVE_AS_CSV = "Save the flights as CSV or a workbook."
_COPY = "Copy the table into a spreadsheet, and save that."
_UNPACK = "Unpack it first, or pack it as zip or gzip."
_KINDS = (
    (rb"%PDF", f"a PDF, not a text file or a workbook. {_COPY}"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP", "a picture. Its flights must be typed in."),
    (rb"PAR1[\x00-\x1f]", f"a Parquet file. {_SAVE_AS_CSV}"),
    (rb"ARROW1\0|FEA1\0", f"an Arrow or Feather file. {_SAVE_AS_CSV}"),
    (rb"SQLite format 3\0", f"an SQLite database. {_SAVE_AS_CSV}"),
    (rb"....Standard (Jet|ACE) DB", f"an Access database. {_SAVE_AS_CSV}"),
    (rb"\x89HDF|MATLAB \d\.\d MAT", f"an HDF5 or MATLAB file. {_SAVE_AS_CSV}"),
    (rb"RD[XA][23]\n|X\n\0\0\0[\x02\x03]", f"an R data file. {_SAVE_AS_CSV}"),
    (rb"\x80[\x04\x05]\x95", f"a Python pickle. {_SAVE_AS_CSV}"),
    (rb"7z\xbc\xaf", f"a 7-Zip archive. {_UNPACK}"),
    (rb"Rar!\x1a", f"a RAR archive. {_UNPACK}"),
    (rb"\x28\xb5\x2f\xfd", f"a Zstandard archive. {_UNPACK}"),
    (rb".{257}ustar[\0 ]", f"a tar archive. {_UNPACK}"),
    (rb"\{\\rtf", f"an RTF document. {_COPY}"),
    (rb"(?i:\s*<(!doctype html|html|table|div|meta|head))", f"a web page (HTML). {_COPY}"),
    (rb"\s*<(\?xml|\w+[^<>\n]*>\s*<)", f"an XML file. {_SAVE_AS_CSV}"),
    (rb"version https://git-lfs", "a Git LFS pointer. Download the file that it stands for."),
    (
        rb"1AIRLINE STANDARD SCHEDULE|2[UL][A-Z\d]{2}[^\n,;\t]{190}",
        "an SSIM timetable, which is not read. Export a day of it as CSV, with a row a flight.",
    ),
    (
        rb"((//|/\*| \*|#|%)[^\n]*\n|\s)*+(data;\s*)?"
        rb"((param|set)\b[^\n]*:=|\w+ *= *(\[|[\d.]+ *;))",
        "a data file for a modelling language such as OPL, AMPL or MiniZinc, which is not read. "
        "Write it as a table with a row a flight, and the separation matrix beside it.",
    ),
    (rb"\s*\(FPL-", "a set of ICAO flight plan messages. Write them as a table, a row a flight."),
)


def refuse_foreign(head: bytes) -> None:
    for opening, kind in _KINDS:
        if re.match(opening, head.removeprefix(b"\xef\xbb\xbf"), re.DOTALL):
            raise InputError(f"This is {kind}")
