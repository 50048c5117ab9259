const status = document.getElementById("status");
const legend = [...status.childNodes];
const families = new Map();
for (const word of document.querySelectorAll("[data-root]")) {
  if (!families.has(word.dataset.root)) families.set(word.dataset.root, []);
  families.get(word.dataset.root).push(word);
}
let chosen = null;
let lit = [];

const isolated = (text) => Object.assign(document.createElement("bdi"), { textContent: text });

// A word's title has a line of "name: value" for each thing that is known of it.
function tags(word) {
  const pairs = word.title.split("\n").map((line) => line.split(/: (.*)/));
  const shown = pairs.filter(([name]) => name !== "Root");
  return shown.flatMap(([name, value], at) => [`${at ? " · " : ""}${name}: `, isolated(value)]);
}

function family(root) {
  const forms = [...new Set(lit.map((word) => word.textContent))];
  const list = forms.slice(0, 12).join(" · ") + (forms.length > 12 ? " …" : "");
  const count = lit.length === 1 ? "1 word" : `${lit.length} words`;
  return ["Root ", isolated([...root].join("-")), `, ${count}: `, isolated(list), document.createElement("br")];
}

function choose(target) {
  const word = target.closest(".text [title]");
  chosen?.classList.remove("chosen");
  for (const other of lit) other.classList.remove("lit");
  chosen = word === chosen ? null : word;
  const root = chosen?.dataset.root;
  lit = families.get(root) ?? [];
  if (!chosen) return status.replaceChildren(...legend);
  chosen.classList.add("chosen");
  for (const other of lit) other.classList.add("lit");
  status.replaceChildren(...(root ? family(root) : []), ...tags(chosen));
}

document.addEventListener("click", (event) => status.contains(event.target) || choose(event.target));
document.addEventListener("keydown", (event) => event.key === "Enter" && choose(event.target));
