// Finds room on the map, so that nothing hides anything else. All points and boxes are in pixels at the present zoom.
(() => {
  "use strict";
  const CELL_PIXELS = 48;
  const GAP_PIXELS = 1;
  // The search for room goes outwards in circles. Its steps grow from the first of these to the second.
  const [FINEST_STEP, COARSEST_STEP] = [3, 20];
  // Up to this far from its position, a marker does not step out of view or under the legend.
  const KEPT_IN_VIEW_PIXELS = 90;
  const CROWD_PIXELS = 24;
  const FONT = "11px system-ui, sans-serif";
  const ruler = document.createElement("canvas").getContext("2d");

  // The boxes that are taken, filed by a grid so that a question looks only at its neighbours.
  // What is taken `under` it is taken here too.
  class Space {
    constructor(under) {
      this.under = under;
      this.cells = new Map();
    }

    take(box) {
      for (const cell of cellsOf(box)) {
        if (!this.cells.has(cell)) this.cells.set(cell, []);
        this.cells.get(cell).push(box);
      }
    }

    isFree(box) {
      const isTaken = cellsOf(box).some((cell) => this.cells.get(cell)?.some((other) => overlap(box, other)));
      return !isTaken && (!this.under || this.under.isFree(box));
    }
  }

  // Cells that are far apart may share a number, which costs only a comparison.
  function cellsOf({ min, max }) {
    const cells = [];
    for (let x = Math.floor(min.x / CELL_PIXELS); x * CELL_PIXELS <= max.x; x++) {
      for (let y = Math.floor(min.y / CELL_PIXELS); y * CELL_PIXELS <= max.y; y++) cells.push((x << 14) ^ y);
    }
    return cells;
  }

  const overlap = (a, b) => a.min.x < b.max.x && b.min.x < a.max.x && a.min.y < b.max.y && b.min.y < a.max.y;
  const inside = (a, b) => a.min.x >= b.min.x && a.max.x <= b.max.x && a.min.y >= b.min.y && a.max.y <= b.max.y;

  // A shape is [left, top, right, bottom] from a marker's point. This one has the point in its middle.
  const centred = (width, height) => [-width / 2, -height / 2, width / 2, height / 2];

  function boxAt({ x, y }, [left, top, right, bottom], marginX = 0, marginY = marginX) {
    return { min: { x: x + left - marginX, y: y + top - marginY }, max: { x: x + right + marginX, y: y + bottom + marginY } };
  }

  function textWidth(text, weight = 400) {
    ruler.font = `${weight} ${FONT}`;
    return Math.ceil(ruler.measureText(text).width);
  }

  // Gives a test of whether a box lies wholly in view, clear of the legend and the other controls.
  function sight(map) {
    const { min, max } = map.getPixelBounds();
    const view = { min: min.add([3, 2]), max: max.subtract([3, 2]) };
    const frame = map.getContainer().getBoundingClientRect();
    const covered = [...map.getContainer().querySelectorAll(".leaflet-control")].map((control) => {
      const { left, top, right, bottom } = control.getBoundingClientRect();
      return boxAt(min.subtract([frame.left, frame.top]), [left, top, right, bottom]);
    });
    return (box) => inside(box, view) && !covered.some((other) => overlap(box, other));
  }

  // Steps away from a point, nearest first. Each circle starts straight below, and is added when first needed.
  const steps = [{ x: 0, y: 0, far: 0 }];
  function stepNumber(number) {
    while (number >= steps.length) {
      const inner = steps.at(-1).far;
      const apart = Math.min(COARSEST_STEP, Math.max(FINEST_STEP, inner / 8));
      const far = inner + apart;
      const count = 4 * Math.ceil((Math.PI * far) / (2 * apart));
      for (let i = 0; i < count; i++) {
        const angle = (2 * Math.PI * i) / count;
        steps.push({ x: Math.round(far * Math.sin(angle)), y: Math.round(far * Math.cos(angle)), far });
      }
    }
    return steps[number];
  }

  // The first step from `origin`, numbered `first` or higher, to a point that `suits`, which also gets the distance.
  // Gives that point and the step's number, or null if there is none within `reach`.
  function nearest(origin, suits, { first = 0, reach = Infinity }) {
    for (let number = first; stepNumber(number).far <= reach; number++) {
      const { x, y, far } = steps[number];
      if (suits({ x: origin.x + x, y: origin.y + y }, far)) return { point: origin.add([x, y]), number };
    }
    return null;
  }

  // Thin lines, each a pair of points. With `dotted`, a dot marks where each one starts.
  function drawLeaders(map, group, leaders, dotted) {
    if (!leaders.length) return;
    const lines = leaders.map((ends) => ends.map((point) => map.unproject(point)));
    const style = { renderer: map.surgeboard.leaders, interactive: false, color: "#3b4656", smoothFactor: 0 };
    L.polyline(lines, { ...style, weight: 1, opacity: 0.8, className: "sb-leader" }).addTo(group);
    if (dotted) L.polyline(lines.map(([start]) => [start, start]), { ...style, weight: 4 }).addTo(group);
  }

  function pin(at, node, options) {
    const icon = L.divIcon({ html: node, className: "sb-pin", iconSize: [0, 0] });
    return L.marker(at, { icon, keyboard: false, ...options });
  }

  // Puts marks on the map, the most important first, and takes their room in `space`. A mark has a position `at`, the
  // `shapes` that its `node` fills, and perhaps Leaflet's `options`, a `popup` or an `onClick`. It gets its `point`.
  // All that fit at their position stand there. Only then do the others step aside, so that they push nobody away.
  function arrange(map, group, space, marks) {
    const inSight = sight(map);
    const fits = (mark, point) => mark.shapes.every((shape) => space.isFree(boxAt(point, shape, GAP_PIXELS)));
    const settle = (mark, point) => {
      for (const shape of mark.shapes) space.take(boxAt(point, shape));
      mark.point = point;
      const marker = pin(map.unproject(point), mark.node, mark.options).addTo(group);
      if (mark.popup) marker.bindPopup(mark.popup, { maxHeight: 220 });
      if (mark.onClick) marker.on("click", mark.onClick);
    };
    const crowded = [];
    for (const mark of marks) {
      const origin = map.project(mark.at).round();
      if (fits(mark, origin)) settle(mark, origin);
      else crowded.push([mark, origin]);
    }
    const leaders = [];
    // In a large crowd, a search goes on where that of a neighbour with the same shape ended.
    const searched = new Map();
    for (const [mark, origin] of crowded) {
      const keptInView = inSight(boxAt(origin, centred(0, 0))) ? KEPT_IN_VIEW_PIXELS : 0;
      const shows = (point) => mark.shapes.every((shape) => inSight(boxAt(point, shape)));
      const suits = (point, far) => fits(mark, point) && (far >= keptInView || shows(point));
      const crowd = `${origin.divideBy(CROWD_PIXELS).floor()} ${mark.shapes}`;
      const { point, number } = nearest(origin, suits, { first: searched.get(crowd) });
      if (steps[number].far > KEPT_IN_VIEW_PIXELS) searched.set(crowd, number);
      settle(mark, point);
      leaders.push([origin, mark.point]);
    }
    drawLeaders(map, group, leaders, true);
  }

  Object.assign(Surgeboard, { Space, centred, boxAt, textWidth, sight, nearest, drawLeaders, pin, arrange });
})();
