// The Snowball stemmer for English (Porter2), in the version that NLTK has.

/** Return the stem of a word in small Latin letters. */
const englishStem = (() => {
  const pairs = (text) => new Map(text.split(" ").map((pair) => pair.split(":")));
  const IRREGULAR = pairs(
    "skis:ski skies:sky dying:die lying:lie tying:tie idly:idl gently:gentl ugly:ugli early:earli only:onli " +
      "singly:singl sky:sky news:news howe:howe atlas:atlas cosmos:cosmos bias:bias andes:andes",
  );
  const NO_VERB_ENDING = /^(?:inning|outing|canning|herring|earring|proceed|exceed|succeed)$/;
  const STEP_2 = pairs(
    "tional:tion enci:ence anci:ance abli:able entli:ent izer:ize ization:ize ational:ate ation:ate ator:ate " +
      "alism:al aliti:al alli:al fulness:ful ousli:ous ousness:ous iveness:ive iviti:ive biliti:ble bli:ble " +
      "ogi:og fulli:ful lessli:less li:",
  );
  const STEP_3 = pairs("tional:tion ational:ate alize:al icate:ic iciti:ic ical:ic ful: ness: ative:");
  const STEP_4 = pairs("al: ance: ence: er: ic: able: ible: ant: ement: ment: ent: ism: ate: iti: ous: ive: ize: ion:");
  // What must stand before some of those endings.
  const ONLY_AFTER = { ogi: /l$/, li: /[cdeghkmnrt]$/, ion: /[st]$/ };
  const VOWEL = /[aeiouy]/;
  const SHORT_SYLLABLE = /(?:^[aeiouy][^aeiouy]|[^aeiouy][aeiouy][^aeiouywxY])$/;

  // A region starts after the first consonant that follows a vowel.
  function region(word, from) {
    const at = word.slice(from).search(/[aeiouy][^aeiouy]/);
    return at < 0 ? word.length : from + at + 2;
  }

  // Replace a word's longest ending among `endings`, if it lies in the region that `start` gives for it.
  function replaceEnding(word, endings, start) {
    for (let at = 0; at < word.length; at++) {
      const ending = word.slice(at);
      if (!endings.has(ending)) continue;
      const applies = at >= start(ending) && (ONLY_AFTER[ending]?.test(word.slice(0, at)) ?? true);
      return applies ? word.slice(0, at) + endings.get(ending) : word;
    }
    return word;
  }

  function withoutPlural(word) {
    if (word.endsWith("sses")) return word.slice(0, -2);
    if (/ie[ds]$/.test(word)) return word.slice(0, word.length > 4 ? -2 : -1);
    return /[^us]s$/.test(word) && VOWEL.test(word.slice(0, -2)) ? word.slice(0, -1) : word;
  }

  function withoutVerbEnding(word, r1) {
    const ending = /(?:eed|ed|ing)(?:ly)?$/.exec(word);
    if (!ending) return word;
    const stem = word.slice(0, ending.index);
    if (ending[0].startsWith("eed")) return ending.index >= r1 ? `${stem}ee` : word;
    if (!VOWEL.test(stem)) return word;
    if (/([bdfgmnprt])\1$/.test(stem)) return stem.slice(0, -1);
    return /(?:at|bl|iz)$/.test(stem) || (stem.length <= r1 && SHORT_SYLLABLE.test(stem)) ? `${stem}e` : stem;
  }

  return (written) => {
    if (written.length <= 2) return written;
    if (IRREGULAR.has(written)) return IRREGULAR.get(written);
    let word = written.replace(/(^|[aeiouy])y/g, "$1Y");
    const r1 = /^(?:gener|commun|arsen)/.exec(word)?.[0].length ?? region(word, 0);
    const r2 = region(word, r1);
    word = withoutPlural(word.replace(/'s?$/, ""));
    if (NO_VERB_ENDING.test(word)) return word;
    word = withoutVerbEnding(word, r1).replace(/(.[^aeiouy])[yY]$/, "$1i");
    word = replaceEnding(word, STEP_2, () => r1);
    word = replaceEnding(word, STEP_3, (ending) => (ending === "ative" ? r2 : r1));
    word = replaceEnding(word, STEP_4, () => r2);
    const stem = word.slice(0, -1);
    const dropsE = word.endsWith("e") && (stem.length >= r2 || (stem.length >= r1 && !SHORT_SYLLABLE.test(stem)));
    return (dropsE || (word.endsWith("ll") && stem.length >= r2) ? stem : word).replaceAll("Y", "y");
  };
})();
