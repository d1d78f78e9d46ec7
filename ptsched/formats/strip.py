"""Strip-packing benchmarks: `n`, then `W` or `W H`, then a rectangle on each line.

A rectangle is `w h`, `id w h`, or 2DPackLib's `id w h demand ...`. Its width is q and its height p.
"""

import re
from collections import Counter
from itertools import islice

from ptsched.errors import InputError
from ptsched.formats.layout import is_comment
from ptsched.formats.table import Roles, Stated, Table, transposed
from ptsched.limits import MAX_JOBS
from ptsched.words import count

_COUNT = re.compile(r"[0-9]{1,18}")


def is_strip(lines: list[str]) -> bool:
    filled = (line[:200].split() for line in lines if line.strip() and not is_comment(line))
    match list(islice(filled, 3)):
        case [[n], [W, *H], [_, _, *_]]:
            return len(H) <= 1 and all(_COUNT.fullmatch(field) for field in (n, W))
    return False


def read_strip(lines: list[str]) -> Table:
    filled = ((n, line) for n, line in enumerate(lines, 1) if line.strip() and not is_comment(line))
    first, second, *items = [(n, line.split(None, 7)) for n, line in filled]
    if len(second[1]) == 1 and int(first[1][0]) != len(items) == int(second[1][0]):
        first, second = second, first  # some collections give W before n
    if int(first[1][0]) != len(items):
        raise InputError(
            f"line {first[0]} announces {count(int(first[1][0]), 'rectangle')}, but {len(items):,} "
            f"follow the strip's width on line {second[0]}"
        )

    fields = Counter(len(row) for _, row in items).most_common(1)[0][0]
    rows: list[list[str]] = []
    numbers, faults = [], {}
    for index, (number, row) in enumerate(items, 1):
        copies = 1
        if len(row) != fields:
            faults[number] = f"the row has {count(len(row), 'field')}, and the others {fields}"
        elif fields == 2:
            row = [f"J{index}", *row]
        elif fields > 3 and not _COUNT.fullmatch(row[3]):
            faults[number] = "the demand, in column 4, is not a whole number"
        elif fields > 3:
            copies = int(row[3])
        if len(rows) + copies > MAX_JOBS:
            raise InputError(f"line {number}: the demands pass the limit of {MAX_JOBS:,} jobs")
        rows += [row] if copies == 1 else [[f"{row[0]}#{k + 1}", *row[1:3]] for k in range(copies)]
        numbers += [number] * copies

    header = ["id", "width", "height"]
    table = Table("strip-packing instance", transposed(rows, 3), numbers, header, faults=faults)
    table.roles = Roles(2, 1, 0)
    table.stated["machines"] = Stated(second[1][0], f"line {second[0]}")
    table.notices.append("Read as strip packing: a rectangle's width is q, and its height p.")
    if unwanted := len(items) - len(set(numbers)):
        table.notices.append(f"Left out {count(unwanted, 'rectangle')} with a demand of 0.")
    return table
