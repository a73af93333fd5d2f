// The What-if page's layer: each place with its share of patients in time, and the hospitals.
Surgeboard.sweep = (group, data) => {
  "use strict";
  const { el, pin, card, boxAround, legend, bandItems, bandColour, drawTowns, keepDrawn, hospitalIcon, stationIcon } = Surgeboard;
  const PERCENT_BANDS = [95, 90, 80, 70, 0];
  const { words } = data;
  const icon = (level) => hospitalIcon({ level, open: true, sent: 0, load: 0 }, "#fff");
  const key = legend(() => [...bandItems(words.bands), [el("div", "sb-diamond"), words.here], [icon(3), words.hospital]]);

  function draw() {
    const map = group._map;
    const taken = [];
    const around = (at, x, y) => boxAround(map.project(at), x, y);
    group.clearLayers();
    // The chosen place and then the weakest come first, so they keep their figure where there is no room for all.
    for (const spot of data.spots) {
      const percent = Math.floor(100 * spot.share + 1e-9);
      const box = around(spot.at, 13, 8);
      const roomy = !taken.some((other) => other.overlaps(box));
      const node = roomy ? el("span", "sb-share", `${percent}`) : el("i", "sb-dot");
      node.style.background = bandColour(PERCENT_BANDS, percent);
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
    pin(data.here.at, stationIcon(), { zIndexOffset: 1000 }).bindPopup(() => card(data.here.name, data.here.lines)).addTo(group);
    map.surgeboard.taken = [...taken, around(data.here.at, 7, 7)];
    map.surgeboard.townShifts = [0, 17, -17];
    drawTowns(map);
  }
  keepDrawn(group, draw, key);
};
