"""Lays a true solid's projections over the figures of a report, to tell which marks are the part's."""

from dataclasses import dataclass

import igl
import numpy as np
import trimesh
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from look import points_of
from solids import TURNS, _truth
from views import resample

PART_LAYERS = ("visible", "hidden")
# Shares of a figure's diagonal: between the points of a line, and within which two lines are one.
STEP, REACH = 0.002, 0.007
# Radians between facets. Less is a round, or an edge so blunt that a CAD system may leave it out.
CREASE = 0.5
# The share of a figure's diagonal by which its box may differ from the projection's.
SAME_BOX = 0.03


@dataclass
class Projection:
    turn: np.ndarray  # its rows are the view's rightward, upward and nearer directions in the model
    seen: np.ndarray  # points of the edges that every view must draw
    edges: np.ndarray  # points of all that a view may draw: hidden and tangent edges too


@dataclass
class Fit:
    """One projection over one figure. The last three are shares of line."""

    turn: np.ndarray
    mm_per_pixel: float
    marked: float  # of the seen edges, that has a wire of any layer
    layered: float  # of the seen edges, that has a wire of the part's layers
    explained: float  # of the figure's wires on the part's layers, that is some edge

    @property
    def merit(self):
        return (self.marked + self.explained) / 2


def along(segments, step):
    counts = np.ceil(np.linalg.norm(segments[:, 1] - segments[:, 0], axis=1) / step).astype(int).clip(1)
    shares = np.concatenate([(np.arange(count) + 0.5) / count for count in counts])[:, None]
    starts, ends = (np.repeat(segments[:, end], counts, axis=0) for end in (0, 1))
    return starts + shares * (ends - starts)


def in_sight(points, mesh, turn, step):
    """Those of the points that nothing hides, looking just beside each."""
    tree, is_seen = igl.AABB(), np.zeros(len(points), bool)
    tree.init(mesh.vertices, mesh.faces)
    for aside in np.array([(1, 0.6), (-0.6, 1), (-1, -0.6), (0.6, -1)]):
        eyes = points + step * (np.r_[aside / 4, 1] @ turn)
        is_seen |= tree.intersect_ray_first(mesh.vertices, mesh.faces, eyes, np.tile(turn[2], (len(eyes), 1)))[0] < 0
    return points[is_seen]


def projections(step_file):
    """The solid from each of six sides, each way up."""
    shape, meshes = _truth(step_file)
    step = STEP * shape.bounding_box().diagonal / 2
    mesh, middle = trimesh.util.concatenate(meshes), shape.bounding_box().center()
    curves = [np.array([tuple(edge @ t - middle) for t in np.linspace(0, 1, 49)]) for edge in shape.edges()]
    edges = along(np.concatenate([np.stack([curve[:-1], curve[1:]], axis=1) for curve in curves]), step)
    found, sides = [], {}
    for turn in TURNS:
        if (side := tuple(turn[2] + 0)) not in sides:
            facing = (mesh.face_normals @ turn[2])[mesh.face_adjacency]
            is_outline = (facing.min(1) < 1e-3) & (facing.max(1) > 1e-3) & (facing.min(1) < -1e-3)
            is_drawn = is_outline | (mesh.face_adjacency_angles > CREASE)
            lines = along(mesh.vertices[mesh.face_adjacency_edges[is_drawn]], step)
            sides[side] = in_sight(lines, mesh, turn, step), np.vstack([lines, edges])
        found.append(Projection(turn, *(thinned(points @ turn[:2].T * (1, -1), step) for points in sides[side])))
    return found


def thinned(points, step):
    """Edges that lie behind one another, or end on, count once."""
    return points[np.unique(np.round(points / step), axis=0, return_index=True)[1]]


def share_near(points, others, reach):
    if len(points) == 0 or len(others) == 0:
        return float(len(points) == 0)
    return float(np.mean(cKDTree(others).query(points)[0] < reach))


def wire_points(report, layers, step):
    lines = [resample(points_of(wire), step) for wire in report["wires"] if layers is None or wire["layer"] in layers]
    return np.vstack([np.empty((0, 2)), *lines])


def fits(report, corners, candidates):
    """Each projection that has the shape of a figure's box, laid over it, best first."""
    low, high = np.sort(np.array(corners), axis=0)
    size = np.linalg.norm(high - low)
    is_within = lambda points: np.all((points > low - REACH * size) & (points < high + REACH * size), axis=1)  # noqa: E731
    marks, own = (p[is_within(p)] for p in (wire_points(report, layers, STEP * size) for layers in (None, PART_LAYERS)))
    found = []
    for projection in candidates:
        start, extent = projection.edges.min(0), np.ptp(projection.edges, axis=0)
        if np.abs(extent / np.linalg.norm(extent) - (high - low) / size).max() > SAME_BOX:
            continue
        seen, edges = (low + (points - start) * (high - low) / extent for points in (projection.seen, projection.edges))
        shares = (share_near(*pair, REACH * size) for pair in ((seen, marks), (seen, own), (own, edges)))
        found.append(Fit(projection.turn, np.linalg.norm(extent) / size, *shares))
    return sorted(found, key=lambda fit: -fit.merit)


def unused_figures(report):
    """The corners of each group of visible wires that is in none of the report's views."""
    step = STEP * np.hypot(report["width"], report["height"]) / 2
    points = wire_points(report, ("visible",), step)
    for view in report["views"]:
        low, high = np.sort(np.array(view["corners"]), axis=0)
        points = points[np.any((points < low - step) | (points > high + step), axis=1)]
    if len(points) == 0:
        return []
    pairs = cKDTree(points).query_pairs(2 * step, output_type="ndarray")
    count, groups = connected_components(coo_array((np.ones(len(pairs)), pairs.T), shape=(len(points),) * 2))
    boxes = [(own.min(0), own.max(0)) for own in (points[groups == group] for group in range(count))]
    return [box for box in boxes if (box[1] - box[0]).min() > step]
