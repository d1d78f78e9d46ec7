// Making and finding elements. Text only ever goes into textContent, so it stays text.

/** @typedef {Record<string, string | number>} Attributes */

/**
 * @param {Element} element
 * @param {Attributes} attributes
 */
export function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
}

/**
 * A new SVG element at the end of `parent`.
 * @template {keyof SVGElementTagNameMap} Name
 * @param {Element} parent
 * @param {Name} name
 * @param {Attributes} attributes
 */
export function shape(parent, name, attributes = {}, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  set(element, attributes);
  element.textContent = text;
  return parent.appendChild(element);
}

/**
 * A new HTML element at the end of `parent`.
 * @template {keyof HTMLElementTagNameMap} Name
 * @param {Node} parent
 * @param {Name} name
 * @param {Attributes} attributes
 */
export function child(parent, name, attributes = {}, text = "") {
  const element = document.createElement(name);
  set(element, attributes);
  element.textContent = text;
  return parent.appendChild(element);
}

/**
 * An element that has to be there, as in `find(root, "#next", HTMLButtonElement)`.
 * @template {Element} Kind
 * @param {ParentNode} root
 * @param {string} selector
 * @param {new () => Kind} kind
 */
export function find(root, selector, kind) {
  const element = root.querySelector(selector);
  if (!(element instanceof kind)) throw new Error(`${selector} is no ${kind.name}`);
  return element;
}

/**
 * A frame's colour in CSS.
 * @param {string} colour
 */
export function paint(colour) {
  return colour.startsWith("#") ? colour : `var(--${colour})`;
}
