// The What-if page's layer: each place with its share of patients in time, and the hospitals.
window.Surgeboard.sweep = function (group, data) {
  "use strict";
  const { el, pin, card, drawTowns, keepDrawn, hospitalIcon } = window.Surgeboard;
  // Darker is worse, so that weak spots stand out.
  const BANDS = [[95, "#dbe6f3"], [90, "#a3bfe0"], [80, "#7b6fc4"], [70, "#6a2c91"], [0, "#1d1030"]];
  const { words } = data;
  const icon = (level) => hospitalIcon({ level, open: true, sent: 0, load: 0 }, "#fff");

  const legend = el("div", "sb-legend");
  const symbols = BANDS.map(([, colour], band) => {
    const dot = el("i", "sb-dot");
    dot.style.background = colour;
    return [dot, words.bands[band]];
  });
  for (const parts of [...symbols, [el("div", "sb-diamond"), words.here], [icon(3), words.hospital]]) {
    legend.appendChild(el("span")).append(...parts);
  }
  const key = L.control({ position: "bottomleft" });
  key.onAdd = () => legend;

  function draw() {
    const map = group._map;
    const taken = [];
    const around = (at, x, y) => L.bounds(map.project(at).subtract([x, y]), map.project(at).add([x, y]));
    group.clearLayers();
    // The chosen place and then the weakest come first, so they keep their figure where there is no room for all.
    for (const spot of data.spots) {
      const percent = Math.floor(100 * spot.share + 1e-9);
      const box = around(spot.at, 13, 8);
      const roomy = !taken.some((other) => other.overlaps(box));
      const node = roomy ? el("span", "sb-share", `${percent}`) : el("i", "sb-dot");
      node.style.background = BANDS.find(([least]) => percent >= least)[1];
      node.style.color = percent >= 90 ? "#1d2733" : "#fff";
      if (spot.chosen) node.style.outline = "3px solid #1d2733";
      if (roomy) taken.push(box);
      pin(spot.at, node, { title: spot.name, zIndexOffset: roomy ? 500 : 0 })
        .bindPopup(() => card(spot.name, spot.lines))
        .addTo(group);
    }
    for (const [at, name, level] of data.hospitals) {
      const node = el("div", "sb-anchor");
      node.append(icon(level));
      pin(at, node, { title: name, zIndexOffset: -500 }).bindPopup(() => card(name, [])).addTo(group);
      taken.push(around(at, 9, 9));
    }
    const here = el("div", "sb-station");
    here.append(el("div", "sb-diamond"));
    pin(data.here.at, here, { zIndexOffset: 1000 }).bindPopup(() => card(data.here.name, data.here.lines)).addTo(group);
    map.surgeboard.taken = [...taken, around(data.here.at, 7, 7)];
    map.surgeboard.townShifts = [0, 17, -17];
    drawTowns(map);
  }
  keepDrawn(group, draw, key);
};
