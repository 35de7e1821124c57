// What a click means: the end, the centre, the line or the ink that lies near it. Places are in the picture.

/** The screen's pixels within which a click is drawn to something. */
const PULL = 9;
/** @type {CanvasRenderingContext2D | null} */
let inkCanvas = null;
if (scene.picture) {
  const picture = make("img", { src: scene.picture });
  picture.onload = () => {
    inkCanvas = make("canvas", { width: picture.width, height: picture.height }).getContext("2d", { willReadFrequently: true });
    inkCanvas?.drawImage(picture, 0, 0);
  };
}

/** @type {(path: Place[], place: Place) => Place} The nearest place on a path. */
function footOn(path, place) {
  const feet = path.slice(1).map((b, i) => {
    const a = path[i];
    const along = ((place[0] - a[0]) * (b[0] - a[0]) + (place[1] - a[1]) * (b[1] - a[1])) / (apart(a, b) ** 2 || 1);
    return a.map((own, k) => own + (b[k] - own) * Math.min(Math.max(along, 0), 1));
  });
  return least(feet, (foot) => apart(foot, place)) ?? path[0];
}

const shownLines = () => lines.filter((line) => !switchedOff.has(line.layer));

/** @param {Place} place */
const lineAt = (place, reach = PULL * screenPixel()) => least(shownLines(), (line) => apart(footOn(line.path, place), place), reach);

/**
 * The middle of the stroke of ink that is nearest a place.
 * @param {Place} place
 */
function inkAt(place) {
  if (!inkCanvas) return;
  const zoom = inkCanvas.canvas.width / scene.size[0];
  const [reach, stroke] = [Math.min(Math.ceil(PULL * screenPixel() * zoom), 40), 0.15 * scene.text_height * zoom];
  const [middle, side] = [place.map((own) => Math.round((own + 0.5) * zoom - 0.5)), 2 * reach + 1];
  const { data } = inkCanvas.getImageData(middle[0] - reach, middle[1] - reach, side, side);
  const pixels = Array.from({ length: side * side }, (_, i) => i).filter((i) => data[4 * i] < 128 && data[4 * i + 3]);
  const inked = pixels.map((i) => [middle[0] - reach + (i % side), middle[1] - reach + Math.floor(i / side)]);
  const nearest = least(inked, (own) => apart(own, middle));
  const near = inked.filter((own) => nearest && apart(own, nearest) <= Math.max(stroke, 1.5));
  return nearest && [0, 1].map((k) => (near.reduce((sum, own) => sum + own[k], 0) / near.length + 0.5) / zoom - 0.5);
}

/** @param {Place} place */
function snapped(place) {
  const own = shownLines().filter((line) => ["visible", "hidden", "other", "center"].includes(line.layer));
  const points = own.flatMap((line) => (line.center ? [line.center, ...line.ends] : line.ends));
  const line = lineAt(place);
  return least(points, (point) => apart(point, place), PULL * screenPixel()) ?? (line && footOn(line.path, place)) ?? inkAt(place) ?? place;
}

/** @param {Place} place The circle that it is on, or else the smallest that it is in. */
function circleAt(place) {
  const circles = lines.filter((line) => line.center && !line.ends.length && ["visible", "hidden", "other"].includes(line.layer));
  const out = (/** @type {Line} */ line) => apart(line.center ?? place, place) - line.radius;
  const small = circles.filter((line) => out(line) < 0 && out(line) + line.radius < 2 * scene.text_height);
  return least(circles, (line) => Math.abs(out(line)), (PULL * screenPixel()) / 2) ?? least(small, (line) => line.radius);
}
