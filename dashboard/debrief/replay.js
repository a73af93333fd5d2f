// Plays plans side by side. Every frame is drawn here, from times that the referee gave.
window.replay = (data) => {
  "use strict";
  const { MERGE_PIXELS, el, fill, aside, pin, claim, drawTowns, hospitalIcon, stationIcon, triageChips, standalone } = Surgeboard;
  const { words } = data;
  const play = el("button", "", words.play);
  const clock = el("span", "clock");
  const slider = Object.assign(el("input"), { type: "range", max: data.end, step: "any", value: 0, ariaLabel: words.time });
  const speed = Object.assign(el("select"), { ariaLabel: words.speed });
  for (const minutes of [2, 5, 15, 60]) speed.append(new Option(fill(words.pace, { minutes }), minutes, false, minutes === 5));
  const controls = el("div", "controls");
  controls.append(play, clock, slider, speed);
  const panels = el("div", "panels");
  document.body.append(controls, panels, el("div", "key", words.key));

  const views = data.plans.map((plan) => {
    const [panel, head, node] = [el("div", "panel"), el("div"), el("div", "map")];
    const [title, status] = [el("b", "", plan.title), el("span", "status")];
    title.style.color = plan.colour;
    head.append(title, status);
    panel.append(head, node);
    panels.append(panel);
    return { plan, node, status };
  });

  function layOut(view) {
    const { map, plan } = view;
    const taken = [];
    view.places.clearLayers();
    view.stations = [];
    view.stationOf = {};
    for (const place of new Set([...data.due.map((p) => p[0]), ...plan.trips.map((t) => t.path[1])])) {
      if (!data.places[place]) {
        view.stationOf[place] = { chips: el("div") };
        view.stations.push(view.stationOf[place]);
        continue;
      }
      const point = map.project(data.places[place]);
      let station = view.stations.find((other) => other.point?.distanceTo(point) < MERGE_PIXELS);
      if (!station) {
        station = { point, chips: el("div", "sb-chips") };
        view.stations.push(station);
        pin(data.places[place], stationIcon(station.chips), { zIndexOffset: 1000 }).addTo(view.places);
        taken.push(L.bounds([point.x - 22, point.y - 8], [point.x + 22, point.y + 40]));
      }
      view.stationOf[place] = station;
    }
    view.hospitals = data.hospitals.map((hospital) => {
      if (!data.places[hospital.place]) return { ...hospital, node: el("div"), beside: true };
      const [node, point] = [el("div", "sb-anchor"), map.project(data.places[hospital.place])];
      pin(data.places[hospital.place], node, { title: hospital.name }).addTo(view.places);
      const width = 6 * Math.min(18, hospital.name.length);
      const named = claim(taken, point.x - width / 2, point.y - 28, width, 15);
      return { ...hospital, node, name: named ? hospital.name.slice(0, 18) : "" };
    });
    const beside = view.hospitals.filter((hospital) => hospital.beside).map((hospital) => hospital.node);
    view.aside?.remove();
    if (beside.length) view.aside = aside(beside).addTo(map);
    map.surgeboard.taken = taken;
    drawTowns(map);
  }

  function drawPlaces(view, now) {
    const count = (test) => view.plan.trips.filter(test).length;
    for (const station of view.stations) station.counts = data.triage.map(() => 0);
    for (const [place, triage] of data.due) view.stationOf[place].counts[triage] += 1;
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
      const name = el("span", "sb-label" + (sent ? " used" : ""), hospital.name);
      name.style.transform = hospital.beside ? "none" : "translate(-50%, -28px)";
      const badge = el("span", "sb-mark", fill(words.waiting, { count: queue }));
      badge.style.transform = hospital.beside ? "none" : "translate(-50%, 13px)";
      hospital.node.replaceChildren(icon, name, ...(queue ? [badge] : []));
    }
    const moving = count((trip) => trip.times[2] <= now && now < trip.times[3]);
    const cared = count((trip) => trip.care !== null && trip.care <= now);
    view.status.textContent = fill(words.status, { waiting, moving, queueing: count(queues), cared });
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
        .setLatLng(from.map((value, axis) => value + share * (to[axis] - value)))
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
    Object.assign(view, { places: L.layerGroup().addTo(view.map), dots: [] });
    layOut(view);
    view.map.on("zoomend", () => {
      layOut(view);
      drawPlaces(view, Number(slider.value));
    });
    view.map.on("moveend", () => {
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
  play.onclick = () => {
    if (frame !== null) return pause();
    if (Number(slider.value) >= data.end - 0.01) slider.value = 0;
    let last = performance.now();
    const step = (time) => {
      slider.value = Number(slider.value) + (Math.max(0, time - last) / 1000) * Number(speed.value);
      last = time;
      draw();
      if (Number(slider.value) >= data.end - 0.01) pause();
      else frame = requestAnimationFrame(step);
    };
    play.textContent = words.pause;
    frame = requestAnimationFrame(step);
  };
  slider.oninput = draw;
  draw();
};
