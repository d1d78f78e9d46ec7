"""ptsched check"""

from typing import Annotated

import typer
from typer import Argument

from ptsched import report
from ptsched.cli.output import tell, write
from ptsched.cli.reading import load_file, with_reading_options
from ptsched.formats.placements import read_schedule
from ptsched.formats.table import Choices


@with_reading_options(but="skip_invalid")
def check(
    schedule: Annotated[str, Argument(help="Jobs with a start column; - for stdin.")],
    choices: Choices,
) -> None:
    """Check a schedule from any tool. Exits with 1 if it is infeasible."""
    result = read_schedule(load_file(schedule, choices), choices)
    tell(*result.notices)
    write(report.check_text(result), None)
    raise typer.Exit(1 if result.faults else 0)
