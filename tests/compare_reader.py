"""Sets our reader beside PP-OCRv6. Usage: compare_reader.py FOLDER SCAN2SOLID

FOLDER is an exam of rescanned PDF sheets, whose own words are the truth. If it does not exist, it becomes
one of sheets lettered in the fonts that models/lettering/fonts.tsv holds out of training, which must be
installed. Needs the exam's packages, rapidocr and onnxruntime.
"""

import json
import math
import re
import subprocess
import sys
from collections import Counter, defaultdict
from fractions import Fraction
from pathlib import Path

import numpy as np
from PIL import Image
from rapidocr import RapidOCR

HERE = Path(__file__).parent
LOOKS = ["clean", "aged"]
sys.path.insert(0, str(HERE / "exam"))

from marks import words_of  # noqa: E402


def make_exam(folder):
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


def found(texts, truth):
    """For each kind of text: how many of the sheet's were read, and how many it has."""
    if "dimensions" in truth:
        return {f"{truth['look']} values": (found_values(texts, truth), len(truth["dimensions"]))}
    read = Counter(words_of(" ".join(text for text, _ in texts)))
    true = Counter(truth.get("words", "").split())  # a PDF may draw all its lettering
    numeric = Counter({word: count for word, count in true.items() if word[0].isdigit()})
    kinds = {"numbers": numeric, "words": true - numeric}
    return {kind: ((own & read).total(), own.total()) for kind, own in kinds.items()}


def main():
    folder, program = Path(sys.argv[1]), sys.argv[2]
    if not folder.exists():
        make_exam(folder)
    subprocess.run(
        [program, "vectorize", folder / "scans", "-o", folder / "out"], check=True, capture_output=True
    )
    # By default it would shrink a sheet to 2000 pixels.
    peer = RapidOCR(params={"Global.max_side_len": 3600, "Global.log_level": "error"})
    counts = defaultdict(lambda: np.zeros(2, int))
    for scan in sorted((folder / "scans").iterdir()):
        truth = json.loads((folder / "truth" / f"{scan.stem}.json").read_text())
        ours = json.loads((folder / "out" / scan.stem / "report.json").read_text())["texts"]
        theirs = peer(np.asarray(Image.open(scan).convert("RGB")))
        readers = {
            "scan2solid": [(text["text"], text["center"]) for text in ours],
            "PP-OCRv6": [(text, theirs.boxes[i].mean(0)) for i, text in enumerate(theirs.txts or [])],
        }
        for reader, texts in readers.items():
            for kind, own in found(texts, truth).items():
                counts[kind, reader] += own
    for (kind, reader), (read, total) in sorted(counts.items()):
        print(f"{kind}, {reader}: {read} of {total}, {read / total:.3f}")


if __name__ == "__main__":
    main()
