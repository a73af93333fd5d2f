// What lies behind our own marks: the landscape, town names and, with internet, tiles.
(() => {
  "use strict";
  const { el, Space, centred, boxAt, textWidth, sight, pin } = Surgeboard;
  const MOST_TOWNS = 45;
  const TOWN_HEIGHT = 13;
  // A town's name steps up or down by this much for a marker, as hospitals and posts stand in towns.
  const TOWN_SHIFTS = [0, 11, -11, 19, -19];
  const WATER = "#d5e3ee";
  // From the bottom up. Greys and pale blue only: the strong colours are for triage and plans.
  const LANDSCAPE = [
    ["land", L.polygon, { fillColor: "#f7f6f2", stroke: false }],
    ["built_up", L.polygon, { fillColor: "#ebe9e4", stroke: false }],
    ["land", L.polygon, { fill: false, color: "#9aa5b1", weight: 1.2 }],
    ["rivers", L.polyline, { color: "#bdd3e6", weight: 1.6 }],
    ["lakes", L.polygon, { fillColor: WATER, color: "#b9c9d7", weight: 1 }],
    ["roads", L.polyline, { color: "#d3d0c9", weight: 1 }],
  ];

  // Undoes `packed` in landscape.py.
  function unpacked(steps) {
    const line = [];
    let [lat, lon] = [0, 0];
    for (let i = 0; i < steps.length; i += 2) {
      lat += steps[i];
      lon += steps[i + 1];
      line.push(L.latLng(lat / 1000, lon / 1000));
    }
    return line;
  }

  // Each kind is one path, which the browser draws far quicker than a path for each piece.
  function drawLandscape(map, data) {
    const still = { pane: "land", interactive: false, fillOpacity: 1, fillRule: "nonzero" };
    L.rectangle(data.box, { ...still, stroke: false, fillColor: WATER }).addTo(map);
    for (const [kind, draw, style] of LANDSCAPE) {
      const lines = (data.landscape[kind] ?? []).map(unpacked);
      if (!lines.length) continue;
      const pieces = draw === L.polygon ? lines.map((ring) => [ring]) : lines;
      draw(pieces, { ...still, ...style }).addTo(map);
    }
  }

  // The largest towns in view, in the room that `map.surgeboard.taken` leaves.
  function drawTowns(map) {
    const { towns, townLayer, taken } = map.surgeboard;
    const inSight = sight(map);
    const named = new Space();
    townLayer.clearLayers();
    let shown = 0;
    for (const [name, lat, lon] of towns) {
      const point = map.project([lat, lon]).round();
      if (!inSight(boxAt(point, centred(0, 0)))) continue;
      const shape = centred(textWidth(name), TOWN_HEIGHT);
      const fits = (spot) => inSight(boxAt(spot, shape)) && taken.isFree(boxAt(spot, shape, 3, 1));
      const spot = TOWN_SHIFTS.map((down) => point.add([0, down])).find(fits);
      const airy = spot && boxAt(spot, shape, 15, 8);
      if (!spot || !named.isFree(airy)) continue;
      named.take(airy);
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

  // The landscape and town names lie under the tiles, so they show exactly where no tile loads.
  function base(map, data) {
    map.createPane("land").style.zIndex = 150;
    map.createPane("towns").style.zIndex = 160;
    map.createPane("leaders").style.zIndex = 440;
    map.surgeboard = {
      towns: data.towns,
      townLayer: L.layerGroup().addTo(map),
      leaders: L.svg({ pane: "leaders" }),
      taken: new Space(),
      words: data.words,
      tiles: data.tiles,
    };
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
    drawLandscape(map, data);
    map.attributionControl.setPrefix("Leaflet").addAttribution("Natural Earth, GeoNames");
    if (data.tiles || data.landscape.roads?.length) {
      const link = '<a href="https://www.openstreetmap.org/copyright" target="_blank">OpenStreetMap</a>';
      map.attributionControl.addAttribution(`© ${link} ${data.words.contributors}`);
    }
    if (data.tiles) L.tileLayer("https://tile.openstreetmap.org/{z}/{x}/{y}.png", { maxZoom: 19 }).addTo(map);
    map.on("moveend", () => drawTowns(map));
    // The wheel scrolls the page until the map has been clicked.
    map.on("click", () => map.scrollWheelZoom.enable());
    map.on("mouseout", () => map.scrollWheelZoom.disable());
    drawTowns(map);
  }

  Object.assign(Surgeboard, { base, drawTowns });
})();
