const status = document.getElementById("status");
const legend = [...status.childNodes];
const families = new Map();
for (const word of document.querySelectorAll("[data-root]")) {
  if (!families.has(word.dataset.root)) families.set(word.dataset.root, []);
  families.get(word.dataset.root).push(word);
}
let lit = [];

function choose(target) {
  const root = target.closest("[data-root]")?.dataset.root;
  const family = families.get(root) ?? [];
  for (const word of lit) word.classList.remove("lit");
  lit = family === lit ? [] : family;
  for (const word of lit) word.classList.add("lit");
  if (!lit.length) return status.replaceChildren(...legend);
  const forms = [...new Set(lit.map((word) => word.textContent))];
  const isolated = (text) => Object.assign(document.createElement("bdi"), { textContent: text });
  const list = forms.slice(0, 12).join(" · ") + (forms.length > 12 ? " …" : "");
  const count = lit.length === 1 ? "1 word" : `${lit.length} words`;
  status.replaceChildren("Root ", isolated([...root].join("-")), `, ${count}: `, isolated(list));
}

document.addEventListener("click", (event) => status.contains(event.target) || choose(event.target));
document.addEventListener("keydown", (event) => event.key === "Enter" && choose(event.target));
