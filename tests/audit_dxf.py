"""Fails unless ezdxf finds nothing to fix in any DXF file under a result folder."""

import sys
from pathlib import Path

from ezdxf import recover

drawings = sorted(Path(sys.argv[1]).rglob("*.dxf"))
faults = [] if drawings else [f"no DXF file under {sys.argv[1]}"]
for path in drawings:
    document, auditor = recover.readfile(path)
    faults += [f"{path}: {entry.message}" for entry in auditor.errors + auditor.fixes]
    if not document.units or not document.modelspace().query("*[layer=='visible']"):
        faults.append(f"{path}: no units, or no visible lines")
print(*faults, f"{len(drawings)} drawings audited, {len(faults)} faults", sep="\n")
sys.exit(bool(faults))
