"""Beat the algorithm: a packing game. The browser moves jobs, and Python says where they settle."""

from ptsched.game.board import Board, Move
from ptsched.game.puzzles import PUZZLES
from ptsched.game.view import Match
from ptsched.web import Bundle

__all__ = ["BUNDLE", "MAX_JOBS", "PUZZLES", "Board", "Match", "Move"]

BUNDLE = Bundle("game/game.js", ("game/game.css",), "game/game.html")
MAX_JOBS = 30
