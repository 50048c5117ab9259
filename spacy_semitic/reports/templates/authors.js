const UNIT = ".text > [tabindex]";
const status = document.getElementById("status");
const units = [...document.querySelectorAll(UNIT)];
let chosen = null;

const withText = (tag, textContent, className = "") =>
  Object.assign(document.createElement(tag), { textContent, className });

// A unit's title has a line of "name: probability" for each author, in the order of their labels.
function probabilities(unit) {
  return unit.title.split("\n").map((line, label) => {
    const [, name, probability] = line.match(/(.*): (.*)/s);
    const item = withText("span", ` ${probability} `);
    item.prepend(withText("bdi", name, `chip a${label}`));
    return item;
  });
}

function choose(unit) {
  chosen?.classList.remove("chosen");
  chosen = unit;
  if (!unit) return status.replaceChildren();
  unit.classList.add("chosen");
  const reference = unit.firstChild.textContent + (unit.dataset.note ? ` (${unit.dataset.note})` : "");
  status.replaceChildren(withText("bdi", reference), " ", ...probabilities(unit));
}

document.addEventListener("focusin", (event) => choose(event.target.closest(UNIT)));
document.addEventListener("click", (event) => {
  // A link's unit takes the focus after the click.
  if (!event.target.closest("#status, a")) choose(event.target.closest(UNIT));
});
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") return choose(null);
  const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
  if (!step || !event.target.matches(UNIT) || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const forwards = getComputedStyle(event.target).direction === "rtl" ? -step : step;
  units[units.indexOf(event.target) + forwards]?.focus();
  event.preventDefault();
});

// Links and the keyboard must not scroll their target under the legend, whose height follows the names.
const legend = document.querySelector("nav");
new ResizeObserver(() => {
  document.documentElement.style.setProperty("--legend", `${legend.offsetHeight}px`);
}).observe(legend);
