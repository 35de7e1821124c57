// The solid, shaded with a depth buffer of our own so that it needs no graphics card.

/** @typedef {{points: number[][], facets: [number, number[]][]}} Part */
/** @type {{parts: Part[], likeness: number[]}[]} The best, then its alternatives. */
const solids = pageData.solids;
const PAINTS = [[150, 178, 212], [226, 170, 110], [140, 196, 150], [205, 150, 190], [215, 205, 120], [130, 200, 205]];
const canvas = find("solid", HTMLCanvasElement);
const pose = { solid: 0, turn: -0.6, tilt: 0.55, apart: 0 };

/** @param {number[][]} points The middle of their box, and its diagonal. */
function boxOf(points) {
  const [low, high] = [Math.min, Math.max].map((pick) => points.reduce((a, b) => a.map((own, k) => pick(own, b[k]))));
  return { middle: low.map((own, k) => (own + high[k]) / 2), size: Math.hypot(...low.map((own, k) => high[k] - own)) };
}

/**
 * Calls back with each pixel of a triangle, and its nearness.
 * @param {number[][]} corners
 * @param {(pixel: number, nearness: number) => void} plot
 */
function fill([a, b, c], plot) {
  const area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  const [[left, right], [top, bottom]] = [canvas.width, canvas.height].map((side, k) => [
    Math.max(Math.ceil(Math.min(a[k], b[k], c[k])), 0),
    Math.min(Math.max(a[k], b[k], c[k]), side - 1),
  ]);
  for (let y = top; y <= bottom; y++) {
    for (let x = left; x <= right; x++) {
      const u = ((x - a[0]) * (c[1] - a[1]) - (y - a[1]) * (c[0] - a[0])) / area;
      const v = ((b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0])) / area;
      if (u >= -1e-6 && v >= -1e-6 && u + v <= 1 + 1e-6) plot(y * canvas.width + x, a[2] + u * (b[2] - a[2]) + v * (c[2] - a[2]));
    }
  }
}

/** @param {number[][]} corners How lit a flat ring is, by Newell's normal. */
function brightness(corners) {
  const normal = [0, 1, 2].map((k) =>
    corners.reduce((sum, p, i) => {
      const [q, u, v] = [corners[(i + 1) % corners.length], (k + 1) % 3, (k + 2) % 3];
      return sum + (p[u] - q[u]) * (p[v] + q[v]);
    }, 0),
  );
  return 0.55 + (0.55 * Math.abs(-0.3 * normal[0] - 0.5 * normal[1] + 0.81 * normal[2])) / Math.hypot(...normal);
}

function drawSolid() {
  const [{ width, height }, { parts }] = [canvas, solids[pose.solid]];
  const whole = boxOf(parts.flatMap((part) => part.points));
  const zoom = height / whole.size / (1 + 0.7 * pose.apart);
  const image = new ImageData(width, height);
  const [depths, faces] = [new Float32Array(width * height).fill(-Infinity), new Int32Array(width * height)];
  parts.forEach((part, number) => {
    const shift = boxOf(part.points).middle.map((own, k) => pose.apart * (own - whole.middle[k]) - whole.middle[k]);
    const seen = part.points.map((point) => {
      const [x, y, z] = point.map((own, k) => (own + shift[k]) * zoom);
      const [right, away] = [x * Math.cos(pose.turn) - y * Math.sin(pose.turn), x * Math.sin(pose.turn) + y * Math.cos(pose.turn)];
      return [width / 2 + right, height / 2 - z * Math.cos(pose.tilt) - away * Math.sin(pose.tilt), z * Math.sin(pose.tilt) - away * Math.cos(pose.tilt)];
    });
    for (const [face, numbers] of part.facets) {
      const corners = numbers.map((i) => seen[i]);
      const light = brightness(corners);
      const paint = [...PAINTS[number % PAINTS.length].map((own) => own * light), 255];
      for (let i = 2; i < corners.length; i++) {
        fill([corners[0], corners[i - 1], corners[i]], (pixel, nearness) => {
          if (nearness <= depths[pixel]) return;
          [depths[pixel], faces[pixel]] = [nearness, 1 + number + parts.length * face];
          image.data.set(paint, 4 * pixel);
        });
      }
    }
  });
  for (let pixel = 0; pixel < width * (height - 2); pixel++) {
    if (faces[pixel] !== faces[pixel + 2] || faces[pixel] !== faces[pixel + 2 * width]) image.data.set([30, 40, 58, 255], 4 * pixel);
  }
  canvas.getContext("2d")?.putImageData(image, 0, 0);
}

/** @param {number} number */
function showSolid(number) {
  pose.solid = number % solids.length;
  const choose = (/** @type {unknown} */ _, /** @type {number} */ i) =>
    make("button", { ariaPressed: `${i === pose.solid}`, onclick: () => showSolid(i) }, i ? `Alternative ${i}` : "Best");
  const slider = make("input", { type: "range", max: "2", step: "0.05", value: `${pose.apart}` });
  slider.oninput = () => ((pose.apart = slider.valueAsNumber), drawSolid());
  const count = solids[pose.solid].parts.length;
  find("solids", HTMLElement).replaceChildren(
    make("div", {}, pose.solid === 0 && report.solid ? `${report.solid.size.map((side) => +side.toFixed(2)).join(" × ")} mm` : ""),
    ...(solids.length > 1 ? solids.map(choose) : []),
    count > 1 ? make("label", {}, ` ${count} parts, apart: `, slider) : "",
  );
  drawSolid();
}

if (solids.length) {
  showSolid(0);
  canvas.onpointermove = (event) => {
    if (!event.buttons) return;
    pose.turn += event.movementX / 100;
    pose.tilt = Math.min(Math.max(pose.tilt + event.movementY / 100, -Math.PI / 2), Math.PI / 2);
    drawSolid();
  };
} else {
  canvas.replaceWith("No solid was made.");
}
