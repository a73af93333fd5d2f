// Draws Surgeboard's maps on Leaflet. Users' text only ever enters the page as textContent.
(() => {
  "use strict";
  const { el, Space, centred, textWidth, arrange, base, drawLabels } = Surgeboard;
  // Stations nearer to each other than this show as one.
  const MERGE_PIXELS = 46;
  const HOSPITAL_PIXELS = { 1: 26, 2: 21, 3: 18 };
  const CHIP_HEIGHT = 15;
  // Five bands from good to bad. Darker is worse, so that weak spots stand out.
  const BAND_COLOURS = ["#dbe6f3", "#a3bfe0", "#7b6fc4", "#6a2c91", "#1d1030"];

  function card(title, lines) {
    const node = el("div", "sb-card");
    node.append(el("b", "", title), ...lines.map((line) => el("div", "", line)));
    return node;
  }

  // `floors` holds the least value of each band, from good to bad.
  const bandColour = (floors, value) => BAND_COLOURS[floors.findIndex((least) => value >= least)];

  // The legend's items for the bands, with these names.
  function bandItems(names) {
    return BAND_COLOURS.map((colour, band) => {
      const dot = el("i", "sb-dot");
      dot.style.background = colour;
      return [dot, names[band]];
    });
  }

  // `itemsOf` gets the map, and gives pairs of a symbol and its text.
  function legend(itemsOf) {
    const control = L.control({ position: "bottomleft" });
    control.onAdd = (map) => {
      const node = el("div", "sb-legend");
      for (const parts of itemsOf(map)) node.appendChild(el("span")).append(...parts);
      return node;
    };
    return control;
  }

  function hospitalIcon(hospital, colour) {
    const size = HOSPITAL_PIXELS[hospital.level];
    const node = el("div", "sb-hospital" + (hospital.open ? "" : " closed") + (hospital.sent ? " used" : ""));
    node.style.width = node.style.height = size + "px";
    node.style.background = `conic-gradient(${colour} ${Math.min(1, hospital.load) * 360}deg, #fff 0)`;
    node.append(el("span", "", hospital.open ? hospital.level : "×"));
    if (hospital.queue) node.append(el("i", "", "!"));
    return node;
  }

  function isLight(colour) {
    const [red, green, blue] = [1, 3, 5].map((i) => parseInt(colour.slice(i, i + 2), 16));
    return 0.299 * red + 0.587 * green + 0.114 * blue > 170;
  }

  function triageChips(data, counts) {
    return data.triage.flatMap(([label, colour], i) => {
      if (!counts[i]) return [];
      const chip = el("span", "sb-chip", `${counts[i]} ${label}`);
      chip.style.background = colour;
      chip.style.color = isLight(colour) ? "#111" : "#fff";
      return [chip];
    });
  }

  // The marks below are what `arrange` puts on the map.
  function stationMark(at) {
    return { at, node: el("div", "sb-diamond"), shapes: [centred(19, 19)], options: { zIndexOffset: 1000 } };
  }

  // The station itself holds its position, so its counts always step aside.
  function countsMark(at, data, counts) {
    const chips = triageChips(data, counts);
    const node = el("div", "sb-chips");
    node.append(...chips);
    const width = 8 + Math.max(8, ...chips.map((chip) => textWidth(chip.textContent, 700)));
    node.style.width = `${width}px`;
    return { at, node, shapes: [centred(width, CHIP_HEIGHT * Math.max(1, chips.length))], options: { zIndexOffset: 1000 } };
  }

  function hospitalMark(hospital, colour) {
    const radius = HOSPITAL_PIXELS[hospital.level] / 2;
    const node = el("div", "sb-anchor");
    node.append(hospitalIcon(hospital, colour));
    const shapes = [centred(2 * radius, 2 * radius)];
    if (hospital.queue) shapes.push([radius - 8, -radius - 7, radius + 7, 8 - radius]);
    return { at: hospital.at, node, shapes, radius, options: { title: hospital.name } };
  }

  function baseMark(at, name) {
    return { at, node: el("div", "sb-base"), shapes: [centred(6, 6)], options: { title: name } };
  }

  // Stations too close to tell apart at this zoom show as one. Gives the lists of those that do.
  function clustersOf(map, stations) {
    const clusters = [];
    for (const station of stations) {
      const point = map.project(station.at);
      const near = clusters.find((cluster) => cluster.point.distanceTo(point) < MERGE_PIXELS);
      if (near) near.members.push(station);
      else clusters.push({ point, members: [station] });
    }
    return clusters.map((cluster) => cluster.members);
  }

  function stationsPopup(data, stations, words) {
    const popup = el("div");
    for (const station of stations) {
      const own = card(station.name, station.lines);
      const row = el("div");
      row.append(...triageChips(data, station.counts));
      own.append(row.childElementCount ? row : el("div", "", words.noPatients));
      popup.append(own);
    }
    return popup;
  }

  // Where room is short, stations come first, then their counts, the busiest hospitals, and last the bases.
  // Gives the hospitals' marks.
  function drawPlaces(map, group, data, space) {
    const stations = [];
    const counts = [];
    for (const members of clustersOf(map, data.stations.filter((one) => one.at))) {
      const popup = () => stationsPopup(data, members, map.surgeboard.words);
      const sums = data.triage.map((_, i) => members.reduce((sum, one) => sum + one.counts[i], 0));
      stations.push({ ...stationMark(members[0].at), popup });
      if (sums.some(Boolean)) counts.push({ ...countsMark(members[0].at, data, sums), popup });
    }
    const hospitals = data.hospitals.filter((one) => one.at).sort((a, b) => b.sent - a.sent || a.level - b.level).map((hospital) => {
      const { id, name, sent, lines } = hospital;
      const mark = hospitalMark(hospital, data.colour);
      mark.node.dataset.hospital = id;
      // In a region there is no plan, and every hospital's name matters.
      const label = sent ? { text: `${name}: ${sent}`, short: `${sent}`, used: true } : { text: name, used: !data.stations.length };
      if (data.onHospital) return { ...mark, label, onClick: () => data.onHospital(id) };
      return { ...mark, label, popup: () => card(name, lines) };
    });
    const bases = data.bases.map(({ at, name, lines }) => ({ ...baseMark(at, name), popup: () => card(name, lines) }));
    arrange(map, group, space, [...stations, ...counts, ...hospitals]);
    arrange(map, group, space, bases);
    return hospitals;
  }

  // Rides share roads, so the thin lines are drawn over the thick ones.
  function drawFlows(group, data) {
    const most = Math.max(12, ...data.flows.map((flow) => flow.count));
    for (const flow of [...data.flows].sort((a, b) => b.count - a.count)) {
      L.polyline(flow.path, {
        color: flow.colour || data.colour,
        weight: 1.3 + 7 * (flow.count / most),
        opacity: 0.65,
        dashArray: flow.air ? "5 7" : null,
      }).bindTooltip(el("span", "", flow.text), { sticky: true }).addTo(group);
    }
  }

  // Places without a position are listed at the map's edge.
  function aside(rows) {
    const control = L.control({ position: "topright" });
    control.onAdd = (map) => {
      const node = el("div", "sb-aside");
      node.append(el("b", "", map.surgeboard.words.aside), ...rows);
      return node;
    };
    return control;
  }

  function asideRows(data) {
    const row = (symbols, text, title) => {
      const node = Object.assign(el("div"), { title: title });
      node.append(...symbols, el("span", "", text));
      return node;
    };
    const lost = (places) => places.filter((place) => !place.at).slice(0, 12);
    return [
      ...lost(data.stations).map((one) => row(triageChips(data, one.counts), one.name, "")),
      ...lost(data.hospitals).map((one) =>
        row([hospitalIcon(one, data.colour)], one.name + (one.sent ? `: ${one.sent}` : ""), one.lines.join("\n"))),
    ];
  }

  function planItems(data, words) {
    const sample = (load, queue) => hospitalIcon({ level: 3, open: true, sent: 1, load, queue }, data.colour);
    const line = (style) => {
      const stroke = el("span", "sb-stroke");
      stroke.style.borderTop = `3px ${style} ${data.colour}`;
      return stroke;
    };
    const planned = [
      [el("div", "sb-diamond"), words.station],
      [sample(0.6), words.hospital],
      [sample(1, true), words.queue],
      [line("solid"), words.road],
      [line("dashed"), words.air],
    ];
    const items = data.stations.length ? planned : [[hospitalIcon({ level: 3, open: true, load: 0 }, data.colour), words.level]];
    if (data.bases.length) items.push([el("div", "sb-base"), words.base]);
    return items;
  }

  function layer(group, data) {
    const key = data.legend === false ? null : legend((map) => planItems(data, map.surgeboard.words));
    const labelLeaders = L.layerGroup();
    let space = new Space();
    let hospitals = [];
    const label = () => drawLabels(group._map, labelLeaders, space, hospitals);
    function draw() {
      const map = group._map;
      space = new Space();
      group.clearLayers().addLayer(labelLeaders);
      drawFlows(group, data);
      hospitals = drawPlaces(map, group, data, space);
      map.getContainer().classList.toggle("sb-placing", Boolean(data.placing));
      label();
    }
    // Only the labels follow a drag, as drawing everything again would close an open pop-up.
    group.on("add", () => group._map.on("moveend", label));
    group.on("remove", () => group._map.off("moveend", label));
    const rows = asideRows(data);
    keepDrawn(group, draw, key, rows.length ? aside(rows) : null);
  }

  function keepDrawn(group, draw, ...controls) {
    group.on("add", () => {
      // Two updates in quick succession can leave the earlier one behind.
      const earlier = group._map.surgeboard.group;
      if (earlier && earlier !== group) earlier.remove();
      group._map.surgeboard.group = group;
      for (const control of controls) control?.addTo(group._map);
      draw();
      group._map.on("zoomend", draw);
    });
    group.on("remove", () => {
      group._map.off("zoomend", draw);
      for (const control of controls) control?.remove();
    });
  }

  // A map outside Folium, with one layer.
  function standalone(node, backdrop, data, options) {
    const map = L.map(node, { zoomSnap: 0.25, scrollWheelZoom: false, ...options });
    base(map, backdrop);
    if (data) {
      const group = L.featureGroup();
      layer(group, data);
      group.addTo(map);
    }
    return map;
  }

  Object.assign(Surgeboard, {
    layer, standalone, keepDrawn, aside, legend, bandItems, bandColour, card, hospitalIcon, triageChips,
    clustersOf, stationMark, countsMark, hospitalMark, baseMark,
  });
})();
