// The sheet on the review screen. It reports the cell that is clicked, or the block that is dragged.
// Its HTML comes from sheet.html, where the user's text is escaped.

const placeOf = (cell) => [Number(cell.parentElement.dataset.row), Number(cell.dataset.column)];
const between = (value, one, other) => Math.min(one, other) <= value && value <= Math.max(one, other);

function outline(root, from, to) {
  for (const cell of root.querySelectorAll("td")) {
    const [row, column] = placeOf(cell);
    cell.classList.toggle("pointed", between(row, from[0], to[0]) && between(column, from[1], to[1]));
  }
}

function bringIntoView(box, cell) {
  if (!cell) return;
  const inner = cell.getBoundingClientRect();
  const outer = box.getBoundingClientRect();
  if (inner.top < outer.top || inner.bottom > outer.bottom) {
    box.scrollTop += inner.top - outer.top - outer.height / 3;
  }
  if (inner.left < outer.left || inner.left > outer.right - 60) {
    box.scrollLeft += inner.left - outer.left - outer.width / 3;
  }
}

function draw(root, data) {
  const before = root.querySelector(".sheet");
  const stays = before && root.dataset.place === data.place;
  const scrolled = stays ? [before.scrollLeft, before.scrollTop] : [0, 0];
  root.innerHTML = data.html;
  root.drawn = data.html;
  root.dataset.place = data.place;
  const box = root.querySelector(".sheet");
  box.scrollTo(...scrolled);
  if (!root.wasClicked) {
    bringIntoView(box, box.querySelector(".pointed") ?? (stays ? null : box.querySelector(".marked")));
  }
  root.wasClicked = false;
}

export default function ({ data, parentElement, setTriggerValue }) {
  const root = parentElement.querySelector(".review") ?? parentElement.appendChild(document.createElement("div"));
  root.className = "review";
  if (root.drawn !== data.html || root.dataset.place !== data.place) draw(root, data);

  root.onmousedown = (event) => {
    const cell = event.target.closest("td");
    if (!cell || event.button !== 0) return;
    root.from = event.shiftKey && root.from ? root.from : placeOf(cell);
    root.to = placeOf(cell);
    outline(root, root.from, root.to);
    const report = () => {
      root.wasClicked = true;
      setTriggerValue("point", [...root.from, ...root.to]);
      root.to = null;
    };
    window.addEventListener("mouseup", report, { once: true });
  };
  root.onmouseover = (event) => {
    const cell = event.target.closest("td");
    if (!cell || !root.to) return;
    root.to = placeOf(cell);
    outline(root, root.from, root.to);
  };
}
