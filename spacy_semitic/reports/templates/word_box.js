// The word box. `reports/word_box.py` makes its table, and shows how a page uses it.

/** Gives words their keys: a word's own spelling, and its lemmas or its stem. Words match if they share a key. */
class WordKeys {
  /** A shorter rest of a typed word is too often another word. */
  static SHORTEST_BASE = 2;
  static SHORTEST_STEM = 3;

  constructor(table) {
    this.table = table;
    const other = `(?![${table.letters}])[\\p{L}\\p{N}]`;
    this.pattern = new RegExp(
      `${table.native_word}|${other}(?:${other}|[\\p{M}\\u00ad]|['’](?=[A-Za-z]))*|\\p{Extended_Pictographic}`,
      "gu",
    );
    this.lemmasOfForm = new Map();
    this.lemmasOfFolded = new Map();
    this.lemmas = new Set();
    this.foldedWords = new Map();
    for (const [lemma, forms] of Object.entries(table.forms)) {
      const key = this.fold(this.plain(lemma));
      this.lemmas.add(key);
      for (const form of forms.split(" ")) {
        addTo(this.lemmasOfForm, form, key);
        const folded = this.fold(form);
        addTo(this.lemmasOfFolded, folded, key);
        addTo(this.lemmasOfFolded, folded.replace(/['"]/g, ""), key); // people type acronyms without quotes
      }
    }
  }

  words(text) {
    return text.match(this.pattern) ?? [];
  }

  /** Return a word in small letters, without points and direction marks. */
  plain(word) {
    const small = word.normalize("NFKC").toLowerCase();
    return small.replace(/[^a-zא-ת]/g, (char) => this.table.plain[char] ?? char);
  }

  /** Return a plain word without what writers vary: hamza, final letters, accents and English apostrophes. */
  fold(word) {
    const folded = word.replace(/[^a-z]/g, (char) => this.table.variants[char] ?? char);
    return folded.normalize("NFD").replace(/[\u0300-\u036f]|(?<=[a-z])'/g, "");
  }

  /** Return a word as it is written, plain and folded. */
  folded(word) {
    if (!this.foldedWords.has(word)) this.foldedWords.set(word, this.fold(this.plain(word)));
    return this.foldedWords.get(word);
  }

  /** Return the keys of a word of the page. */
  of(word) {
    const plain = this.plain(word);
    const isEnglish = this.table.english && /^[a-z']+$/.test(plain);
    // A stem is marked, so that it meets only stems.
    const lemmas = isEnglish ? [`~${englishStem(plain)}`] : (this.lemmasOfForm.get(plain) ?? []);
    return [this.fold(plain), ...lemmas];
  }

  /** Return the keys of a typed word. One that is not in the table is tried without prefixes, then without endings. */
  ofTyped(word) {
    const keys = this.of(word);
    if (keys.length > 1) return keys;
    const plain = this.plain(word);
    const bases = ["", ...this.table.prefixes]
      .filter((prefix) => plain.startsWith(prefix) && plain.length - prefix.length >= WordKeys.SHORTEST_BASE)
      .map((prefix) => plain.slice(prefix.length));
    for (const base of bases) {
      const folded = this.fold(base);
      const lemmas = this.lemmasOfForm.get(base) ?? this.lemmasOfFolded.get(folded);
      if (lemmas || this.lemmas.has(folded)) return [...keys, folded, ...(lemmas ?? [])];
    }
    for (const base of bases) {
      const stems = this.stems(this.fold(base)).filter((stem) => this.lemmas.has(stem));
      if (stems.length) return [...keys, stems[0]];
    }
    return keys;
  }

  /** Return what a folded base may be without its ending. A feminine's ת or ت may stand for its ה or ة. */
  stems(base) {
    const endings = Object.entries(this.table.feminine);
    const feminines = (stem) => endings.filter(([, bound]) => stem.endsWith(bound)).map(([free]) => stem.slice(0, -1) + free);
    return this.table.suffixes
      .map((suffix) => this.fold(suffix))
      .filter((suffix) => base.endsWith(suffix) && base.length - suffix.length >= WordKeys.SHORTEST_STEM)
      .map((suffix) => base.slice(0, -suffix.length))
      .flatMap((stem) => [stem, ...feminines(stem)]);
  }
}

/** The page's word box, over some items. */
class WordBox {
  /** The status line lists at most this many of the forms that were found. */
  static LISTED_FORMS = 6;

  /**
   * @param items All that can be found, in the order in which matches are given.
   * @param text Returns the text of an item. By default an item is a string.
   * @param nouns What the status line calls one item, and several.
   */
  constructor(items, { text = (item) => item, nouns = ["item", "items"] } = {}) {
    Object.assign(this, { items, text, nouns });
    this.input = document.getElementById("word-box");
    this.status = document.getElementById("word-box-status");
    /** What is typed, without the spaces around it. It is empty while nothing is looked for. */
    this.query = "";
    this.wanted = new Set();
    this.input.addEventListener("keydown", (event) => event.key === "Escape" && this.type(""));
  }

  /** Call `show` with the matching items, now and after each change of the box. An empty box matches all. */
  watch(show) {
    this.input.addEventListener("input", () => {
      show(this.find(this.input.value));
      // The box sticks to the top of the window, and a reader who has scrolled on must see the first matches.
      const field = this.input.parentElement;
      const passed = field.getBoundingClientRect().bottom - field.nextElementSibling.getBoundingClientRect().top;
      if (passed > 0) scrollBy(0, -passed);
    });
    show(this.find(this.input.value));
  }

  /** Put a text in the box, as if it were typed. */
  type(text) {
    this.input.value = text;
    this.input.dispatchEvent(new Event("input"));
  }

  /** Return a text as nodes, with each word that matches a typed one in a <mark>. */
  light(text) {
    const nodes = document.createDocumentFragment();
    let done = 0;
    for (const { 0: word, index } of this.wanted.size ? text.matchAll(this.keys.pattern) : []) {
      if (!this.isWanted(word)) continue;
      nodes.append(text.slice(done, index), element("mark", {}, word));
      done = index + word.length;
    }
    nodes.append(text.slice(done));
    return nodes;
  }

  /** Tell whether any word of a text matches a typed one. */
  touches(text) {
    return this.wanted.size > 0 && this.keys.words(text).some((word) => this.isWanted(word));
  }

  /** Tell whether a text is what was typed, but for letter case and points. */
  isTyped(text) {
    return this.query !== "" && this.keys.plain(text) === this.keys.plain(this.query);
  }

  isWanted(word) {
    return this.keys.of(word).some((key) => this.wanted.has(key));
  }

  /** List the items of each written word, and the written words of each key. That waits for the first query. */
  index() {
    this.keys = new WordKeys(readJson("word-table"));
    this.itemsOfWord = new Map();
    this.wordsOfKey = new Map();
    this.items.forEach((item, at) => {
      for (const word of this.keys.words(this.text(item))) addTo(this.itemsOfWord, word, at);
    });
    for (const word of this.itemsOfWord.keys()) {
      for (const key of this.keys.of(word)) addTo(this.wordsOfKey, key, word);
    }
  }

  /** Return the items that hold every word of a query, and say in the status line what was found. */
  find(query) {
    this.query = query.trim();
    this.wanted = new Set();
    if (!this.query) {
      this.status.replaceChildren();
      return this.items;
    }
    if (!this.keys) this.index();
    const typed = this.keys.words(this.query).map((word) => this.keys.ofTyped(word));
    this.wanted = new Set(typed.flat());
    const forms = typed.map((keys) => [...new Set(keys.flatMap((key) => this.wordsOfKey.get(key) ?? []))]);
    // An item's count rises only if it has held all the words so far.
    const held = new Uint32Array(this.items.length);
    forms.forEach((words, number) => {
      for (const word of words) for (const at of this.itemsOfWord.get(word)) if (held[at] === number) held[at]++;
    });
    const isMatch = (at) => held[at] === typed.length;
    // Punctuation alone makes no word, and is looked for as it is.
    const matches = this.items.filter((item, at) => (typed.length ? isMatch(at) : this.text(item).includes(this.query)));
    this.report(matches.length, forms.flat().map((word) => [word, this.itemsOfWord.get(word).filter(isMatch).length]));
    return matches;
  }

  /** Write the status line, from the number of matches and how many of them have each written word. */
  report(count, uses) {
    const [one, many] = this.nouns;
    if (!count) {
      return this.status.replaceChildren(`No ${one} has “`, element("bdi", {}, this.query), "”. Only whole words are matched.");
    }
    const commonest = uses.filter(([, items]) => items).sort((a, b) => b[1] - a[1]);
    const forms = [...new Set(commonest.map(([word]) => this.keys.plain(word)))];
    const listed = forms.slice(0, WordBox.LISTED_FORMS).flatMap((form, at) => [at ? ", " : ": ", element("bdi", {}, form)]);
    const total = this.items.length;
    this.status.replaceChildren(
      `${formatNumber(count)} of ${formatNumber(total)} ${total === 1 ? one : many}`,
      ...listed,
      forms.length > WordBox.LISTED_FORMS ? ", …" : "",
    );
  }
}
