// Fonts differ between computers, so a team's page is measured where it is opened, and made
// smaller until it fits on one sheet. Notes that would make it much smaller take a second sheet.
(() => {
  const SHEET_PIXELS = (260 / 25.4) * 96; // A4 within its margins is 267 mm high.
  const SMALLEST_PERCENT = 80;
  const SMALLEST_WITH_NOTES_PERCENT = 92;
  const STEP_PERCENT = 2;

  function shrink(page, parts, smallest) {
    for (let percent = 100; percent >= smallest; percent -= STEP_PERCENT) {
      for (const part of parts) part.style.zoom = `${percent}%`;
      const height = parts.at(-1).getBoundingClientRect().bottom - page.getBoundingClientRect().top;
      if (height <= SHEET_PIXELS) return true;
    }
    return false;
  }

  function fit(page) {
    const parts = [...page.children];
    if (shrink(page, parts, SMALLEST_WITH_NOTES_PERCENT)) return;
    for (const part of parts) part.style.zoom = "";
    const withoutNotes = parts.filter((part) => !part.matches(".sb-notes"));
    shrink(page, withoutNotes, SMALLEST_PERCENT);
  }

  document.addEventListener("DOMContentLoaded", () => {
    document.querySelectorAll(".page-one").forEach(fit);
  });
})();
