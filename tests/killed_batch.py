"""Converts many small files, with bad ones among them, once unbroken and once killed at random many times.

Both must end in the same files, and memory must stay flat. It takes minutes, so CI does not run it.
usage: killed_batch.py SCAN2SOLID [FILES [KILLS]]
"""

import csv
import hashlib
import random
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SEED = Path(__file__).parent.parent / "fuzz/seeds/dxf/plate.dxf"
# Kibibytes that each further sheet may add: its row of the summary.
GROWTH = 4


def write_inputs(folder, count):
    good = SEED.read_bytes()
    bad = [b"", good[:300], b"%PDF-1.4 and no more", b"II*\0\xff\xff\xff\x7f", b"AC1027"]
    for i in range(count):
        path = folder / f"{i % 40}/{i}.dxf"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(bad[i // 50 % len(bad)] if i % 50 == 0 else f"999\n{i}\n".encode() + good)


def start(folder, out):
    call = [Path(sys.argv[1]).resolve(), "convert", "in", "-o", out]
    return subprocess.Popen(call, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


def memory_over_time(run):
    """The resident kibibytes of a run, until it ends."""
    found = []
    while run.poll() is None:
        found += map(int, re.findall(r"VmRSS:\s*(\d+)", Path(f"/proc/{run.pid}/status").read_text()))
        time.sleep(0.2)
    return found


def contents(out):
    """Each file's digest, less the times that the summary, the index and the records hold."""
    found = {}
    for path in (path for path in out.rglob("*") if path.is_file()):
        content = re.sub(rb'"seconds":[-0-9.e]+', b"", path.read_bytes())
        if path.name == "summary.csv":
            content = repr(
                [row | {"seconds": 0} for row in csv.DictReader(content.decode().splitlines())]
            ).encode()
        found[path.relative_to(out)] = hashlib.sha256(content).digest()
    return found


def main():
    count, kills = (int(own) for own in [*sys.argv[2:], *["10000", "20"][len(sys.argv) - 2 :]])
    rng = random.Random(1)
    with tempfile.TemporaryDirectory() as name:
        folder, began = Path(name), time.monotonic()
        write_inputs(folder / "in", count)
        memory = memory_over_time(start(folder, "whole"))
        seconds, landed = time.monotonic() - began, 0
        for _ in range(kills):
            run = start(folder, "broken")
            time.sleep(rng.uniform(0.1, 1.5) * seconds / kills)
            landed += run.poll() is None
            run.kill()
            run.wait()
        start(folder, "broken").wait()
        whole, broken = contents(folder / "whole"), contents(folder / "broken")
    differing = sorted(path for path in whole | broken if whole.get(path) != broken.get(path))
    early, late = memory[len(memory) // 10], memory[len(memory) * 9 // 10]
    print(f"{count} files in {seconds:.0f} s; {landed} kills")
    print(f"{len(differing)} of {len(whole)} files differ", *differing[:5])
    print(f"MiB after a tenth: {early >> 10}; after nine tenths: {late >> 10}; at most: {max(memory) >> 10}")
    sys.exit(bool(differing) or landed < kills or late - early > GROWTH * count)


main()
