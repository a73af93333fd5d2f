// Draws each plan's map in the saved report.
const maps = JSON.parse(document.getElementById("map-data").textContent);
document.querySelectorAll(".map").forEach((node, i) => {
  Surgeboard.standalone(node, maps.backdrop, maps.layers[i], { zoomControl: false });
});
