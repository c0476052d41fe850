/* Building and updating elements. Text only ever becomes text nodes, never markup. */

/** @typedef {Record<string, string | number | boolean>} Attributes */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes true is an attribute without a value, false is none
 * @param {(Node | string)[]} children
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false) element.setAttribute(name, value === true ? "" : String(value));
  }
  element.append(...children);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} T
 * @param {T} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * An element of index.html.
 * @template {HTMLElement} E
 * @param {string} id
 * @param {new () => E} type
 */
export function find(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new TypeError(`the page has no ${type.name} #${id}`);
  return element;
}

/**
 * Leaves equal text alone, which keeps a selection in it and keeps screen readers quiet.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * A list of views by name. A view that stays keeps its element, and so the keyboard's focus.
 * @template {{element: Element}} View
 */
export class ViewList {
  /** @type {Map<string, View>} */
  views = new Map();

  /**
   * @param {Element} parent
   * @param {(name: string) => View} create
   */
  constructor(parent, create) {
    this.parent = parent;
    this.create = create;
  }

  /** @param {string[]} names */
  arrange(names) {
    const wanted = new Set(names);
    for (const [name, view] of this.views) {
      if (wanted.has(name)) continue;
      view.element.remove();
      this.views.delete(name);
    }
    let next = this.parent.firstElementChild;
    for (const name of names) {
      const { element } = this.get(name);
      if (element === next) next = next.nextElementSibling;
      else this.parent.insertBefore(element, next);
    }
  }

  /** @param {string} name */
  get(name) {
    const view = this.views.get(name) ?? this.create(name);
    this.views.set(name, view);
    return view;
  }
}
