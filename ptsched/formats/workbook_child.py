"""A workbook on standard input, its sheets as JSON text cells on standard output.

Run by `workbook.py`. It imports nothing of ptsched, so that it starts quickly.
"""

import contextlib
import io
import json
import re
import sys
from datetime import date, datetime, time, timedelta

from python_calamine import CalamineWorkbook, SheetTypeEnum

MEMORY = 4 * 2**30


def text(cell: object) -> str:
    if isinstance(cell, float):
        shown = f"{cell:.15g}"  # as in a spreadsheet, where 0.1 + 0.2 is 0.3
        # As 1.2340, a number cannot be taken for text with a thousands mark.
        return shown + "0" * bool(re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", shown))
    if isinstance(cell, time):
        cell = datetime.combine(date.min, cell) - datetime.min
    elif isinstance(cell, date) and cell.year <= 1900:  # over 24 hours, formatted as a time of day
        moment = cell if isinstance(cell, datetime) else datetime.combine(cell, time())
        cell = moment - datetime(1899, 12, 31 if moment < datetime(1900, 3, 1) else 30)
    if isinstance(cell, timedelta):
        seconds, milliseconds = divmod(round(cell / timedelta(milliseconds=1)), 1000)
        clock = f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
        return f"{clock}.{milliseconds:03}" if milliseconds else clock
    return str(cell)


def main(cells_left: int) -> None:
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):  # macOS does not offer this limit
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = {}
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            cells_left -= (last_row + 1) * (last_column + 1)
            if cells_left < 0:
                sys.exit(1)
            rows = sheet.to_python(skip_empty_area=False) if sheet.end else []
            sheets[about.name] = [list(map(text, row)) for row in rows]
    sys.stdout.write(json.dumps(sheets))


if __name__ == "__main__":
    main(int(sys.argv[1]))
