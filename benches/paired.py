"""Compares two builds' CPU time on the same sheets, each sheet by one and then the other.

    python benches/paired.py OLD NEW FOLDER...

A run is stopped after a few seconds, which leaves the medians as they are. No sheet is named.
"""

import os
import resource
import statistics
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

LONGEST = 5  # CPU seconds


def seconds(sheet: Path, program: str) -> float:
    with tempfile.TemporaryDirectory() as out:
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        command = ["prlimit", f"--cpu={LONGEST}", program, "convert", str(sheet), "-o", out]
        subprocess.run(command, capture_output=True, env=os.environ | {"RTEN_NUM_THREADS": "1"})
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def pair(sheet: Path, programs: list[str]) -> list[float]:
    return [seconds(sheet, program) for program in programs]


def main() -> None:
    sheets = [sheet for folder in sys.argv[3:] for sheet in sorted(Path(folder).iterdir())]
    with ProcessPoolExecutor() as pool:
        times = list(pool.map(partial(pair, programs=sys.argv[1:3]), sheets))
    old, new = (statistics.median(own) for own in zip(*times, strict=True))
    if max(old, new) > 0.9 * LONGEST:
        raise SystemExit(f"most runs were stopped at {LONGEST} s")
    print(f"median CPU seconds of {len(sheets)} sheets: {old:.2f} and {new:.2f}; ratio {new / old:.2f}")


if __name__ == "__main__":
    main()
