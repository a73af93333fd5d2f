// The largest letters that keep the sheet on its page, 277 mm within the margins.
const pixels = 270 * 96 / 25.4;
for (let points = 11; points >= 4; points -= 0.25) {
  document.body.style.fontSize = `${points}pt`;
  if (document.body.offsetHeight <= pixels) break;
}
