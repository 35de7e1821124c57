"""Draws each true solid of an exam as a web picture 800 pixels wide. Usage: pictures.py EXAM OUT

Lines are one pixel thin, hidden ones are faint dots, views are named by captions, and only the overall sizes are given,
for a part that is scaled to under one unit. The solid is judged at any size.
"""

import json
import shutil
import sys
from pathlib import Path
from random import Random

import build123d as b
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from make import FONTS, prepare
from views import Illegible, project, resample

WIDTH, TALLEST = 800, 640
MARGIN, GAP = 70, 90  # pixels round the views, and between them
FINE = 3  # drawn so many times as large and then shrunk, as a screen smooths its lines


class Screen:
    def __init__(self, height, r):
        self.picture = Image.new("L", (WIDTH * FINE, height * FINE), 255)
        self.pen, self.font = (
            ImageDraw.Draw(self.picture),
            ImageFont.truetype(r.choice(FONTS), r.randrange(13, 18) * FINE),
        )
        self.faint, self.pitch = r.randrange(90, 170), r.choice([4, 5, 6])

    def line(self, points, shade=0):
        self.pen.line([tuple(p) for p in np.asarray(points) * FINE], shade, FINE)

    def dots(self, points):
        points = resample(points, 0.5)
        for start in range(0, len(points) - 1, 2 * self.pitch):
            self.line(points[start : start + self.pitch + 1], self.faint)

    def write(self, text, center, is_upright=False):
        patch = Image.new("L", (int(self.font.getlength(text)) + 4, 2 * self.font.size))
        ImageDraw.Draw(patch).text((patch.width / 2, patch.height / 2), text, 255, self.font, "mm")
        patch = patch.rotate(90 * is_upright, expand=True)
        self.picture.paste(0, tuple((np.multiply(center, FINE) - np.divide(patch.size, 2)).astype(int)), patch)

    def dimension(self, ends, out, value):
        """From two corners of a view's box, to the side that `out` points to."""
        tips, way = ends + 22 * out, (ends[1] - ends[0]) / np.linalg.norm(ends[1] - ends[0])
        inward = way if np.linalg.norm(ends[1] - ends[0]) > 24 else -way
        self.line(tips)
        for end, tip, back in zip(ends, tips, (inward, -inward), strict=True):
            self.line([end + 3 * out, tip + 4 * out])
            self.line([tip, tip + 14 * back])
            self.pen.polygon(
                [tuple(p * FINE) for p in (tip, tip + 8 * back + 2.2 * out, tip + 8 * back - 2.2 * out)], 0
            )
        self.write(f"{value:.4f}".rstrip("0"), tips.mean(0) + 11 * out, abs(out[0]) > 0)


def picture(solid, r):
    size, is_first = np.array(tuple(solid.bounding_box().size)), r.random() < 0.5
    across, up = size[0] + size[1], size[2] + size[1]
    zoom = min((WIDTH - 2 * MARGIN - GAP) / across, (TALLEST - 2 * MARGIN - GAP) / up)
    (w, d, h), unit = size * zoom, 0.75 / size.max()
    screen, left = Screen(int(h + d) + 2 * MARGIN + GAP, r), (WIDTH - w - d - GAP) / 2
    front, top = (MARGIN, MARGIN + h + GAP) if is_first else (MARGIN + d + GAP, MARGIN)
    corners = {"front": (left, front), "top": (left, top), "left" if is_first else "right": (left + w + GAP, front)}
    for name, corner in corners.items():
        view = project(solid, name)
        low, high = view.bounds
        for wire in sorted(view.wires, key=lambda own: own.layer == "visible"):
            points = (wire.points - (low[0], high[1])) * (zoom, -zoom) + corner
            screen.line(points) if wire.layer == "visible" else screen.dots(points)
        screen.write(name.capitalize() + " view", corner + (high - low) * zoom * (0.5, 1) + (0, 18))
    screen.dimension(np.array([(left, MARGIN), (left + w, MARGIN)]), np.array([0, -1]), size[0] * unit)
    for start, length, value in ((front, h, size[2]), (top, d, size[1])):
        screen.dimension(np.array([(left, start), (left, start + length)]), np.array([-1, 0]), value * unit)
    return screen.picture.reduce(FINE)


def picture_all(exam, out):
    for step in sorted((exam / "truth").glob("*.step")):
        truth = json.loads(step.with_suffix(".json").read_text())
        try:
            solid, *others = b.import_step(step).solids()
            if others:
                raise Illegible("more than one solid")
            picture(solid, Random(step.stem)).save(out / "scans" / f"{step.stem}.png")
        except (Illegible, AttributeError) as why:  # the second: Open CASCADE could not mesh a face
            print(f"left out {step.stem}: {why}")
            continue
        shutil.copy(step, out / "truth")
        slack = 0.01 * solid.bounding_box().diagonal
        truth = {"look": "picture", "family": truth["family"], "slack_mm": slack, "any_size": True}
        (out / "truth" / f"{step.stem}.json").write_text(json.dumps(truth))


if __name__ == "__main__":
    picture_all(Path(sys.argv[1]), prepare(Path(sys.argv[2])))
