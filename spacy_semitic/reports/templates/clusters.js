// Lists each group's texts, and makes the lists, the counts and the order of the groups follow the word box.

/** The texts that a group lists before "more": its typical ones, or the first that match. */
const FIRST_TEXTS = 5;
const FIRST_MATCHES = 20;
/** The characters that are shown before a match that lies deep in a long text. */
const LEAD = 100;

const groups = [...document.querySelectorAll("#groups section")].map((section) => {
  const [bar, ...tallies] = document.querySelectorAll(`tr[data-for="${section.id}"]`);
  const written = [section, bar, ...tallies].flatMap((part) => [...part.querySelectorAll(".name, .terms bdi")]);
  // One item for each row of the input, so that copies are counted.
  const all = pageData.groups[section.id].flatMap(([text, copies]) => copies.map((parts) => ({ text, parts, section })));
  return {
    section,
    bar,
    tallies,
    all,
    name: section.querySelector(".name").textContent,
    labels: written.map((label) => [label, label.textContent]),
    figures: section.querySelector(".figures").textContent,
    width: bar.querySelector(".bar span").style.width,
    isRest: bar.classList.contains("rest"),
  };
});
const box = new WordBox(groups.flatMap(({ all }) => all), { text: ({ text }) => text, nouns: ["text", "texts"] });

/** Return a text with its matches lit. Of a long one, only a part that has the first match. */
function excerpt(text) {
  if (text.length <= pageData.shownLength) return [box.light(text)];
  const [before, match] = box.light(text).childNodes;
  const at = match?.nodeName === "MARK" ? before.textContent.length : 0;
  const start = at + LEAD > pageData.shownLength ? text.lastIndexOf(" ", at - LEAD) + 1 : 0;
  const space = text.indexOf(" ", Math.max(start + pageData.shownLength, at));
  const end = space < 0 ? text.length : space;
  return [start ? "…" : "", box.light(text.slice(start, end)), end < text.length ? "…" : ""];
}

function textItem([text, copies]) {
  const times = copies > 1 ? [" ", element("bdi", { className: "faint", dir: "ltr" }, `×${formatNumber(copies)}`)] : [];
  return element("li", {}, element("bdi", {}, ...excerpt(text)), ...times);
}

/** List the different texts among a group's matches. Those after the first few wait until they are asked for. */
function showTexts(section, matches) {
  const copies = new Map();
  for (const { text } of matches) copies.set(text, (copies.get(text) ?? 0) + 1);
  const rest = [...copies];
  section.querySelector(".first").replaceChildren(...rest.splice(0, box.query ? FIRST_MATCHES : FIRST_TEXTS).map(textItem));
  const more = section.querySelector("details");
  const fill = () => showPortions(more.querySelector("ul"), more.open ? rest : [], textItem);
  more.hidden = !rest.length;
  more.querySelector("summary bdi").textContent = `${formatNumber(rest.length)} more`;
  more.ontoggle = fill;
  fill();
}

/** Write in a row of a breakdown how many of some texts each part has. Returns the cells with their counts. */
function showTally(row, breakdown, matches) {
  const cells = [...row.querySelectorAll("td")];
  const counts = cells.map(() => 0);
  for (const { parts } of matches) counts[parts[breakdown]]++;
  cells.forEach((cell, part) => {
    cell.textContent = formatNumber(counts[part]);
    cell.classList.toggle("faint", !counts[part]);
  });
  return cells.map((cell, part) => [cell, counts[part]]);
}

/** Fill a breakdown's table, and colour each group's cell by its count. `own` maps sections to their matches. */
function showBreakdown(table, breakdown, own, matches) {
  const cells = groups.flatMap(({ section, tallies }) => showTally(tallies[breakdown], breakdown, own.get(section)));
  const most = cells.reduce((largest, [, count]) => Math.max(largest, count), 1);
  for (const [cell, count] of cells) cell.style.setProperty("--heat", Math.sqrt(count / most));
  showTally(table.tFoot, breakdown, matches);
}

/** Show a group with its matches, out of `total` in all groups and `most` in any one. */
function showGroup(group, matches, total, most) {
  const { section, bar, tallies, all } = group;
  // The user's own name for a group may be in none of its texts.
  const isNamed = !group.isRest && (/\s/.test(box.query) ? box.isTyped(group.name) : box.touches(group.name));
  for (const part of [section, bar, ...tallies]) part.hidden = Boolean(box.query) && !matches.length && !isNamed;
  const count = formatNumber(matches.length) + (box.query ? ` of ${formatNumber(all.length)}` : "");
  bar.querySelector(".count bdi").textContent = count;
  bar.querySelector(".share").textContent = `${((100 * matches.length) / (total || 1)).toFixed(1)}%`;
  bar.querySelector(".bar span").style.width = box.query ? `${(100 * matches.length) / most}%` : group.width;
  section.querySelector(".figures").textContent = box.query ? `${count} match` : group.figures;
  for (const [label, text] of group.labels) label.replaceChildren(box.light(text));
  showTexts(section, matches);
}

box.watch((matches) => {
  const own = new Map(groups.map(({ section }) => [section, []]));
  for (const match of matches) own.get(match.section).push(match);
  const size = ({ section }) => own.get(section).length;
  const most = groups.reduce((largest, group) => Math.max(largest, size(group)), 1);
  for (const group of [...groups].sort((a, b) => a.isRest - b.isRest || size(b) - size(a))) {
    showGroup(group, own.get(group.section), matches.length, most);
    for (const part of [group.section, group.bar, ...group.tallies]) part.parentElement.append(part);
  }
  document.querySelectorAll(".breakdown table").forEach((table, at) => showBreakdown(table, at, own, matches));
  document.body.classList.toggle("filtered", Boolean(box.query));
  document.body.classList.toggle("empty", groups.every(({ section }) => section.hidden));
});
