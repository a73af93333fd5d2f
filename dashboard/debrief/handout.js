// Fonts differ between computers, so a team's page is measured where it is opened, and made
// smaller until it fits on one sheet. The trainer's notes keep their size, and may take another.
(() => {
  const SHEET_PIXELS = (260 / 25.4) * 96; // A4 within its margins is 267 mm high.
  const SMALLEST_PERCENT = 80;
  const STEP_PERCENT = 2;

  function fit(page) {
    const parts = [...page.children].filter((part) => !part.matches(".sb-notes"));
    const height = () =>
      parts.at(-1).getBoundingClientRect().bottom - page.getBoundingClientRect().top;
    let percent = 100;
    while (height() > SHEET_PIXELS && percent > SMALLEST_PERCENT) {
      percent -= STEP_PERCENT;
      for (const part of parts) part.style.zoom = `${percent}%`;
    }
  }

  document.addEventListener("DOMContentLoaded", () => {
    document.querySelectorAll(".page-one").forEach(fit);
  });
})();
