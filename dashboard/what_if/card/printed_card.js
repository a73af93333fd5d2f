// The largest letters that keep the card on its page, 277 mm within the margins.
const pixels = 270 * 96 / 25.4;
for (let points = 12; points >= 5; points -= 0.25) {
  document.querySelector(".sb-tickets").style.fontSize = `${points}pt`;
  if (document.body.offsetHeight <= pixels) break;
}
