"""The walkthrough's player. It runs in the browser, so a step costs the server nothing.

The same modules play in the app and in the exported file.
"""

from ptsched.player.story import Story, story
from ptsched.web import Bundle

__all__ = ["BUNDLE", "Story", "offline_page", "story"]

BUNDLE = Bundle(
    "player/page.js",
    ("player/player.css", "player/stage.css", "player/lecture.css"),
    "player/player.html",
)


def offline_page(story: Story) -> str:
    return BUNDLE.offline_page("ptsched walkthrough", {"story": story})
