// The Coverage page's layer: places by their chance of being reached in time, bases and moves.
window.Surgeboard.coverage = function (group, data) {
  "use strict";
  const { el, pin, card, drawTowns, keepDrawn } = window.Surgeboard;
  // Darker is worse, so that gaps stand out.
  const BANDS = [[0.95, "#dbe6f3"], [0.85, "#a3bfe0"], [0.7, "#7b6fc4"], [0.5, "#6a2c91"], [0, "#1d1030"]];
  const { words } = data;
  const renderer = L.canvas();

  const legend = el("div", "sb-legend");
  for (const [band, [, colour]] of BANDS.entries()) {
    const [item, dot] = [el("span"), el("i", "sb-dot")];
    dot.style.background = colour;
    item.append(dot, words.bands[band]);
    legend.append(item);
  }
  const base = el("span");
  base.append(el("span", "sb-post", "2"), words.ambulances);
  legend.append(base);
  const key = L.control({ position: "bottomleft" });
  key.onAdd = () => legend;

  function arrow(map, move) {
    const [from, to] = move.path.map((at) => map.project(at));
    const along = to.subtract(from).divideBy(Math.max(1, from.distanceTo(to)));
    const tip = to.subtract(along.multiplyBy(10));
    const wing = (side) => tip.subtract(along.multiplyBy(10)).add([-along.y * side, along.x * side]);
    const lines = [[from, tip], [wing(5), tip, wing(-5)]].map((line) => line.map((point) => map.unproject(point)));
    L.polyline(lines, { color: "#0f7f91", weight: 3, className: "sb-move" }).bindTooltip(el("span", "", move.text), { sticky: true }).addTo(group);
  }

  function draw() {
    const map = group._map;
    group.clearLayers();
    for (const [lat, lon, name, chance, size] of data.places) {
      const fillColor = BANDS.find(([least]) => chance >= least)[1];
      L.circleMarker([lat, lon], { renderer, radius: size, fillColor, fillOpacity: 0.9, color: "#7d8792", weight: 0.6 })
        .bindPopup(() => card(name, [words.reached.replace("{percent}", Math.round(100 * chance))]))
        .addTo(group);
    }
    for (const move of data.moves) arrow(map, move);
    for (const [lat, lon, name, vehicles] of data.bases) {
      pin([lat, lon], vehicles ? el("span", "sb-post", vehicles) : el("div", "sb-base"), { title: name, zIndexOffset: vehicles ? 500 : 0 })
        .bindPopup(() => card(name, [words.stationed.replace("{count}", vehicles)]))
        .addTo(group);
    }
    map.surgeboard.taken = data.bases.map(([lat, lon]) => {
      const point = map.project([lat, lon]);
      return L.bounds(point.subtract([9, 9]), point.add([9, 9]));
    });
    // Bases stand in the towns, so a name may step aside. Without tiles it lies over the dots.
    map.surgeboard.townShifts = [0, 18, -18];
    map.getPane("towns").classList.toggle("sb-over", !map.surgeboard.tiles);
    drawTowns(map);
  }
  keepDrawn(group, draw, key);
};
