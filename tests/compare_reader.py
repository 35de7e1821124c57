"""Sets our reader beside PP-OCRv6 on exam sheets lettered in fonts that training never sees.

Usage: compare_reader.py FOLDER SCAN2SOLID. Needs the exam's packages, rapidocr and onnxruntime, and the
held-out fonts of models/lettering/fonts.tsv.
"""

import json
import math
import re
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from pathlib import Path

import numpy as np
from PIL import Image
from rapidocr import RapidOCR

HERE = Path(__file__).parent
LOOKS = ["clean", "aged"]


def make_exam(folder):
    sys.path.insert(0, str(HERE / "exam"))
    import make
    import parts

    rows = [
        line.split("\t") for line in (HERE.parent / "models/lettering/fonts.tsv").read_text().splitlines()
    ]
    fonts = [row[3] for row in rows if row[0] == "held-out"]
    make.from_families(parts.SINGLE, 60, LOOKS, make.prepare(folder), "31", fonts)


def numbers(text):
    """Every value that a text could be taken for, so that a lost or misread sign costs neither reader."""
    text = text.replace(",", ".")
    found = [float(number) for number in re.findall(r"\d*\.?\d+", text)]
    for whole, above, below in re.findall(r"(\d*?) ?(\d{1,2}?)/([1-9]\d?)", text):
        found.append(float(int(whole or 0) + Fraction(int(above), int(below))))
    for whole, above, below in re.findall(r"(?:(\d+) )?(\d+)/([1-9]\d?)", text):
        found.append(float(int(whole or 0) + Fraction(int(above), int(below))))
    return found


def found_values(texts, truth):
    """How many of the sheet's dimension values stand in a text within 8 mm of their place."""
    reach = 8 * truth["pixels_per_mm"]
    return sum(
        any(
            math.dist(center, wanted["center"]) < reach and abs(value - wanted["value"]) < 6e-4
            for text, center in texts
            for value in numbers(text)
        )
        for wanted in truth["dimensions"]
    )


def main():
    folder, program = Path(sys.argv[1]), sys.argv[2]
    if not folder.exists():
        make_exam(folder)
    subprocess.run(
        [program, "vectorize", folder / "scans", "-o", folder / "out"], check=True, capture_output=True
    )
    # By default it would shrink a sheet to 2000 pixels.
    peer, counts = RapidOCR(params={"Global.max_side_len": 3600, "Global.log_level": "error"}), Counter()
    for scan in sorted((folder / "scans").iterdir()):
        truth = json.loads((folder / "truth" / f"{scan.stem}.json").read_text())
        ours = json.loads((folder / "out" / scan.stem / "report.json").read_text())["texts"]
        theirs = peer(np.asarray(Image.open(scan).convert("RGB")))
        boxed = [(text, box.mean(0)) for text, box in zip(theirs.txts, theirs.boxes, strict=True)]
        counts[truth["look"], "all"] += len(truth["dimensions"])
        counts[truth["look"], "ours"] += found_values(
            [(text["text"], text["center"]) for text in ours], truth
        )
        counts[truth["look"], "peer"] += found_values(boxed, truth)
    for look in LOOKS:
        total = counts[look, "all"]
        shares = [counts[look, reader] / total for reader in ("ours", "peer")]
        print(f"{look}: {total} values; scan2solid {shares[0]:.3f}, PP-OCRv6 {shares[1]:.3f}")


if __name__ == "__main__":
    main()
