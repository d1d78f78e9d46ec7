"""Files to instances and schedules, and back.

A file passes once through each of these stages, and each stage imports only from those before it:

    unpacking   bytes to text
    rows        text, or a workbook, to a Table of text cells; a module for each format
    meaning     which column holds what, by its heading and its values together
    values      cells to exact times and widths
    assembly    those, on m machines, to an Instance or a checked schedule

`spelling` knows single cells and headings, for all stages. `read` runs the stages, and is all that
other packages import. `write` is the way back.
"""
