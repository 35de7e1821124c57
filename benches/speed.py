"""Measures time and memory, on Linux.

    python benches/speed.py PROGRAM SCANS [PART...]

SCANS is a folder of scans, such as the exam's clean sheets. The parts are potrace, autotrace, cores, sharing,
pixels, holes, a0, junk and limits; all by default. It needs GNU time, and the first two need potrace and
pyautotrace.
"""

import json
import os
import re
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import sheets
from PIL import Image


@dataclass
class Cost:
    cpu: float
    wall: float
    mebibytes: float
    said: str

    def __str__(self) -> str:
        return f"{self.cpu:6.2f} s CPU {self.wall:6.2f} s wall {self.mebibytes:5.0f} MiB"


def run(command: Sequence[object], cores: int = 1, memory_cap: int | None = None) -> Cost:
    confined = ["taskset", "-c", ",".join(map(str, sorted(os.sched_getaffinity(0))[:cores]))]
    confined += ["prlimit", f"--as={memory_cap}"] if memory_cap else []
    # A child of this large process would inherit its peak memory, so GNU time starts the program.
    with tempfile.NamedTemporaryFile("r") as peak:
        words = ["/usr/bin/time", "-qf%M", "-o", peak.name, *confined, *map(str, command)]
        before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.monotonic()
        done = subprocess.run(words, capture_output=True, text=True)
        after, wall = resource.getrusage(resource.RUSAGE_CHILDREN), time.monotonic() - start
        cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
        return Cost(cpu, wall, int(peak.read()) / 1024, done.stdout + done.stderr)


@dataclass
class Bench:
    program: Path
    scans: list[Path]
    work: Path

    def convert(
        self, inputs: list[Path], out: str = "out", cores: int = 1, memory_cap: int | None = None
    ) -> Cost:
        command = [self.program, "convert", *inputs, "-o", self.work / out, "--force", "--timings"]
        return run(command, cores, memory_cap)

    def tell(self, sheet: Path, memory_cap: int | None = None) -> Cost:
        cost = self.convert([sheet], memory_cap=memory_cap)
        report = json.loads((self.work / "out" / sheet.stem / "report.json").read_text())
        codes = sorted({finding["code"] for finding in report["findings"]})
        why = (
            report["findings"][0]["message"].split(": ")[-1]
            if report["status"] == "failed"
            else " ".join(codes)
        )
        print(f"{sheet.name:22}{cost}  {report['status']} {why}")
        return cost

    def beside(self, name: str, trace: Callable[[Image.Image], float]) -> None:
        """`trace` gives a tracer's CPU seconds. It is given decoded pixels, and is not charged for that."""
        ours, theirs, stages = [], [], defaultdict[str, float](float)
        for scan in self.scans:
            cost = self.convert([scan])
            ours.append(cost.cpu)
            theirs.append(trace(Image.open(scan).convert("L")))
            for stage, seconds in re.findall(r"^(\D+?) +([\d.]+) s a sheet$", cost.said, re.MULTILINE):
                stages[stage] += float(seconds) / len(self.scans)
        for who, own in [("scan2solid", ours), (name, theirs)]:
            mean, median = statistics.mean(own), statistics.median(own)
            print(f"{who:12} CPU s a sheet: mean {mean:.3f}, median {median:.3f}")
        print(f"we take {sum(ours) / sum(theirs):.2f} times as long")
        print(", ".join(f"{stage} {seconds:.3f}" for stage, seconds in stages.items()))

    def potrace(self) -> None:
        def trace(page: Image.Image) -> float:
            page.save(self.work / "page.pgm")
            return run(["potrace", "-s", self.work / "page.pgm"]).cpu

        self.beside("potrace", trace)

    def autotrace(self) -> None:
        import autotrace

        def trace(page: Image.Image) -> float:
            inked = np.asarray(page.point(lambda level: 255 * (level > 127)).convert("RGB")).copy()
            start = time.process_time()
            autotrace.Bitmap(inked).trace(centerline=True, background_color=(255, 255, 255))
            return time.process_time() - start

        self.beside("AutoTrace", trace)

    def sharing(self) -> None:
        crowded = sheets.tiled(self.scans, sheets.A0_AT_400_DPI, self.work / "a0-crowded.png")
        for file in (crowded, sheets.bound(self.scans, 50, self.work / "50-pages.tif")):
            one, two = (self.convert([file], cores=count) for count in (1, 2))
            print(f"{file.name:22}{one}; on two cores {one.wall / two.wall:.2f} times as fast")

    def cores(self) -> None:
        one, two = (self.convert(self.scans, f"cores{count}", count) for count in (1, 2))
        files = [file.relative_to(self.work / "cores1") for file in self.work.glob("cores1/[!.]*/*.*")]
        contents = (((self.work / out / file).read_bytes() for out in ("cores1", "cores2")) for file in files)
        differing = sum(first != second for first, second in contents)
        print(f"one core  {one}\ntwo cores {two}")
        print(f"{one.wall / two.wall:.2f} times as fast; {differing} of {len(files)} files differ")

    def tenfold(self, small: Path, large: Path) -> None:
        costs = [self.tell(sheet).cpu for sheet in (small, large)]
        print(f"{costs[1] / costs[0]:.1f} times the CPU")

    def pixels(self) -> None:
        width, height = Image.open(self.scans[0]).size
        size = (round(width * 10**0.5), round(height * 10**0.5))
        self.tenfold(self.scans[0], sheets.enlarged(self.scans[0], size, self.work / "tenfold.png"))

    def holes(self) -> None:
        for kind in ("dxf", "png"):
            for few in (10, 100):
                self.tenfold(
                    *(sheets.plate(count, self.work / f"holes{count}.{kind}") for count in (few, 10 * few))
                )

    def a0(self) -> None:
        one = sheets.enlarged(self.scans[0], sheets.A0_AT_400_DPI, self.work / "a0-one-part.png")
        self.tell(one)
        self.tell(sheets.tiled(self.scans, sheets.A0_AT_400_DPI, self.work / "a0-crowded.png"))
        copies = [self.work / f"a0-{number}.png" for number in range(8)]
        for copy in copies:
            copy.hardlink_to(one)
        print(
            "8 at once, as on 8 cores:",
            run([self.program, "convert", *copies, "-o", self.work / "out", "-j8"], 2),
        )

    def junk(self) -> None:
        for page in sheets.junk(self.work):
            self.tell(page)

    def limits(self) -> None:
        for file in sheets.past_the_limits(self.work):
            self.tell(file, memory_cap=512 << 20)


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as work:
        bench = Bench(Path(sys.argv[1]).resolve(), sorted(Path(sys.argv[2]).iterdir()), Path(work))
        parts: list[Callable[[], None]] = [bench.potrace, bench.autotrace, bench.cores, bench.sharing]
        for part in [*parts, bench.pixels, bench.holes, bench.a0, bench.junk, bench.limits]:
            if part.__name__ in (sys.argv[3:] or [part.__name__]):
                print(f"\n{part.__name__}", flush=True)
                part()


if __name__ == "__main__":
    main()
