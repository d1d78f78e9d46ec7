"""The walkthrough's player. It runs in the browser, so a step costs the server nothing.

The same script plays in the app and in the exported file.
"""

import json
from functools import cache
from importlib.resources import files

from ptsched.player.story import Story, story

__all__ = ["Story", "asset", "offline_page", "script", "story"]


@cache
def asset(name: str) -> str:
    return files(__name__).joinpath(name).read_text(encoding="utf-8")


def script() -> str:
    """Defines `mount(root, story, options)`."""
    return asset("picture.js") + asset("player.js")


def offline_page(story: Story) -> str:
    data = json.dumps(story).replace("<", "\\u003c")  # so that no name can end the script
    return (
        '<!doctype html>\n<html lang="en"><meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>ptsched walkthrough</title>\n<style>{asset('player.css')}</style>\n"
        f'<body class="offline">{asset("player.html")}\n'
        f"<script>{script()}\nmount(document.body, {data}, {{}});</script></body></html>\n"
    )
