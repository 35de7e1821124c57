"""Converts an exam's sheets, and sorts each one that fails by its first wrong stage.

Needs true solids as STEP files. The README defines the stages.
"""

import argparse
import json
import shutil
import subprocess
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np

import fitting
from make import prepare
from redraw import redraw_all
from rescan import rescan_all
from score import score_sheet
from solids import TURNS
from views import AXES

STAGES = ["input", "tracing", "lettering", "views", "scale", "layers", "naming", "drawing", "engine", "choice"]
# Shares of line: that a figure must agree on to be a view of the part, and that a stage may get wrong unblamed.
IS_A_VIEW, FEW = 0.7, 0.05
# The share of a sheet's words that may be misread unblamed.
FEW_WORDS = 0.15
# The share by which a view's size may be off. The exam allows a hundredth of the diagonal on each side.
SAME_SCALE = 0.03
NAMED = AXES | {"bottom": ((1, 0, 0), (0, -1, 0))}


def scored(scan2solid, exam, results):
    """Converts what has changed, and gives each sheet's row."""
    subprocess.run([scan2solid, "convert", exam / "scans", "-o", results], capture_output=True, check=False)
    with ProcessPoolExecutor() as pool:
        rows = pool.map(partial(score_sheet, results=results), sorted((exam / "truth").glob("*.json")))
    return {row["sheet"]: row for row in rows}


def words_read(row):
    matched, _, true = row.get("words", (0, 0, 0))
    return matched / true if true else 1


def agree(views):
    """Whether one way of holding the part gives every view in line with the first its name."""
    first = np.sort(views[0][0]["corners"], axis=0)

    def holds(view, fits, turn):
        is_in_line = np.abs(np.sort(view["corners"], axis=0) - first).max(0).min() < FEW * np.ptp(first, axis=0).max()
        if view["name"] not in NAMED or not is_in_line:
            return True
        right, up = NAMED[view["name"]]
        frame = np.array([right, up, np.cross(right, up)]) @ turn
        return any(np.array_equal(fit.turn, frame) and fit.merit > fits[0].merit - FEW / 2 for fit in fits)

    return any(all(holds(*pair, turn) for pair in views) for turn in TURNS)


def reading_faults(report, projections):
    """The faults that the true solid's projections show in a report, as stage and cause."""
    views = [(view, fitting.fits(report, view["corners"], projections)) for view in report["views"]]
    if not views:
        yield "views", "none was found"
    for view, fits in views:
        if not fits or fits[0].merit < (IS_A_VIEW - 0.2 if view["section"] else IS_A_VIEW):
            yield "views", f"{view['name']} is no view of the part"
            return
    axes = {np.abs(fits[0].turn[2]).argmax() for _, fits in views}
    for corners in fitting.unused_figures(report) if len(views) < 3 else []:
        fits = [fit for fit in fitting.fits(report, corners, projections) if fit.merit > 1 - FEW]
        if fits and all(np.abs(fit.turn[2]).argmax() not in axes for fit in fits):
            yield "views", f"the view at {np.mean(corners, axis=0).round()} was left out"
    if views and min(abs(report["mm_per_pixel"] / fits[0].mm_per_pixel - 1) for _, fits in views) > SAME_SCALE:
        yield "scale", f"{report['mm_per_pixel'] / views[0][1][0].mm_per_pixel:.2f} times the true size"
    # A section draws lines that are no edges, and leaves out some that are.
    for view, (fit, *_) in (pair for pair in views if not pair[0]["section"]):
        if fit.marked - fit.layered > FEW:
            yield "layers", f"{fit.marked - fit.layered:.0%} of the edges in {view['name']} are taken for annotation"
        if 1 - fit.explained > FEW:
            yield "layers", f"{1 - fit.explained:.0%} of the lines in {view['name']} are no edges"
        if 1 - fit.marked > FEW:
            yield "drawing", f"{1 - fit.marked:.0%} of the edges in {view['name']} have no mark"
    if views and not agree(views):
        yield "naming", "the part has no " + " + ".join(view["name"] for view, _ in views) + " like these"


