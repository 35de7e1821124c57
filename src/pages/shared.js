"use strict";

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
function find(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`The page has no ${id}`);
  return found;
}

/**
 * Strings among the children become text, never markup.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} properties
 * @param {(Node | string)[]} children
 */
function make(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** @param {string | null | undefined} word */
const badge = (word) => (word ? make("span", { className: `badge ${word}` }, word) : "");

const pageData = JSON.parse(find("data", HTMLScriptElement).text);
const isServed = location.protocol === "http:";

/** The same, as the server now has it. */
async function freshData() {
  const text = await (await fetch(location.pathname)).text();
  return JSON.parse(new DOMParser().parseFromString(text, "text/html").getElementById("data")?.textContent ?? "");
}

/**
 * The one of some items with the least key.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => number} key
 * @param {number} [limit] What the key must be under.
 * @returns {T | undefined}
 */
function least(items, key, limit = Infinity) {
  let best;
  for (const item of items) {
    const own = key(item);
    if (own < limit) [best, limit] = [item, own];
  }
  return best;
}
