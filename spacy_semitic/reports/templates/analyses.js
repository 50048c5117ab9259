// A click on a word, or Enter or Space, shows its tags and lights up the words of its root.
const WORD = ".text [title]";
const LISTED_FORMS = 12;
const bar = document.getElementById("status");
const families = new Map();
for (const word of document.querySelectorAll("[data-root]")) addTo(families, word.dataset.root, word);
let chosen = null;
let lit = [];

const isolated = (text) => element("bdi", {}, text);

// A word's title has a line of "name: value" for each thing that is known of it.
function tags(word) {
  const pairs = word.title.split("\n").map((line) => line.split(/: (.*)/));
  const shown = pairs.filter(([name]) => name !== "Root");
  return shown.flatMap(([name, value], at) => [`${at ? " · " : ""}${name}: `, isolated(value)]);
}

// A word is listed once, whatever its prefixes, points and cantillation.
function family(root) {
  const uses = new Map();
  for (const word of lit) addTo(uses, word.dataset.form, word);
  const forms = [...uses].sort(([, one], [, other]) => other.length - one.length);
  const listed = forms.slice(0, LISTED_FORMS).map(([form, { length }]) => {
    const count = length > 1 ? [" ", element("small", { dir: "ltr" }, `×${formatNumber(length)}`)] : [];
    return element("span", { className: "form" }, form, ...count);
  });
  const cut = forms.length > LISTED_FORMS ? `, in ${formatNumber(forms.length)} forms. The commonest` : "";
  const count = lit.length === 1 ? "1 word" : `${formatNumber(lit.length)} words`;
  const list = element("div", { dir: "rtl" }, ...listed.flatMap((form) => [form, " "]));
  return ["Root ", isolated([...root].join("-")), `, ${count}${cut}:`, list];
}

// Choosing the chosen word again, or null, clears the bar.
function choose(word) {
  chosen?.classList.remove("chosen");
  for (const other of lit) other.classList.remove("lit");
  chosen = word === chosen ? null : word;
  const root = chosen?.dataset.root;
  lit = families.get(root) ?? [];
  if (!chosen) return bar.replaceChildren();
  chosen.classList.add("chosen");
  for (const other of lit) other.classList.add("lit");
  bar.replaceChildren(...(root ? family(root) : []), ...tags(chosen));
  document.documentElement.style.setProperty("--bar", `${bar.offsetHeight}px`);
  const hidden = chosen.getBoundingClientRect().bottom - bar.getBoundingClientRect().top;
  if (hidden > 0) scrollBy(0, hidden + chosen.offsetHeight / 2);
}

document.addEventListener("click", (event) => event.target.closest("#status, details") || choose(event.target.closest(WORD)));
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") return choose(null);
  if (![" ", "Enter"].includes(event.key) || !event.target.matches(WORD)) return;
  event.preventDefault(); // Space would scroll
  if (!event.repeat) choose(event.target);
});
