// Plays plans side by side. Every frame is drawn here, from times that the referee gave.
window.replay = (data, host) => {
  "use strict";
  const { el, fill, aside, Space, textWidth, arrange, drawLabels, hospitalIcon, triageChips, standalone } = Surgeboard;
  const { clustersOf, stationMark, countsMark, hospitalMark } = Surgeboard;
  const { words } = data;
  // A stretch plays at the slowest speed that ends it within this time.
  const LONGEST_STRETCH_SECONDS = 25;
  const play = el("button", "", words.play);
  const clock = el("span", "clock");
  const slider = Object.assign(el("input"), { type: "range", max: data.end, step: "any", value: 0, ariaLabel: words.time });
  const speed = Object.assign(el("select"), { ariaLabel: words.speed });
  for (const minutes of [2, 5, 15, 60]) speed.append(new Option(fill(words.pace, { minutes }), minutes, false, minutes === 5));
  const controls = el("div", "controls");
  controls.append(play, clock, slider, speed);
  const panels = el("div", "panels");
  host.append(controls, panels, el("div", "key", words.key));

  const views = data.plans.map((plan) => {
    const [panel, head, node] = [el("div", "panel"), el("div"), el("div", "map")];
    const [title, status] = [el("b", "", plan.title), el("span", "status")];
    title.style.color = plan.colour;
    head.append(title, status);
    panel.append(head, node);
    panels.append(panel);
    return { plan, node, status };
  });

  const waitingText = (count) => fill(words.waiting, { count });

  // Each marker gets the room that it needs at its fullest, so that nothing moves while the clock runs.
  function layOut(view) {
    const { map, plan } = view;
    view.places.clearLayers();
    view.stations = [];
    view.stationOf = {};
    const places = [...new Set([...data.due.map((p) => p[0]), ...plan.trips.map((t) => t.path[1])])];
    const stations = places.map((place) => ({ place, at: data.places[place] }));
    const offMap = stations.filter((one) => !one.at).map((one) => [one]);
    const diamonds = [];
    const counts = [];
    for (const members of [...clustersOf(map, stations.filter((one) => one.at)), ...offMap]) {
      const due = data.due.filter(([place]) => members.some((one) => one.place === place));
      const atStart = data.triage.map((_, triage) => due.filter((one) => one[1] === triage).length);
      const mark = countsMark(members[0].at, data, atStart);
      const station = { chips: mark.node, atStart };
      view.stations.push(station);
      for (const { place } of members) view.stationOf[place] = station;
      if (!mark.at) continue;
      diamonds.push(stationMark(mark.at));
      counts.push(mark);
    }
    view.hospitals = data.hospitals.map((hospital) => {
      const at = data.places[hospital.place];
      if (!at) return { ...hospital, node: el("div") };
      const trips = plan.trips.filter((trip) => trip.path[2] === hospital.place);
      const mark = hospitalMark({ ...hospital, at, load: 0 }, plan.colour);
      const queueing = trips.filter((trip) => trip.care === null || trip.care > trip.times[3]).length;
      const reach = 6 + textWidth(waitingText(queueing), 700) / 2;
      if (queueing) mark.shapes.push([-reach, 14, reach, 30]);
      return { ...hospital, ...mark, label: { text: hospital.name, used: trips.length > 0 } };
    });
    const beside = view.hospitals.filter((hospital) => !hospital.at).map((hospital) => hospital.node);
    view.aside?.remove();
    if (beside.length) view.aside = aside(beside).addTo(map);
    view.space = new Space();
    view.marks = view.hospitals.filter((hospital) => hospital.at).sort((a, b) => b.label.used - a.label.used);
    arrange(map, view.places, view.space, [...diamonds, ...counts, ...view.marks]);
    label(view);
  }

  const label = (view) => drawLabels(view.map, view.labelLeaders, view.space, view.marks);

  function drawPlaces(view, now) {
    const count = (test) => view.plan.trips.filter(test).length;
    for (const station of view.stations) station.counts = [...station.atStart];
    for (const trip of view.plan.trips) {
      const counts = view.stationOf[trip.path[1]].counts;
      if (trip.times[2] <= now && counts[trip.triage]) counts[trip.triage] -= 1;
    }
    let waiting = 0;
    for (const station of view.stations) {
      station.chips.replaceChildren(...triageChips(data, station.counts));
      waiting += station.counts.reduce((a, b) => a + b);
    }
    const queues = (trip) => trip.times[3] <= now && (trip.care === null || trip.care > now);
    for (const hospital of view.hospitals) {
      const loads = view.plan.loads[hospital.place] || [0];
      const sent = count((trip) => trip.path[2] === hospital.place && trip.times[3] <= now);
      const queue = count((trip) => trip.path[2] === hospital.place && queues(trip));
      const load = loads[Math.floor((now / data.end) * (loads.length - 1))];
      const icon = hospitalIcon({ level: hospital.level, open: true, sent, load }, view.plan.colour);
      const name = hospital.at ? hospital.node.querySelector(".sb-label") : el("span", "sb-label", hospital.name);
      const badge = queue > 0 && el("span", "sb-mark", waitingText(queue));
      hospital.node.replaceChildren(...[icon, name, badge].filter(Boolean));
    }
    const moving = count((trip) => trip.times[2] <= now && now < trip.times[3]);
    const cared = count((trip) => trip.care !== null && trip.care <= now);
    view.status.textContent = fill(words.status, { waiting, moving, queueing: count(queues), cared });
  }

  // The position at this share of a line's length.
  function along(line, share) {
    const lengths = line.slice(1).map((end, i) => L.latLng(end).distanceTo(line[i]));
    let left = share * lengths.reduce((a, b) => a + b);
    let piece = 0;
    while (piece < lengths.length - 1 && left > lengths[piece]) left -= lengths[piece++];
    const part = lengths[piece] ? left / lengths[piece] : 0;
    return line[piece].map((value, axis) => value + part * (line[piece + 1][axis] - value));
  }

  // A vehicle that comes to a station drives the line from that station backwards.
  function positionOf(trip, carrying, share) {
    const [origin, station, hospital] = trip.path;
    const other = carrying ? hospital : origin;
    const road = !trip.air && data.roads[`${station}-${other}`];
    return along(road || [data.places[station], data.places[other]], carrying ? share : 1 - share);
  }

  function drawVehicles(view, now) {
    for (const [i, trip] of view.plan.trips.entries()) {
      const [setOff, there, leaves, arrives] = trip.times;
      const carrying = leaves <= now && now < arrives;
      const driving = carrying || (setOff <= now && now < there);
      const [from, to] = trip.path.slice(carrying ? 1 : 0).map((place) => data.places[place]);
      if (!driving || !from || !to) {
        view.dots[i]?.remove();
        continue;
      }
      const share = carrying ? (now - leaves) / (arrives - leaves) : (now - setOff) / (there - setOff);
      view.dots[i] ??= L.circleMarker(from, { radius: trip.air ? 8 : 5, color: "#fff", weight: 1, fillOpacity: 1 });
      view.dots[i]
        .setLatLng(positionOf(trip, carrying, share))
        .setStyle({ fillColor: carrying ? data.triage[trip.triage][1] : "#8d99a6" })
        .addTo(view.map);
    }
  }

  // Without a start on the clock, it is the minutes since the start.
  function clockText(minute) {
    if (data.start === null) return `${Math.floor(minute)} min`;
    const twoDigits = (number) => String(Math.floor(number)).padStart(2, "0");
    const ofDay = data.start + minute;
    return `${twoDigits((ofDay / 60) % 24)}:${twoDigits(ofDay % 60)}`;
  }

  let placesAt = null;
  function draw() {
    const now = Number(slider.value);
    clock.textContent = clockText(now);
    for (const view of views) drawVehicles(view, now);
    if (placesAt !== Math.floor(2 * now)) for (const view of views) drawPlaces(view, now);
    placesAt = Math.floor(2 * now);
  }

  let following = false;
  for (const view of views) {
    view.map = standalone(view.node, data.backdrop, null, { preferCanvas: true });
    Object.assign(view, { places: L.layerGroup().addTo(view.map), labelLeaders: L.layerGroup().addTo(view.map), dots: [] });
    layOut(view);
    view.map.on("zoomend", () => {
      layOut(view);
      drawPlaces(view, Number(slider.value));
    });
    view.map.on("moveend", () => {
      label(view);
      if (following) return;
      following = true;
      for (const other of views) other.map.setView(view.map.getCenter(), view.map.getZoom(), { animate: false });
      following = false;
    });
  }

  let frame = null;
  function pause() {
    cancelAnimationFrame(frame);
    frame = null;
    play.textContent = words.play;
  }
  function playUntil(end) {
    let last = performance.now();
    const step = (time) => {
      const minutes = (Math.max(0, time - last) / 1000) * Number(speed.value);
      slider.value = Math.min(end, Number(slider.value) + minutes);
      last = time;
      draw();
      if (Number(slider.value) >= end - 0.01) pause();
      else frame = requestAnimationFrame(step);
    };
    play.textContent = words.pause;
    frame = requestAnimationFrame(step);
  }
  function playStretch(from, to) {
    const speeds = [...speed.options].map((option) => option.value);
    speed.value = speeds.find((one) => (to - from) / one <= LONGEST_STRETCH_SECONDS) ?? speeds.at(-1);
    slider.value = from;
    draw();
    playUntil(Math.min(to, data.end));
  }
  play.onclick = () => {
    if (frame !== null) return pause();
    if (Number(slider.value) >= data.end - 0.01) slider.value = 0;
    playUntil(data.end);
  };
  slider.oninput = draw;
  draw();
  return { playStretch, pause };
};
