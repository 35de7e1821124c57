// Shades a solid with a depth buffer of our own, so that it needs no graphics card.

/** @typedef {{turn: number, tilt: number, apart: number, cutAxis: number, cutShare: number}} Pose The axis is -1 for no cut. */

const PAINTS = [[150, 178, 212], [226, 170, 110], [140, 196, 150], [205, 150, 190], [215, 205, 120], [130, 200, 205]];
const [CUT_PAINTS, EDGE_PAINT] = [[[240, 200, 150, 255], [170, 110, 50, 255]], [30, 40, 58, 255]];

/**
 * Calls back with each pixel of a triangle, and the third and fourth of its corners' numbers there.
 * @param {ImageData} image
 * @param {number[][]} corners
 * @param {(pixel: number, nearness: number, beyond: number) => void} plot
 */
function fill({ width, height }, [a, b, c], plot) {
  const area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  const [[left, right], [top, bottom]] = [width, height].map((side, k) => [
    Math.max(Math.ceil(Math.min(a[k], b[k], c[k])), 0),
    Math.min(Math.max(a[k], b[k], c[k]), side - 1),
  ]);
  for (let y = top; y <= bottom; y++) {
    for (let x = left; x <= right; x++) {
      const u = ((x - a[0]) * (c[1] - a[1]) - (y - a[1]) * (c[0] - a[0])) / area;
      const v = ((b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0])) / area;
      if (u >= -1e-6 && v >= -1e-6 && u + v <= 1 + 1e-6) {
        plot(y * width + x, a[2] + u * (b[2] - a[2]) + v * (c[2] - a[2]), a[3] + u * (b[3] - a[3]) + v * (c[3] - a[3]));
      }
    }
  }
}

/** @param {number[][]} corners The unit normal of a flat ring, by Newell's method. */
function normalOf(corners) {
  const normal = [0, 1, 2].map((k) =>
    corners.reduce((sum, p, i) => {
      const [q, u, v] = [corners[(i + 1) % corners.length], (k + 1) % 3, (k + 2) % 3];
      return sum + (p[u] - q[u]) * (p[v] + q[v]);
    }, 0),
  );
  return normal.map((own) => own / Math.hypot(...normal));
}

/**
 * Gives the solid's box, the way from the model to the canvas, and how near each pixel is.
 * @param {HTMLCanvasElement} canvas
 * @param {Solid} solid
 * @param {Pose} pose
 */
function shade(canvas, { parts }, pose) {
  const { width, height } = canvas;
  const corners = cornersOf(parts.flatMap((part) => part.points));
  const [middle, size] = [midway(corners[0], corners[1]), Math.hypot(...corners[0].map((own, k) => corners[1][k] - own))];
  const zoom = (0.98 * Math.min(width, height)) / size / (1 + 0.7 * pose.apart);
  const cut = pose.cutAxis < 0 ? 0 : corners[0][pose.cutAxis] + pose.cutShare * (corners[1][pose.cutAxis] - corners[0][pose.cutAxis]);
  /** @param {number[]} point Across, down, nearness, and how far it lies on the side that is cut away. */
  const project = (point) => {
    const [x, y, z] = point.map((own, k) => (own - middle[k]) * zoom);
    const [right, away] = [x * Math.cos(pose.turn) - y * Math.sin(pose.turn), x * Math.sin(pose.turn) + y * Math.cos(pose.turn)];
    const [up, nearness] = [z * Math.cos(pose.tilt) + away * Math.sin(pose.tilt), z * Math.sin(pose.tilt) - away * Math.cos(pose.tilt)];
    const toViewer = [-Math.sin(pose.turn), -Math.cos(pose.turn), pose.tilt][pose.cutAxis];
    return [width / 2 + right, height / 2 - up, nearness, pose.cutAxis < 0 ? -1 : (point[pose.cutAxis] - cut) * Math.sign(toViewer || 1)];
  };
  const image = new ImageData(width, height);
  const [depths, faces] = [new Float32Array(width * height).fill(-Infinity), new Int32Array(width * height)];
  parts.forEach((part, number) => {
    const [low, high] = cornersOf(part.points);
    const shift = midway(low, high).map((own, k) => pose.apart * (own - middle[k]));
    const seen = part.points.map((point) => project(point.map((own, k) => own + shift[k])));
    for (const [face, numbers] of part.facets) {
      const ring = numbers.map((i) => seen[i]);
      const normal = normalOf(ring);
      // The inside of a face shows only through the cut, and so stands for that.
      const isInside = normal[2] > 0;
      if (isInside && pose.cutAxis < 0) continue;
      const light = 0.55 + 0.55 * Math.abs(-0.3 * normal[0] - 0.5 * normal[1] + 0.81 * normal[2]);
      const paint = [...PAINTS[number % PAINTS.length].map((own) => own * light), 255];
      for (let i = 2; i < ring.length; i++) {
        fill(image, [ring[0], ring[i - 1], ring[i]], (pixel, nearness, beyond) => {
          if (nearness <= depths[pixel] || beyond > 0) return;
          [depths[pixel], faces[pixel]] = [nearness, isInside ? -1 - number : 1 + number + parts.length * face];
          image.data.set(isInside ? CUT_PAINTS[+(((pixel % width) + Math.floor(pixel / width)) % 9 === 0)] : paint, 4 * pixel);
        });
      }
    }
  });
  for (let pixel = 0; pixel < width * (height - 1); pixel++) {
    if (faces[pixel] !== faces[pixel + 1] || faces[pixel] !== faces[pixel + width]) image.data.set(EDGE_PAINT, 4 * pixel);
  }
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return { corners, project, depths, image };
}
