"""Draws the sheets in scans/ and their true solids in models/, with the exam's own scripts."""

import shutil
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parent.parent
sys.path.insert(0, str(ROOT / "tests/exam"))

import make  # noqa: E402
import parts  # noqa: E402

SAMPLES = [
    (parts.bracket, "clean", "sample 1"),
    (parts.flange, "office", "sample 5"),
    (parts.shaft, "small", "sample 3"),
    (parts.bearing, "dxf", "sample 4"),
    (parts.lever, "hand", "sample 2"),
]

for family, look, seed in SAMPLES:
    with tempfile.TemporaryDirectory() as scratch:
        exam = make.prepare(Path(scratch))
        make.from_families([family], 1, [look], exam, seed)
        (scan,) = (exam / "scans").iterdir()
        shutil.copy(scan, ROOT / "scans" / f"{family.__name__}{scan.suffix}")
        shutil.copy(exam / "truth" / f"{scan.stem}.step", ROOT / "models" / f"{family.__name__}.step")
