// Shows the groups whose name, terms or texts hold every word of the filter, whatever the case or vowel points.
const plain = (text) => text.normalize("NFKD").replace(/[\p{M}\u0640]/gu, "").toLowerCase();
const groups = [...document.querySelectorAll("section")].map((section) => ({
  section,
  bar: document.querySelector(`[data-for="${section.id}"]`),
  head: plain(`${section.querySelector("h2 bdi").textContent} ${section.querySelector(".terms").textContent}`),
  items: [...section.querySelectorAll("li")].map((item) => [item, plain(item.textContent)]),
}));
document.getElementById("filter").addEventListener("input", (event) => {
  const words = plain(event.target.value).split(/\s+/).filter(Boolean);
  const matches = (text) => words.every((word) => text.includes(word));
  for (const { section, bar, head, items } of groups) {
    const whole = matches(head);
    for (const [item, text] of items) item.hidden = !whole && !matches(text);
    section.hidden = bar.hidden = !whole && items.every(([item]) => item.hidden);
    const more = section.querySelector("details");
    if (more) more.open = !whole && more.querySelector("li:not([hidden])") !== null;
  }
  const shown = groups.filter(({ section }) => !section.hidden).length;
  document.getElementById("shown").textContent = words.length ? `Matching the filter: ${shown}.` : "";
});
