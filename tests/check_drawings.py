"""Judges our DXF files with programs that we did not write.

usage: check_drawings.py sizes RESULTS [LEAST]: the share of driving dimensions that measure their value.
       check_drawings.py ezdxf|librecad EXAM RESULTS [LEAST]: draws each DXF and lays it over its scan.
The second needs results that were made with --underlay, which says where the scan lies.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import cv2
import ezdxf
import numpy as np
from ezdxf.addons.drawing import Frontend, RenderContext, config, recorder

REACH = 0.5  # millimetres of paper within which a line lies on ink
ORDINATE_ALONG_X = 64  # the bit of a DIMENSION's type
EXACT = 1e-4  # of the sheet's unit, or of a degree


def sizes(results):
    met = []
    for path in sorted(results.rglob("drawing.dxf")):
        report, entities = json.loads(path.with_name("report.json").read_text()), ezdxf.readfile(path)
        measured = {}
        for entity in entities.modelspace().query("DIMENSION"):
            text = ezdxf.decode_dxf_unicode(entity.dxf.text)
            size = entity.get_measurement()
            if not isinstance(size, float):  # an ordinate gives its place, and a flag says along which axis
                size = abs(size.x if entity.dxf.dimtype & ORDINATE_ALONG_X else size.y)
            measured.setdefault(text, []).append(size)
        for own in (d for d in report["dimensions"] if d["standing"] == "driving" and d["drawn"]):
            found = [m for text, all in measured.items() if own["text"].startswith(text) for m in all]
            hit = [m for m in found if abs(m - own["value"]) < EXACT]
            met.append(bool(hit))
            if hit:
                next(all for all in measured.values() if hit[0] in all).remove(hit[0])
            else:
                print(path.parent.name, own["text"], "measures", *found)
    print(f"{sum(met)} of {len(met)} driving dimensions measure their value")
    return np.mean(met)


def to_page(folder, document):
    """The matrix from the DXF to the page's pixels."""
    image = document.modelspace().query("IMAGE")[0].dxf
    (x, y, _), u, v, height = image.insert, image.u_pixel.x, image.v_pixel.y, image.image_size.y
    to_underlay = np.array([[1 / u, 0, -x / u - 0.5], [0, -1 / v, y / v + height - 0.5], [0, 0, 1]])
    matrix = re.search(r'"matrix":(\[.*?\])', (folder / "review.html").read_text())[1]
    return np.linalg.inv(np.reshape(json.loads(matrix), (4, 4)).T[np.ix_([0, 1, 3], [0, 1, 3])]) @ to_underlay


def by_ezdxf(document, matrix, shape):
    page, backend = np.zeros(shape, np.uint8), recorder.Recorder()
    step = 0.3 / np.linalg.norm(matrix[:2, 0])
    settings = config.Configuration(image_policy=config.ImagePolicy.IGNORE, min_dash_length=step)
    Frontend(RenderContext(document), backend, settings).draw_layout(document.modelspace())

    def pixels(points):
        points = np.array([(p.x, p.y, 1) for p in points]).reshape(-1, 3) @ matrix.T
        return np.round(points[:, :2] / points[:, 2:]).astype(np.int32)

    def rings(paths):
        return [pixels(ring.flattening(step)) for path in paths for ring in path.sub_paths() if len(ring)]

    for record in backend.records:
        if isinstance(record, recorder.FilledPathsRecord):
            cv2.fillPoly(page, rings(record.paths), 1)
        elif isinstance(record, recorder.PathRecord):
            cv2.polylines(page, rings([record.path]), False, 1)
        elif isinstance(record, recorder.SolidLinesRecord):
            cv2.polylines(page, list(pixels(record.lines.vertices()).reshape(-1, 2, 2)), False, 1)
        elif isinstance(record, recorder.PointsRecord):
            points = pixels(record.points.vertices())
            cv2.fillPoly(page, [points], 1) if len(points) > 2 else cv2.polylines(page, [points], False, 1)
    return page


