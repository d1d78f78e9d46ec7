"""Instances and schedules as files."""

from ptsched.formats.write.files import write_file
from ptsched.formats.write.json_ import schedule_json
from ptsched.formats.write.tables import SHEET_ROWS, instance_csv, schedule_csv, schedule_xlsx

__all__ = [
    "SHEET_ROWS",
    "instance_csv",
    "schedule_csv",
    "schedule_json",
    "schedule_xlsx",
    "write_file",
]
