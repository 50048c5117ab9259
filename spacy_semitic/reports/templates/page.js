// What the scripts of all pages share.
"use strict";

/** Return the JSON that `write_page` put in the element of this id, or null. */
function readJson(id) {
  const holder = document.getElementById(id);
  return holder && JSON.parse(holder.content.textContent);
}

/** The `data` that the page's module gave `write_page`. */
const pageData = readJson("page-data");

/** Make an element with some properties and children. A string becomes text, never markup. */
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Write a number with its thousands grouped. */
const formatNumber = (value) => value.toLocaleString("en", { maximumFractionDigits: 6 });

/** Add a value to the list that a map has for a key, unless it was the last one added. */
function addTo(map, key, value) {
  const values = map.get(key);
  if (!values) map.set(key, [value]);
  else if (values.at(-1) !== value) values.push(value);
}

const moreButtons = new WeakMap();

/**
 * Fill `list` with the first `portion` items, in place of what it held. A button after it, or after its table,
 * adds the next ones. `render` makes the element of one item. The list must have a parent.
 */
function showPortions(list, items, render, portion = 50) {
  moreButtons.get(list)?.remove();
  const button = element("button", { type: "button", className: "more", lang: "en", dir: "ltr" });
  moreButtons.set(list, button);
  (list.tagName === "TBODY" ? list.parentElement : list).after(button);
  let shown = 0;
  function showMore() {
    list.append(...items.slice(shown, shown + portion).map((item) => render(item)));
    shown += portion;
    const left = items.length - shown;
    if (left <= 0) return button.remove();
    button.textContent = `Show ${formatNumber(Math.min(portion, left))} more${left > portion ? ` of ${formatNumber(left)}` : ""}`;
  }
  button.addEventListener("click", showMore);
  list.replaceChildren();
  showMore();
}
