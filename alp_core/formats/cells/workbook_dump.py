"""A script: an xls, xlsb or ods workbook on standard input, and its rows as lines of JSON out.

calamine holds a worksheet as a full rectangle, and ends the process if that does not fit. So it
gets a process of its own, with a cap on memory where the system has one.
"""

import io
import json
import sys
from contextlib import suppress
from datetime import timedelta
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

_MOST_BYTES = 2**30


def _typed(value: Any) -> dict[str, object]:
    plain = value.total_seconds() if isinstance(value, timedelta) else value.isoformat()
    return {"kind": type(value).__name__, "value": plain}


def main() -> None:
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (_MOST_BYTES, _MOST_BYTES))
    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        print(
            json.dumps({"name": about.name, "visible": about.visible == SheetVisibleEnum.Visible})
        )
        sheet = book.get_sheet_by_name(about.name)
        for number, row in enumerate(sheet.iter_rows() if sheet.start else (), start=1):
            if row.count("") < len(row):
                print(json.dumps([number, *row], default=_typed))


if __name__ == "__main__":
    main()
