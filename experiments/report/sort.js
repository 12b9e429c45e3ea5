// A click on a heading sorts by the number that each entry starts with. Entries without one come last, as text.
for (const heading of document.querySelectorAll("th")) {
  heading.addEventListener("click", () => {
    const table = heading.closest("table");
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of table.querySelectorAll("th")) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const rows = [...table.tBodies[0].rows].map((row) => {
      const text = row.cells[heading.cellIndex].textContent;
      return { row, text, number: /^-?[\d.]+(e[-+]?\d+)?($|[ /])/.test(text) ? parseFloat(text) : NaN };
    });
    rows.sort((a, b) =>
      isNaN(a.number) - isNaN(b.number) ||
      sign * (a.number - b.number || a.text.localeCompare(b.text, "en", { numeric: true })));
    table.tBodies[0].append(...rows.map((entry) => entry.row));
  });
}
