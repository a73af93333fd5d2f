// Draws each plan's map in the saved report.
const nodes = [...document.querySelectorAll(".map")];
for (const { backdrop, layers } of JSON.parse(document.getElementById("map-data").textContent)) {
  for (const layer of layers) Surgeboard.standalone(nodes.shift(), backdrop, layer, { zoomControl: false });
}
