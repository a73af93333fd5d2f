// Draws Surgeboard's maps on Leaflet. Users' text only ever enters the page as textContent.
(() => {
  "use strict";
  const { el } = Surgeboard;
  // Stations nearer to each other than this show as one.
  const MERGE_PIXELS = 46;
  const MOST_TOWNS = 45;
  const HOSPITAL_PIXELS = { 1: 26, 2: 21, 3: 18 };
  const MOST_LABELLED = 300;
  const WIDEST_LABEL = 150;
  const LINE_PIXELS = 13;
  const FONT = "11px system-ui, sans-serif";
  const STEPS_ASIDE = [0, 7, 14, 21].flatMap((far) =>
    [[-1, 0], [1, 0], [0, -1], [0, 1], [-0.7, -0.7], [0.7, -0.7], [-0.7, 0.7], [0.7, 0.7]].map(([x, y]) => [x * far, y * far]));
  // Five bands from good to bad. Darker is worse, so that weak spots stand out.
  const BAND_COLOURS = ["#dbe6f3", "#a3bfe0", "#7b6fc4", "#6a2c91", "#1d1030"];
  const ruler = document.createElement("canvas").getContext("2d");

  function pin(at, node, options) {
    const icon = L.divIcon({ html: node, className: "sb-pin", iconSize: [0, 0] });
    return L.marker(at, Object.assign({ icon: icon, keyboard: false }, options));
  }

  function card(title, lines) {
    const node = el("div", "sb-card");
    node.append(el("b", "", title), ...lines.map((line) => el("div", "", line)));
    return node;
  }

  function stationIcon(...parts) {
    const node = el("div", "sb-station");
    node.append(el("div", "sb-diamond"), ...parts);
    return node;
  }

  // The pixels within `x` and `y` of a point.
  const boxAround = (point, x, y) => L.bounds(point.subtract([x, y]), point.add([x, y]));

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

  // Room for labels: first come, first served.
  function claim(taken, x, y, width, height) {
    const box = L.bounds([x, y], [x + width, y + height]);
    if (taken.some((other) => other.intersects(box))) return false;
    taken.push(box);
    return true;
  }

  function textWidth(text, font) {
    ruler.font = font;
    return Math.ceil(ruler.measureText(text).width);
  }

  // What is in view, and the parts of it that the legend and other controls cover.
  function room(map) {
    const { min, max } = map.getPixelBounds();
    const frame = map.getContainer().getBoundingClientRect();
    const covered = [...map.getContainer().querySelectorAll(".leaflet-control")].map((control) => {
      const box = control.getBoundingClientRect();
      const corner = min.add([box.left - frame.left, box.top - frame.top]);
      return L.bounds(corner, corner.add([box.width, box.height]));
    });
    return { view: L.bounds(min.add([3, 2]), max.subtract([3, 2])), covered };
  }

  function drawTowns(map) {
    const { towns, townLayer, townShifts = [0] } = map.surgeboard;
    const { view, covered } = room(map);
    const taken = [...map.surgeboard.taken, ...covered];
    const named = [];
    townLayer.clearLayers();
    let shown = 0;
    for (const [name, lat, lon] of towns) {
      const point = map.project([lat, lon]);
      if (!view.contains(point)) continue;
      const half = [textWidth(name, FONT) / 2, LINE_PIXELS / 2];
      const fits = (spot) => {
        const box = L.bounds(spot.subtract(half), spot.add(half)).pad(0.08);
        return view.contains(box) && !taken.some((other) => other.overlaps(box));
      };
      const spot = townShifts.map((down) => point.add([0, down])).find(fits);
      const width = 2 * half[0] + 30;
      if (!spot || !claim(named, spot.x - width / 2, spot.y - 14, width, 28)) continue;
      pin(map.unproject(spot), el("span", "sb-town", name), { pane: "towns", interactive: false }).addTo(townLayer);
      if (++shown >= MOST_TOWNS) break;
    }
  }

  // A frame can start before it has a size, and Leaflet's zoom would then be NaN.
  function fit(map, view) {
    if (map.getSize().x > 100 && map.getSize().y > 100) {
      map.fitBounds(view, { paddingTopLeft: [24, 16], paddingBottomRight: [24, 56], animate: false });
    } else {
      map.setView(L.latLngBounds(view).getCenter(), 8, { animate: false });
      map.once("resize", () => fit(map, view));
    }
  }

  // Borders and town names lie under the tiles, so they show exactly where no tile loads.
  function base(map, data) {
    map.createPane("land").style.zIndex = 150;
    map.createPane("towns").style.zIndex = 160;
    map.surgeboard = { towns: data.towns, townLayer: L.layerGroup().addTo(map), taken: [], words: data.words, tiles: data.tiles };
    for (const [side, title] of [["in", data.words.zoomIn], ["out", data.words.zoomOut]]) {
      const button = map.getContainer().querySelector(`.leaflet-control-zoom-${side}`);
      if (button) button.title = button.ariaLabel = title;
    }
    fit(map, data.view);
    if (data.sketch) {
      map.getContainer().classList.add("sb-sketch");
      map.attributionControl.setPrefix(data.words.sketch);
      return;
    }
    const still = { pane: "land", interactive: false, fillOpacity: 1 };
    L.rectangle(data.box, { ...still, stroke: false, fillColor: "#d5e3ee" }).addTo(map);
    for (const ring of data.land) {
      L.polygon(ring, { ...still, color: "#9aa5b1", weight: 1.2, fillColor: "#f7f6f2" }).addTo(map);
    }
    map.attributionControl.setPrefix("Leaflet").addAttribution("Natural Earth, GeoNames");
    if (data.tiles) {
      L.tileLayer("https://tile.openstreetmap.org/{z}/{x}/{y}.png", {
        maxZoom: 19,
        attribution: '© <a href="https://www.openstreetmap.org/copyright" target="_blank">OpenStreetMap</a> ' + data.words.contributors,
      }).addTo(map);
    }
    map.on("moveend", () => drawTowns(map));
    // The wheel scrolls the page until the map has been clicked.
    map.on("click", () => map.scrollWheelZoom.enable());
    map.on("mouseout", () => map.scrollWheelZoom.disable());
    drawTowns(map);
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

  // Stations too close to tell apart at this zoom show as one, with their counts added up.
  function drawStations(map, group, data, taken) {
    const clusters = [];
    for (const station of data.stations.filter((one) => one.at)) {
      const point = map.project(station.at);
      const near = clusters.find((cluster) => cluster.point.distanceTo(point) < MERGE_PIXELS);
      if (near) near.members.push(station);
      else clusters.push({ point: point, members: [station] });
    }
    for (const { point, members } of clusters) {
      const counts = data.triage.map((_, i) => members.reduce((sum, s) => sum + s.counts[i], 0));
      const chips = el("div", "sb-chips");
      chips.append(...triageChips(data, counts));
      const popup = el("div");
      for (const station of members) {
        const own = card(station.name, station.lines);
        const row = el("div");
        row.append(...triageChips(data, station.counts));
        own.append(row.childElementCount ? row : el("div", "", map.surgeboard.words.noPatients));
        popup.append(own);
      }
      const marker = pin(members[0].at, stationIcon(chips), { zIndexOffset: 1000 }).addTo(group);
      marker.bindPopup(popup, { maxHeight: 220 });
      taken.push(L.bounds([point.x - 22, point.y - 8], [point.x + 22, point.y + 9 + 15 * chips.childElementCount]));
    }
  }

  // Hospitals that would cover each other, or a station, step aside. The busiest keep their place.
  function drawHospitals(map, group, data, taken) {
    const placed = [];
    for (const hospital of data.hospitals.filter((one) => one.at).sort((a, b) => b.sent - a.sent)) {
      let point = map.project(hospital.at);
      const node = el("div", "sb-anchor");
      if (placed.length < MOST_LABELLED) {
        const reach = HOSPITAL_PIXELS[hospital.level] / 2 - 1;
        const around = (p) => boxAround(p, reach, reach);
        const steps = STEPS_ASIDE.map((step) => point.add(step));
        point = steps.find((p) => !taken.some((other) => other.overlaps(around(p)))) || point;
        taken.push(around(point));
        if (hospital.queue) taken.push(L.bounds(point.add([reach - 6, -reach - 8]), point.add([reach + 8, 6 - reach])));
        placed.push({ hospital, point, node });
      }
      node.dataset.hospital = hospital.id;
      node.append(hospitalIcon(hospital, data.colour));
      const marker = pin(map.unproject(point), node, { zIndexOffset: hospital.sent ? 500 : 0, title: hospital.name });
      if (data.onHospital) marker.on("click", () => data.onHospital(hospital.id));
      else marker.bindPopup(() => card(hospital.name, hospital.lines));
      marker.addTo(group);
    }
    return placed;
  }

  // The name on one line or two, whole. A name too long for that is left to the pop-up.
  function labelForms(hospital, font) {
    const text = hospital.sent ? `${hospital.name}: ${hospital.sent}` : hospital.name;
    const words = text.split(/(?<=[^:][ /-])/);
    const widest = (lines) => Math.max(...lines.map((line) => textWidth(line, font)));
    const halves = words.slice(1).map((_, i) => [words.slice(0, i + 1).join("").trim(), words.slice(i + 1).join("")]);
    const forms = [[text], ...halves.sort((a, b) => widest(a) - widest(b)).slice(0, 1)];
    if (hospital.sent) forms.push([`${hospital.sent}`]);
    return forms.map((lines) => ({ lines, width: widest(lines) })).filter((form) => form.width <= WIDEST_LABEL);
  }

  // Each label lies wholly in view, clear of the controls, the places and the other labels.
  // A hospital that gets nobody is named only where there is room to spare.
  function drawLabels(map, placed, taken) {
    const { view, covered } = room(map);
    const named = [];
    for (const { hospital, point, node } of placed) {
      node.querySelector(".sb-label")?.remove();
      if (!view.contains(point) || covered.some((box) => box.contains(point))) continue;
      const gap = HOSPITAL_PIXELS[hospital.level] / 2 + 1;
      const spare = hospital.sent ? 2 : 9;
      labelling: for (const { lines, width } of labelForms(hospital, hospital.sent ? `600 ${FONT}` : FONT)) {
        const height = LINE_PIXELS * lines.length;
        const [right, left, above, below] = [gap + 2, -gap - 2 - width, -gap - height, gap];
        const sides = [
          [right, -height / 2], [left, -height / 2], [-width / 2, above], [-width / 2, below],
          [-gap, above], [-gap, below], [gap - width, above], [gap - width, below],
          [right, 2 - height], [right, -2], [left, 2 - height], [left, -2],
        ];
        for (const [dx, dy] of sides) {
          const box = L.bounds(point.add([dx, dy]), point.add([dx + width, dy + height]));
          const wide = L.bounds(box.min.subtract([spare + 2, spare - 2]), box.max.add([spare + 2, spare - 2]));
          const hits = (boxes, own) => boxes.some((other) => other.overlaps(own));
          if (!view.contains(box) || hits(covered, box) || hits(taken, box) || hits(named, wide)) continue;
          // Next to another hospital, it would be read as that one's name.
          const near = L.bounds(box.min.subtract([gap + 4, 3]), box.max.add([gap + 4, 3]));
          if (placed.some((other) => other.node !== node && near.contains(other.point))) continue;
          named.push(box);
          const label = el("span", "sb-label" + (hospital.sent ? " used" : ""), lines.join("\n"));
          Object.assign(label.style, { left: dx + "px", top: dy + "px", width: width + "px" });
          node.append(label);
          break labelling;
        }
      }
    }
    return named;
  }

  function drawFlows(group, data) {
    const most = Math.max(12, ...data.flows.map((flow) => flow.count));
    for (const flow of data.flows) {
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
    const items = [
      [el("div", "sb-diamond"), words.station],
      [sample(0.6), words.hospital],
      [sample(1, true), words.queue],
      [line("solid"), words.road],
      [line("dashed"), words.air],
    ];
    if (data.bases.length) items.push([el("div", "sb-base"), words.base]);
    return items;
  }

  function layer(group, data) {
    const key = data.legend === false ? null : legend((map) => planItems(data, map.surgeboard.words));
    let taken = [];
    let placed = [];
    let posts = [];
    function label() {
      const map = group._map;
      map.surgeboard.taken = [...taken, ...posts, ...drawLabels(map, placed, taken)];
      drawTowns(map);
    }
    function draw() {
      const map = group._map;
      taken = [];
      group.clearLayers();
      drawFlows(group, data);
      for (const post of data.bases) {
        pin(post.at, el("div", "sb-base"), { zIndexOffset: -500, title: post.name })
          .bindPopup(() => card(post.name, post.lines))
          .addTo(group);
      }
      drawStations(map, group, data, taken);
      placed = drawHospitals(map, group, data, taken);
      posts = data.bases.map((post) => boxAround(map.project(post.at), 3, 3));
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
    MERGE_PIXELS, base, layer, standalone, keepDrawn, drawTowns, aside, legend, bandItems, bandColour,
    pin, card, claim, boxAround, hospitalIcon, stationIcon, triageChips,
  });
})();
