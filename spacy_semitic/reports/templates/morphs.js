// `pageData` has a row for each word, [count, ...morphs], and for each affix, [text, saving, uses, examples].
const words = pageData.word.map(([count, ...morphs]) => ({ kind: "word", text: morphs.join(""), count, morphs }));
const affixes = ["suffix", "prefix"].flatMap((kind) =>
  pageData[kind].map(([text, saving, uses, examples]) => ({ kind, text, saving, uses, examples })),
);

/** A box in which "-ing" and "un-" also name an affix, and find the words that were cut at it. */
class MorphBox extends WordBox {
  find(query) {
    const [, before, text, after] = /^(-?)(.*?)(-?)$/s.exec(query.trim());
    this.affix = text && before !== after ? { kind: before ? "suffix" : "prefix", text } : null;
    if (!this.affix) return super.find(query);
    const known = super.find(query).filter((item) => this.isTyped(item.text));
    this.wanted.clear();
    const cut = words.filter(({ morphs }) => morphs.some((_, at) => this.isAffix(morphs, at)));
    const count = cut.length === 1 ? "1 word has" : `${cut.length ? formatNumber(cut.length) : "No"} words have`;
    this.status.replaceChildren(`${count} the ${this.affix.kind} `, element("bdi", {}, text));
    const own = affixes.filter((affix) => affix.kind === this.affix.kind && this.isSpelt(affix.text));
    return [...new Set([...own, ...known, ...cut])];
  }

  isSpelt(morph) {
    return this.keys.folded(morph) === this.keys.folded(this.affix.text);
  }

  /** Tell whether a word's morph is the typed affix: a suffix is not the first morph, nor a prefix the last. */
  isAffix(morphs, at) {
    return !!this.affix && at !== (this.affix.kind === "suffix" ? 0 : morphs.length - 1) && this.isSpelt(morphs[at]);
  }
}

const box = new MorphBox([...affixes, ...words], {
  text: (item) => [item.text, ...(item.examples ?? []).map((morphs) => morphs.join(""))].join(" "),
  nouns: ["word or affix", "words and affixes"],
});

const row = (...cells) => element("tr", {}, ...cells.map((cell) => element("td", {}, ...[cell].flat())));

function cutWord(morphs) {
  const shown = morphs.map((morph, at) => element("span", {}, box.isAffix(morphs, at) ? element("mark", {}, morph) : morph));
  return element("bdi", { className: "word" }, ...shown);
}

function wordRow({ text, count, morphs }) {
  return row(element("bdi", {}, box.light(text)), formatNumber(count), cutWord(morphs));
}

function affixRow({ kind, text, saving, uses, examples }) {
  const written = kind === "suffix" ? ["-", box.light(text)] : [box.light(text), "-"];
  const button = element("button", { type: "button", dir: "auto", title: "List its words" }, ...written);
  button.addEventListener("click", () => box.type(button.textContent));
  const shown = examples.map((morphs) => (box.touches(morphs.join("")) ? element("mark", {}, cutWord(morphs)) : cutWord(morphs)));
  return row(button, formatNumber(saving), formatNumber(uses), shown);
}

box.watch((matches) => {
  // The very word that was typed comes before its other forms.
  const ranked = [...matches.filter((item) => box.isTyped(item.text)), ...matches.filter((item) => !box.isTyped(item.text))];
  for (const section of document.querySelectorAll("section[data-kind]")) {
    const { kind, portion } = section.dataset;
    const own = ranked.filter((item) => item.kind === kind);
    section.hidden = !own.length;
    section.querySelector("h2 small").textContent = formatNumber(own.length);
    showPortions(section.querySelector("tbody"), own, kind === "word" ? wordRow : affixRow, Number(portion));
  }
});