def by_librecad(document, matrix, shape):
    """It fits a drawing to its paper, so a box round the whole page says where that has gone."""
    corners = np.array([[0, 0], [1, 0], [1, 1], [0, 1]]) * shape[::-1]
    within = cv2.perspectiveTransform(corners[None] * 1.0, np.linalg.inv(matrix))[0]
    (left, low), (right, high) = (
        within.min(0) - np.ptp(within, 0) / 50,
        within.max(0) + np.ptp(within, 0) / 50,
    )
    space = document.modelspace()
    space.delete_entity(space.query("IMAGE")[0])
    space.add_lwpolyline([(left, low), (right, low), (right, high), (left, high)], close=True)
    for layer in document.layers:
        layer.dxf.lineweight = 0
    with tempfile.TemporaryDirectory() as scratch:
        document.saveas(f"{scratch}/a.dxf")
        quiet = {"check": True, "capture_output": True, "cwd": scratch, "timeout": 300}
        hidden = {**os.environ, "QT_QPA_PLATFORM": "offscreen", "HOME": scratch}
        subprocess.run(["librecad", "dxf2pdf", "--fit", "-m", "-p", "420x420", "a.dxf"], env=hidden, **quiet)
        subprocess.run(["pdftoppm", "-gray", "-r", "250", "-singlefile", "a.pdf", "a"], **quiet)
        drawn = (cv2.imread(f"{scratch}/a.pgm", cv2.IMREAD_GRAYSCALE) < 230).astype(np.uint8)
    x, y, width, height = cv2.boundingRect(drawn)
    across, down = (right - left) / (width - 1), (high - low) / (height - 1)
    to_dxf = np.array([[across, 0, left - x * across], [0, -down, high + y * down], [0, 0, 1]])
    return (cv2.warpPerspective(drawn * 255, matrix @ to_dxf, shape[::-1]) > 60).astype(np.uint8)


def overlaid(draw, exam, results):
    shares = []
    for scan in sorted(p for p in (exam / "scans").iterdir() if p.suffix not in (".pdf", ".dxf")):
        grey = cv2.imread(str(scan), cv2.IMREAD_GRAYSCALE | cv2.IMREAD_IGNORE_ORIENTATION)
        grey = cv2.GaussianBlur(grey if np.median(grey) > 110 else 255 - grey, (0, 0), 0.7)
        paper = cv2.morphologyEx(grey, cv2.MORPH_CLOSE, np.ones((max(grey.shape) // 120 | 1,) * 2))
        ink, folder = (grey < 0.75 * paper).astype(np.uint8), results / scan.stem
        document = ezdxf.readfile(folder / "drawing.dxf")
        drawn = draw(document, to_page(folder, document), ink.shape)
        truth = json.loads((exam / "truth" / f"{scan.stem}.json").read_text())
        reach = REACH * truth.get("pixels_per_mm", max(grey.shape) / 297)
        near = [cv2.distanceTransform(1 - own, cv2.DIST_L2, 3) <= reach for own in (drawn, ink)]
        shares.append([near[0][ink > 0].mean(), near[1][drawn > 0].mean()])
        print(scan.stem, *np.round(shares[-1], 3))
    print("ink covered {:.3f}, drawn on ink {:.3f}".format(*np.mean(shares, 0)))
    return np.mean(shares, 0).min()


if __name__ == "__main__":
    if sys.argv[1] == "sizes":
        share, least = sizes(Path(sys.argv[2])), sys.argv[3:]
    else:
        draw = {"ezdxf": by_ezdxf, "librecad": by_librecad}[sys.argv[1]]
        share, least = overlaid(draw, Path(sys.argv[2]), Path(sys.argv[3])), sys.argv[4:]
    sys.exit(bool(least) and bool(share < float(least[0])))