def first_fault(row, truth, results):
    report = json.loads((results / row["sheet"] / "report.json").read_text())
    if report["status"] == "failed":
        return "input", report["findings"][0]["message"]
    faults = list(reading_faults(report, fitting.projections(truth / f"{row['sheet']}.step")))
    if words_read(row) < 1 - FEW_WORDS and any(stage == "scale" for stage, _ in faults):
        faults.append(("lettering", f"{words_read(row):.0%} of the words were read, and the size is wrong"))
    return min(faults, key=lambda fault: STAGES.index(fault[0]), default=None)


def first_faults(rows, exam, results):
    failed = [row for row in rows.values() if not row.get("right", True)]
    with ProcessPoolExecutor() as pool:
        faults = pool.map(partial(first_fault, truth=exam / "truth", results=results), failed)
    return dict(zip((row["sheet"] for row in failed), faults, strict=True))


def redrawn(scan2solid, exam, names, work):
    """Whether the engine builds each of some solids from three perfect views. Some cannot be drawn."""
    for folder in ("unbuilt", "redrawn"):
        shutil.rmtree(work / folder, ignore_errors=True)
    unbuilt = prepare(work / "unbuilt")
    for path in (path for name in names for path in (exam / "truth").glob(f"{name}.*")):
        shutil.copyfile(path, unbuilt / "truth" / path.name)
    redraw_all(unbuilt, prepare(work / "redrawn"))
    return {name: row["right"] for name, row in scored(scan2solid, work / "redrawn", work / "redrawn/out").items()}


def with_the_engine(fault, is_built):
    if fault:
        return fault
    if is_built:
        return "choice", "read rightly, and built from three perfect views, but not from these"
    return "engine", "read rightly, and " + ("could not be redrawn" if is_built is None else "not built when redrawn")


def of_scan(fault, pdf_fault, row, pdf_row):
    """What a scan lacks and its PDF has is lost in tracing or lettering."""
    stage, cause = fault or (None, None)
    if stage == "drawing" and (pdf_fault or [None])[0] != "drawing":
        return "tracing", cause
    if stage != "input" and pdf_row["right"] and words_read(pdf_row) - words_read(row) > FEW_WORDS:
        return "lettering", f"{words_read(row):.0%} of the words were read, and {words_read(pdf_row):.0%} from the PDF"
    return fault or (("tracing", "right as a PDF, and its views are read alike") if pdf_row["right"] else pdf_fault)


def main():
    cli = argparse.ArgumentParser(description=__doc__)
    cli.add_argument("scan2solid")
    cli.add_argument("exam", type=Path)
    cli.add_argument("work", type=Path, help="a folder for the results, which a later run reuses")
    cli.add_argument("--rescan", action="store_true", help="blame scans of the exam's PDF sheets instead")
    args = cli.parse_args()
    rows = scored(args.scan2solid, args.exam, args.work / "out")
    faults = first_faults(rows, args.exam, args.work / "out")
    if args.rescan:
        if not (scans := args.work / "rescanned").exists():
            rescan_all(args.exam, scans)
        pdf_rows, rows = rows, scored(args.scan2solid, scans, scans / "out")
        found = first_faults(rows, scans, scans / "out").items()
        faults = {name: of_scan(fault, faults.get(name), rows[name], pdf_rows[name]) for name, fault in found}
    built = redrawn(args.scan2solid, args.exam, faults, args.work)
    blamed = {name: with_the_engine(fault, built.get(name)) for name, fault in faults.items()}
    print(f"{len(blamed)} of {len(rows)} sheets failed\n{'stage':10}{'sheet':40}{'iou':>5}  {'redrawn':9}cause")
    for name, (stage, cause) in sorted(blamed.items(), key=lambda item: STAGES.index(item[1][0])):
        ceiling = {True: "right", False: "wrong", None: "-"}[built.get(name)]
        print(f"{stage:10}{name:40}{rows[name]['iou']:5.2f}  {ceiling:9}{cause}")
    stages = [stage for stage, _ in blamed.values()]
    print(", ".join(f"{stage} {stages.count(stage)}" for stage in STAGES if stage in stages))


if __name__ == "__main__":
    main()
