"""The command line. Results go to standard output, and notices to standard error."""

import io
import os
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

import ptsched
from ptsched import report
from ptsched.errors import InputError
from ptsched.formats.jobs import Reading
from ptsched.formats.json_ import schedule_json
from ptsched.formats.placements import read_schedule
from ptsched.formats.read import load
from ptsched.formats.table import BadRows, Choices
from ptsched.formats.write import instance_csv, schedule_csv, schedule_xlsx, write_file
from ptsched.generate import KINDS
from ptsched.result import Result
from ptsched.solve import ALGORITHMS
from ptsched.steps import CONSTRUCTIONS
from ptsched.words import printable

cli = typer.Typer(
    help="Schedule jobs that each need q of m machines for a time p, so that all end early.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


class Format(StrEnum):
    text = "text"
    json = "json"
    csv = "csv"
    xlsx = "xlsx"
    html = "html"
    svg = "svg"
    tikz = "tikz"


Option = typer.Option
File = Annotated[
    str, typer.Argument(metavar="FILE", help="A table, workbook, log or benchmark; - for stdin.")
]
Machines = Annotated[
    int | None,
    Option(
        "-m", "--machines", help="In each cluster. Default: from the file, else the widest job."
    ),
]
Clusters = Annotated[int | None, Option("-N", "--clusters", help="Default: from the file, else 1.")]
Output = Annotated[Path | None, Option("-o", "--output", help="Write here, not to stdout.")]
Sheet = Annotated[str | None, Option(help="The sheet of a workbook, by name or number.")]
TimeColumn = Annotated[str | None, Option(help="The column of p, by name or number.")]
WidthColumn = Annotated[str | None, Option(help="The column of q, by name or number.")]
NameColumn = Annotated[str | None, Option(help="The column of job names, by name or number.")]
Decimal = Annotated[str | None, Option(help='The decimal mark, "." or ",", if it is misread.')]
Encoding = Annotated[str | None, Option(help="The text encoding, if it is misread.")]
SkipInvalid = Annotated[bool, Option("--skip-invalid", help="Skip bad rows, and say which.")]


@cli.command()
def app(
    port: Annotated[int, Option(min=1, max=65535)] = 8501,
    host: Annotated[str, Option(help="0.0.0.0 serves the whole network.")] = "localhost",
    browser: Annotated[
        bool, Option(help="Open the app in a browser, if there is a desktop.")
    ] = True,
) -> None:
    """Serve the app."""
    from ptsched.server import serve

    serve(host, port, browser)


@cli.command()
def solve(
    file: File,
    machines: Machines = None,
    clusters: Clusters = None,
    algorithm: Annotated[str, Option("-a", "--algorithm", help=", ".join(ALGORITHMS))] = "paper",
    time_limit: Annotated[float, Option(help="Seconds for best and exact. Ctrl-C ends early.")] = 5,
    seed: Annotated[int, Option(help="For best and exact.")] = 0,
    format: Annotated[
        Format | None, Option(help="Default: by the name after -o, else text.")
    ] = None,
    output: Output = None,
    sheet: Sheet = None,
    time_column: TimeColumn = None,
    width_column: WidthColumn = None,
    name_column: NameColumn = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    skip_invalid: SkipInvalid = False,
) -> None:
    """Schedule the jobs in FILE, and say how good the schedule is.

    paper is the construction with the best guarantee. best searches for the shortest schedule.
    Example: ptsched solve jobs.csv -m 64 -a best -o schedule.xlsx
    """
    _protect(file, output)
    format = format or _format_for(output)
    if format is Format.xlsx and not output and sys.stdout.isatty():
        raise InputError("a workbook cannot be shown here: give -o FILE.xlsx")
    columns = time_column, width_column, name_column
    choices = Choices(machines, clusters, sheet, *columns, decimal, encoding, skip_invalid)
    result = ptsched.solve(_read(file, choices).instance, algorithm, time_limit, seed)
    _tell(*result.outcome.notices)
    _write(_render(result, format), output)


@cli.command()
def explain(
    file: File,
    machines: Machines = None,
    clusters: Clusters = None,
    algorithm: Annotated[str, Option("-a", "--algorithm", help=", ".join(CONSTRUCTIONS))] = "paper",
    phases: Annotated[
        bool, Option("--phases", help="Leave out the steps for single jobs.")
    ] = False,
    output: Annotated[
        Path | None, Option("-o", "--output", help="Write here. FILE.html plays in a browser.")
    ] = None,
    sheet: Sheet = None,
    time_column: TimeColumn = None,
    width_column: WidthColumn = None,
    name_column: NameColumn = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    skip_invalid: SkipInvalid = False,
) -> None:
    """Tell, step by step, how the construction schedules the jobs in FILE."""
    _protect(file, output)
    columns = time_column, width_column, name_column
    choices = Choices(machines, clusters, sheet, *columns, decimal, encoding, skip_invalid)
    instance = _read(file, choices).instance
    if _format_for(output) is Format.html:
        from ptsched.player import offline_page, story

        _write(offline_page(story(instance, algorithm)), output)
    else:
        steps = ptsched.explain(instance, algorithm)
        _write(report.steps_text([s for s in steps if not (phases and s.detail)]), output)


@cli.command()
def generate(
    kind: Annotated[
        str, typer.Argument(help="; ".join(f"{name}: {what}" for name, what in KINDS.items()))
    ] = "uniform",
    jobs: Annotated[int, Option("-n", "--jobs")] = 30,
    machines: Annotated[int, Option("-m", "--machines")] = 60,
    clusters: Annotated[int, Option("-N", "--clusters")] = 1,
    seed: Annotated[int, Option(help="The same seed gives the same jobs.")] = 0,
    pmax: Annotated[int, Option(help="The longest time; the optimum of perfect.")] = 100,
    mix: Annotated[
        tuple[float, float, float, float], Option(help="Weights of tiny, small, medium and big.")
    ] = (1, 1, 1, 1),
    output: Output = None,
) -> None:
    """Write a random instance as CSV."""
    instance = ptsched.generate(kind, jobs, machines, clusters, seed=seed, pmax=pmax, mix=mix)
    _write(instance_csv(instance), output)


@cli.command()
def check(
    schedule: Annotated[str, typer.Argument(help="Jobs with a start column; - for stdin.")],
    machines: Machines = None,
    clusters: Clusters = None,
    sheet: Sheet = None,
    time_column: TimeColumn = None,
    width_column: WidthColumn = None,
    name_column: NameColumn = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
) -> None:
    """Check a schedule from any tool. Exits with 1 if it is infeasible."""
    columns = time_column, width_column, name_column
    choices = Choices(machines, clusters, sheet, *columns, decimal, encoding)
    result = read_schedule(_load(schedule, choices), choices)
    _tell(*result.notices)
    _write(report.check_text(result), None)
    raise typer.Exit(1 if result.faults else 0)


def _version(asked: bool) -> None:
    if asked:
        print(f"ptsched {ptsched.__version__}")
        raise typer.Exit


@cli.callback()
def _options(
    version: Annotated[bool, Option("--version", callback=_version, help="Show it.")] = False,
) -> None:
    pass


def _load(file: str, choices: Choices) -> Reading:
    return load(sys.stdin.buffer if file == "-" else file, choices)


def _read(file: str, choices: Choices) -> Reading:
    try:
        reading = _load(file, choices)
    except BadRows as error:
        hint = "" if choices.skip_invalid else "\nMend them, or add --skip-invalid."
        raise InputError(f"{error}{hint}") from None
    _tell(*reading.instance.notices)
    return reading


def _protect(file: str, output: Path | None) -> None:
    if output and output.is_file() and Path(file).is_file() and output.samefile(file):
        raise InputError("-o names the input file, which would be lost: choose another name")


def _format_for(output: Path | None) -> Format:
    suffix = output.suffix.lower()[1:].replace("tex", "tikz") if output else ""
    if suffix in ("pdf", "png", "jpg", "jpeg", "xls", "ods", "docx", "gz", "zip"):
        raise InputError(f"ptsched writes no .{suffix} files. Its formats are {', '.join(Format)}.")
    return Format.__members__.get(suffix, Format.text)


def _render(result: Result, format: Format) -> str | bytes:
    writers = {
        Format.text: report.result_text,
        Format.json: schedule_json,
        Format.csv: schedule_csv,
    }
    if format in writers:
        return writers[format](result)
    if format is Format.xlsx:
        return schedule_xlsx(result)
    from ptsched.charts import interactive, schedule_scene, svg, tikz

    scene = schedule_scene(result)
    if format is Format.html:
        return interactive.page(scene, repr(result))
    return svg.svg(scene) if format is Format.svg else tikz.tikz(scene)


def _tell(*notices: str) -> None:
    for notice in notices:
        print(f"note: {printable(notice)}", file=sys.stderr)


def _write(content: str | bytes, output: Path | None) -> None:
    if output and str(output) != "-":
        write_file(output, content.encode() if isinstance(content, str) else content)
    elif isinstance(content, bytes):
        sys.stdout.buffer.write(content)
    elif sys.stdout.isatty():
        sys.stdout.write("\n".join(map(printable, content.split("\n"))))
    else:
        sys.stdout.buffer.write(content.encode())
    sys.stdout.flush()


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        cli(prog_name="ptsched")
    except InputError as error:
        print("error:", "\n".join(map(printable, str(error).split("\n"))), file=sys.stderr)
        sys.exit(2)
    except OSError as error:
        print(f"error: {error.strerror or error}", file=sys.stderr)
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the exit flush fails
        sys.exit(2)
