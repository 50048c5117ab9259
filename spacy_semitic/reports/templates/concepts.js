// The box keeps the concepts that hold a typed word, and lights it among their words and in their graphs.
const list = document.getElementById("concepts");
const concepts = [...list.children].map((section) => ({ section, words: section.querySelector("h2").textContent }));
const box = new WordBox(concepts, { text: (concept) => concept.words, nouns: ["concept", "concepts"] });

function lit({ section, words }) {
  section.querySelector("h2").replaceChildren(box.light(words));
  for (const node of section.querySelectorAll("svg text")) node.classList.toggle("lit", box.touches(node.textContent));
  return section;
}

box.watch((matches) => showPortions(list, matches, lit));
