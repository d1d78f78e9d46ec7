"""The pictures in the README and the docs, taken from the real app."""

from pathlib import Path

from scripts.browser import chromium, serving, settle

DOCS = Path(__file__).parents[1] / "docs"
VIEWS = {"schedule.png": "/", "walkthrough.png": "/walkthrough?sample=few-tiny&step=42"}

if __name__ == "__main__":
    with chromium() as browser, serving() as server:
        if not browser:
            raise SystemExit("No Chromium or Chrome was found.")
        for name, address in VIEWS.items():
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.goto(server.url + address)
            settle(page)
            page.wait_for_timeout(1000)  # until the jobs have come to rest
            page.screenshot(path=DOCS / name)
