import argparse
from pathlib import Path

from benchmarks import app, quality, speed

PARTS = ("speed", "quality", "app")

parser = argparse.ArgumentParser("python -m benchmarks", description="Measure ptsched.")
parser.add_argument("folders", nargs="*", type=Path, help="of instances, in any format")
parser.add_argument("--only", choices=PARTS)
arguments = parser.parse_args()
files = sorted(path for folder in arguments.folders for path in folder.iterdir() if path.is_file())

if arguments.only in (None, "speed"):
    speed.run()
if arguments.only in (None, "quality"):
    quality.run(files)
if arguments.only in (None, "app"):
    app.run(files)
