// Hospitals' names on the map.
(() => {
  "use strict";
  const { el, Space, centred, boxAt, textWidth, sight, nearest, drawLeaders, drawTowns } = Surgeboard;
  const MOST_LABELS = 150;
  const WIDEST_LABEL = 190;
  const LINE_PIXELS = 13;
  // How far a label's near edge may be from its hospital, with a line between them.
  const LONGEST_LEADER = 75;

  // The text on one line or two, whole. A form that is too wide is left out: the pop-up has the name.
  function formsOf(text, weight) {
    const words = text.split(/(?<=[^:][ /-])/);
    const form = (...lines) => ({ lines, width: Math.max(...lines.map((line) => textWidth(line, weight))), height: LINE_PIXELS * lines.length });
    const halves = words.slice(1).map((_, i) => form(words.slice(0, i + 1).join("").trim(), words.slice(i + 1).join("")));
    return [form(text), ...halves.sort((a, b) => a.width - b.width).slice(0, 1)].filter(({ width }) => width <= WIDEST_LABEL);
  }

  // Where the middle of a label can be, from the middle of a marker with this radius. The best come first.
  function sidesOf(radius, { width, height }) {
    const [across, down] = [radius + 3 + width / 2, radius + 2 + height / 2];
    const [flushX, flushY] = [width / 2 - radius, height / 2 - 2];
    return [
      [across, 0], [-across, 0], [0, -down], [0, down],
      [flushX, -down], [flushX, down], [-flushX, -down], [-flushX, down],
      [across, -flushY], [across, flushY], [-across, -flushY], [-across, flushY],
    ];
  }

  // From a point to the nearest point of a box.
  const leaderTo = (point, { min, max }) =>
    [point, L.point(Math.min(max.x, Math.max(min.x, point.x)), Math.min(max.y, Math.max(min.y, point.y)))];

  // Names the arranged `marks` that have a `label`: its `text`, whether the hospital is `used`, and perhaps a `short`
  // text for when all else fails. Each lies wholly in view, clear of the `markers`' space and of the other labels.
  // A used hospital's name steps aside on a line if it must. Others are named only where there is room to spare.
  // The towns then get the room that is left. `group` is emptied, and gets the lines.
  function drawLabels(map, group, markers, marks) {
    const inSight = sight(map);
    const named = new Space(markers);
    // Labels keep further from each other than from markers.
    const labels = new Space();
    const leaders = [];
    for (const { node } of marks) node.querySelector(".sb-label")?.remove();
    const shown = marks.filter(({ point }) => inSight(boxAt(point, centred(0, 0))));

    function isFree(mark, middle, { width, height }) {
      const shape = centred(width, height);
      const [spareX, spareY] = mark.label.used ? [4, 1] : [11, 7];
      return named.isFree(boxAt(middle, shape)) && inSight(boxAt(middle, shape)) && labels.isFree(boxAt(middle, shape, spareX, spareY));
    }

    // Right next to another hospital, a label would be read as that one's name.
    function misleads(mark, middle, { width, height }) {
      const { min, max } = boxAt(middle, centred(width, height), mark.radius + 5, 3);
      return shown.some(({ point }) => point !== mark.point && min.x < point.x && point.x < max.x && min.y < point.y && point.y < max.y);
    }

    function write(mark, middle, { lines, width, height }) {
      const box = boxAt(middle, centred(width, height));
      const label = el("span", "sb-label" + (mark.label.used ? " used" : ""), lines.join("\n"));
      Object.assign(label.style, { left: `${box.min.x - mark.point.x}px`, top: `${box.min.y - mark.point.y}px`, width: `${width}px` });
      mark.node.append(label);
      named.take(box);
      labels.take(box);
    }

    function writeBeside(mark, form) {
      const middles = sidesOf(mark.radius, form).map((side) => mark.point.add(side));
      const middle = middles.find((one) => isFree(mark, one, form) && !misleads(mark, one, form));
      if (middle) write(mark, middle, form);
      return Boolean(middle);
    }

    function writeAside(mark, form) {
      const leader = (middle) => leaderTo(mark.point, boxAt(middle, centred(form.width, form.height)));
      const suits = (middle) => {
        const length = mark.point.distanceTo(leader(middle)[1]) - mark.radius;
        // A shorter line could not be seen.
        return length > 6 && length <= LONGEST_LEADER && isFree(mark, middle, form) && !misleads(mark, middle, form);
      };
      const middle = nearest(mark.point, suits, { reach: mark.radius + LONGEST_LEADER + form.width / 2 })?.point;
      if (!middle) return false;
      write(mark, middle, form);
      leaders.push(leader(middle));
      return true;
    }

    for (const mark of shown.slice(0, MOST_LABELS)) {
      const { text, used, short } = mark.label;
      const forms = formsOf(text, used ? 600 : 400);
      if (forms.some((form) => writeBeside(mark, form)) || !used) continue;
      if (forms.length && writeAside(mark, forms.at(-1))) continue;
      if (short) writeBeside(mark, formsOf(short, 600)[0]);
    }
    group.clearLayers();
    drawLeaders(map, group, leaders, false);
    map.surgeboard.taken = named;
    drawTowns(map);
  }

  Object.assign(Surgeboard, { drawLabels });
})();
