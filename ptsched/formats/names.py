"""Names in CSV files, where a spreadsheet would run some as formulas and a reader skip others.

Such a name is written behind an apostrophe, which marks it as text.
"""

from ptsched.formats.extras import looks_like_summary


def escape(name: str, for_reading_back: bool = False) -> str:
    risky = not name or name[0] in "=+-@'#%/`＝＋－＠" or name != name.strip()
    return f"'{name}" if risky or (for_reading_back and looks_like_summary(name)) else name


def unescape(cell: str) -> str:
    return cell[1:] if cell.startswith("'") else cell.strip()
