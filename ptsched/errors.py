"""The one error that bad input raises."""

import re
from collections.abc import Sequence

LISTED = 40
_JOINERS = {r"\u200c": "\u200c", r"\u200d": "\u200d"}


class InputError(ValueError):
    """The input cannot be used. The message says where, and why."""


def listing(headline: str, faults: Sequence[str], total: int | None = None) -> str:
    """A message that names the first few dozen faults and counts the others."""
    lines = [headline, *(f"  {fault}" for fault in faults[:LISTED])]
    unlisted = (len(faults) if total is None else total) - (len(lines) - 1)
    if unlisted > 0:
        lines.append(f"  and {unlisted:,} more")
    return "\n".join(lines)


def quoted(value: object, longest: int = 40) -> str:
    """A user's value, short and free of control codes, for use in a message."""
    if isinstance(value, int) and value.bit_length() > 4 * longest:
        return "a huge number"  # Python refuses to print the very largest
    text = str(value)
    shown = repr(text if len(text) <= longest else text[:longest] + "…")
    # Persian words and many emoji need their joiners, which repr spells out.
    return re.sub(r"\\(?:\\|u200[cd])", lambda code: _JOINERS.get(code[0], code[0]), shown)
