// The What-if page's layer: each place with its share of patients in time, and the hospitals.
Surgeboard.sweep = (group, data) => {
  "use strict";
  const { el, card, Space, centred, boxAt, arrange, legend, bandItems, bandColour, drawTowns, keepDrawn, hospitalIcon, hospitalMark, stationMark } = Surgeboard;
  const PERCENT_BANDS = [95, 90, 80, 70, 0];
  const { words } = data;
  const icon = (level) => hospitalIcon({ level, open: true, sent: 0, load: 0 }, "#fff");
  const key = legend(() => [...bandItems(words.bands), [el("div", "sb-diamond"), words.here], [icon(3), words.hospital]]);

  // The chosen place and then the weakest come first, so they keep their figure where there is no room for all.
  function spotMarks(map) {
    const figures = new Space();
    return data.spots.map((spot) => {
      const percent = Math.floor(100 * spot.share + 1e-9);
      const outline = spot.chosen ? 6 : 0;
      const figure = centred(10 + 9 * `${percent}`.length + outline, 17 + outline);
      const box = boxAt(map.project(spot.at), figure, 1);
      const roomy = figures.isFree(box);
      if (roomy) figures.take(box);
      const node = roomy ? el("span", "sb-share", `${percent}`) : el("i", "sb-dot");
      node.style.background = bandColour(PERCENT_BANDS, percent);
      node.style.color = percent >= 90 ? "#1d2733" : "#fff";
      if (spot.chosen) node.style.outline = "3px solid #1d2733";
      const shapes = [roomy ? figure : centred(13, 13)];
      return { at: spot.at, node, shapes, options: { title: spot.name }, popup: () => card(spot.name, spot.lines) };
    });
  }

  function draw() {
    const map = group._map;
    group.clearLayers();
    const here = { ...stationMark(data.here.at), popup: () => card(data.here.name, data.here.lines) };
    const hospitals = data.hospitals.map(([at, name, level]) =>
      ({ ...hospitalMark({ at, name, level, open: true, sent: 0, load: 0 }, "#fff"), popup: () => card(name, []) }));
    map.surgeboard.taken = new Space();
    arrange(map, group, map.surgeboard.taken, [here, ...spotMarks(map), ...hospitals]);
    drawTowns(map);
  }
  keepDrawn(group, draw, key);
};
