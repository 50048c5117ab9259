const rows = [...document.querySelectorAll("tbody tr")].map((row) => [
  row,
  [...row.cells].map((cell) => cell.textContent).join(" ").toLowerCase(),
]);
document.getElementById("filter").addEventListener("input", (event) => {
  const wanted = event.target.value.trim().toLowerCase();
  for (const [row, text] of rows) row.hidden = !text.includes(wanted);
});
