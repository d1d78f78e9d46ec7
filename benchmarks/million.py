"""A million uploaded jobs in the app: each page, another m, and the way back.

The figures are the server's processor time, since the browser's does not grow with the jobs.
"""

import threading
import time
import timeit
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from statistics import median

import psutil
from playwright.sync_api import Page

from benchmarks.measure import heading, one_sort, show
from ptsched import generate
from ptsched.formats.write import instance_csv
from scripts.browser import chromium, follow, serving, settle

JOBS, MACHINES = 1_000_000, 100_000
PAGES = ("Walkthrough", "Clusters", "Compare", "Plan", "Experiments", "Schedule")
FIRST_SORTS = 100
AGAIN_SORTS = 5
MOST_MB = 3_000
MOST_SECONDS = 60  # for any one action


def run() -> None:
    with chromium() as browser, serving() as server:
        if not browser:
            raise SystemExit("The app's benchmark needs Chromium or Chrome.")
        page, process = browser.new_page(), psutil.Process(server.pid)
        page.set_default_timeout(MOST_SECONDS * 1000)
        page.goto(server.url)
        settle(page)
        for name in PAGES:  # loading a page's code is no matter of the jobs
            follow(page, name)
        with _capped(process) as sizes:
            _measure(page, process)
        show("the server's memory at its peak, MB", max(sizes), MOST_MB, 0)
        assert "Traceback" not in (log := server.log.read_text()), log


def _measure(page: Page, server: psutil.Process) -> None:
    sort = one_sort()

    def timed(what: str, action: Callable[[], None], target: float | None) -> None:
        before = _time_at_rest(server)
        action()
        spent = _time_at_rest(server) - before
        unit = median(timeit.repeat(sort, timer=time.process_time, number=1, repeat=5))
        show(f"{what}, sorts", spent / unit, target, 1)

    heading(f"The server's time with {JOBS:,} uploaded jobs:")
    data = instance_csv(generate("uniform", JOBS, MACHINES)).encode()
    timed("the upload, until it is kept and drawn", partial(_upload, page, data), None)
    for name in PAGES[:-1]:
        timed(name, partial(follow, page, name), FIRST_SORTS)
    for name in PAGES:
        timed(f"back to {name}", partial(follow, page, name), AGAIN_SORTS)
    timed("another m", partial(_set_machines, page, MACHINES + 1), FIRST_SORTS)
    timed("back to the first m", partial(_set_machines, page, MACHINES), AGAIN_SORTS)
    timed("a reload", partial(_reload, page), AGAIN_SORTS)


def _upload(page: Page, data: bytes) -> None:
    page.locator("input[type=file]").first.set_input_files(
        {"name": "million.csv", "mimeType": "text/csv", "buffer": data}
    )
    page.wait_for_url(lambda url: "kept=" in url)
    settle(page)


def _set_machines(page: Page, machines: int) -> None:
    field = page.get_by_label("Machines (m)", exact=True)
    field.fill(str(machines))
    field.press("Enter")
    page.wait_for_url(lambda url: f"m={machines}" in url)
    settle(page)


def _reload(page: Page) -> None:
    page.reload()
    settle(page)


def _time_at_rest(process: psutil.Process) -> float:
    """Its processor time, once it has finished what it was doing."""
    while process.cpu_percent(0.3) > 5:
        pass
    times = process.cpu_times()
    return times.user + times.system


@contextmanager
def _capped(process: psutil.Process) -> Iterator[list[float]]:
    """Samples of its memory, in MB. Past the cap the process is killed."""
    sizes: list[float] = []
    done = threading.Event()

    def watch() -> None:
        while not done.wait(0.05):
            sizes.append(process.memory_info().rss / 10**6)
            if sizes[-1] > MOST_MB:
                print(f"The server passed its cap of {MOST_MB:,} MB, and was killed.")
                process.kill()
                return

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield sizes
    finally:
        done.set()


if __name__ == "__main__":
    run()
