// The Coverage page's layer: places by their chance of being reached in time, bases and moves.
Surgeboard.coverage = (group, data) => {
  "use strict";
  const { el, fill, card, Space, centred, arrange, baseMark, legend, bandItems, bandColour, drawTowns, keepDrawn } = Surgeboard;
  const CHANCE_BANDS = [0.95, 0.85, 0.7, 0.5, 0];
  const { words } = data;
  const renderer = L.canvas();
  const key = legend(() => [...bandItems(words.bands), [el("span", "sb-post", "2"), words.ambulances]]);

  function arrow(map, move) {
    const [from, to] = move.path.map((at) => map.project(at));
    const along = to.subtract(from).divideBy(Math.max(1, from.distanceTo(to)));
    const tip = to.subtract(along.multiplyBy(10));
    const wing = (side) => tip.subtract(along.multiplyBy(10)).add([-along.y * side, along.x * side]);
    const lines = [[from, tip], [wing(5), tip, wing(-5)]].map((line) => line.map((point) => map.unproject(point)));
    L.polyline(lines, { color: "#0f7f91", weight: 3, className: "sb-move" }).bindTooltip(el("span", "", move.text), { sticky: true }).addTo(group);
  }

  // A base with vehicles shows their number.
  function baseOrPost([lat, lon, name, vehicles]) {
    const mark = { ...baseMark([lat, lon], name), popup: () => card(name, [fill(words.stationed, { count: vehicles })]) };
    if (!vehicles) return mark;
    const width = 3 + Math.max(16, 9 * `${vehicles}`.length);
    return { ...mark, node: el("span", "sb-post", vehicles), shapes: [centred(width, 18)] };
  }

  function draw() {
    const map = group._map;
    group.clearLayers();
    for (const [lat, lon, name, chance, size] of data.places) {
      const fillColor = bandColour(CHANCE_BANDS, chance);
      L.circleMarker([lat, lon], { renderer, radius: size, fillColor, fillOpacity: 0.9, color: "#7d8792", weight: 0.6 })
        .bindPopup(() => card(name, [fill(words.reached, { percent: Math.round(100 * chance) })]))
        .addTo(group);
    }
    for (const move of data.moves) arrow(map, move);
    const bases = [...data.bases].sort((a, b) => b[3] - a[3]).map(baseOrPost);
    map.surgeboard.taken = new Space();
    arrange(map, group, map.surgeboard.taken, bases);
    // Without tiles, the towns' names lie over the dots.
    map.getPane("towns").classList.toggle("sb-over", !map.surgeboard.tiles);
    drawTowns(map);
  }
  keepDrawn(group, draw, key);
};
