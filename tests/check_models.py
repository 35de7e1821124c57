"""Checks `section`, `draw` and `toolpath` on STEP files against Open CASCADE, and the G-code with pygcode
and LinuxCNC's interpreter, rs274.

usage: check_models.py SCAN2SOLID section,draw,toolpath FILE.step...
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import build123d as b
import igl
import numpy as np
import pygcode
import trimesh
from scipy.spatial import cKDTree

sys.path.insert(0, str(Path(__file__).parent / "exam"))
import solids

AREA, VOLUME, GOUGE, SAME_SOLID, ROUND_TRIPS = 0.01, 0.005, 0.05, 0.1, 0.9


def run(*arguments):
    return subprocess.run(
        [sys.argv[1], *map(str, arguments)], capture_output=True, text=True, check=True
    ).stdout


def section(path, shape, _folder):
    """The worst errors in area and volume, as shares."""
    errors = []
    for normal in np.array([(0, 0, 1), (0, 1, 0), (1, 0.4, -0.7)]):
        origin = np.array(tuple(shape.bounding_box().center())) + 0.317
        sheet = b.Face.make_rect(1e4, 1e4, b.Plane(tuple(origin), z_dir=tuple(normal)))
        cuts = (sheet.intersect(solid) for solid in shape.solids())
        area = sum(face.area for cut in cuts if cut for face in cut.faces())
        plane = ",".join(map(str, [*normal, normal @ origin]))
        ours = json.loads(run("section", path, f"--plane={plane}", "--json"))
        volume = sum(solid.volume for solid in shape.solids())
        errors.append((abs(ours["area"] / area - 1), abs(ours["volume"] / volume - 1)))
    return np.max(errors, axis=0)


def draw(path, _shape, folder):
    """Whether its drawing converts to the same solid."""
    run("draw", path, "-o", folder / "again.dxf")
    run("convert", folder / "again.dxf", "-o", folder, "--budget", 10)
    return [solids.judge(folder / "again/model.step", Path(path), SAME_SOLID)["right"]]


def moves(program):
    """The tip's places, and whether the move to each is rapid."""
    place, places, rapid = {}, [], []
    for text in program.splitlines():
        for code in pygcode.Line(text).block.gcodes:
            if isinstance(code, pygcode.GCodeMotion):
                place |= code.get_param_dict("XYZ")
                if len(place) == 3:
                    places.append([place[axis] for axis in "XYZ"])
                    rapid.append(isinstance(code, pygcode.GCodeRapidMove))
    return np.array(places), np.array(rapid)


def gouge(tips, mesh, radius, ball):
    """How far the cutter, with its shank, goes into the mesh."""
    points = np.vstack(
        [
            trimesh.sample.sample_surface(mesh, 8000, seed=0)[0],
            mesh.vertices[:: len(mesh.vertices) // 2000 + 1],
        ]
    )
    pairs = cKDTree(tips[:, :2]).sparse_distance_matrix(cKDTree(points[:, :2]), radius, output_type="ndarray")
    above = points[pairs["j"], 2] - tips[pairs["i"], 2]
    if not ball:
        return np.minimum(radius - pairs["v"], above).max(initial=0)
    nearest = igl.point_mesh_squared_distance(tips + np.array([0, 0, radius]), mesh.vertices, mesh.faces)[0]
    return max(radius - np.sqrt(nearest.min()), (radius - pairs["v"])[above > radius].max(initial=0))


def toolpath(path, shape, folder):
    """The deepest gouge of a flat and of a ball end mill, looked for every 0.25 mm along every move."""
    vertices, faces = shape.tessellate(2e-4, 0.1)
    mesh, depths = trimesh.Trimesh([tuple(vertex) for vertex in vertices], faces), []
    diameter = round(mesh.extents[:2].max() / 12, 1)
    for tool in ("flat", "ball"):
        run(
            "toolpath",
            path,
            "--tool",
            tool,
            "--diameter",
            diameter,
            "--stepover",
            diameter / 2,
            "-o",
            folder / "a.nc",
        )
        interpret = ["rs274", "-g", folder / "a.nc"]
        subprocess.run(interpret, capture_output=True, check=True, stdin=subprocess.DEVNULL)
        places, rapid = moves((folder / "a.nc").read_text())
        assert (places[rapid, 2] > mesh.bounds[1, 2] + 1).all(), "a rapid move ends below the safe height"
        steps = zip(places[:-1], places[1:], strict=True)
        tips = np.vstack([np.linspace(p, q, int(np.linalg.norm(q - p) / 0.25) + 2)[1:] for p, q in steps])
        tips = tips[tips[:, 2] < mesh.bounds[1, 2]] if (tips[:, 2] < mesh.bounds[1, 2]).any() else tips
        depths.append(
            max(
                gouge(some, mesh, diameter / 2, tool == "ball")
                for some in np.array_split(tips, len(tips) // 20000 + 1)
            )
        )
    return depths


def main():
    passed = True
    for name in sys.argv[2].split(","):
        results = []
        for path in sys.argv[3:]:
            with tempfile.TemporaryDirectory() as folder:
                try:
                    check = {"section": section, "draw": draw, "toolpath": toolpath}[name]
                    results.append(check(path, b.import_step(path), Path(folder)))
                    print(name, Path(path).name, np.round(results[-1] * np.ones(1), 4), flush=True)
                except subprocess.CalledProcessError as error:
                    print(name, error.stderr.strip())
                    passed = False
        figures = np.mean(results, axis=0) if name == "draw" else np.max(results, axis=0)
        print(name, "over", len(results), "solids:", figures.round(4))
        limits = {"section": (AREA, VOLUME), "toolpath": GOUGE}
        passed &= bool((figures >= ROUND_TRIPS if name == "draw" else figures <= limits[name]).all())
    sys.exit(not passed)


main()
