/* A display's screens, and the notifications that cover them. */

import { button, section } from "./controls.js";
import { html, setText, ViewList } from "./dom.js";

/** @import {Display} from "./display.js" */
/** @import {Actions, View} from "./panel.js" */
/** @import {NotificationEvent, Screen} from "./types.js" */

/**
 * Text as it is, a line object by its first member, as in `bar 42`, and parts one after another.
 * @param {unknown} item
 * @returns {string}
 */
function describeItem(item) {
  if (typeof item !== "object" || item === null) return String(item).replaceAll("\n", " / ");
  if (Array.isArray(item)) return item.map((part) => describeItem(part).trim()).join(" ");
  const [kind, value] = Object.entries(item)[0];
  if (kind === "text") return describeItem(value);
  if (kind === "fill") return "…";
  if (kind === "icon") return `[${value}]`;
  return Array.isArray(value) ? kind : `${kind} ${value ?? "--"}`;
}

/** @param {Screen} screen */
function describeContent(screen) {
  const items = Object.entries(screen).filter(([key]) => /^(text|line\d)$/.test(key));
  const lines = items.flatMap(([key, item]) => (key === "text" ? item : [item]));
  return lines.map(describeItem).filter(Boolean).join(" / ");
}

/** @param {Screen} screen */
function describeOptions({ priority, expires }) {
  const until = expires && new Date(expires).toLocaleTimeString([], { timeStyle: "short" });
  return [priority && `priority ${priority}`, until && `until ${until}`].filter(Boolean).join(", ");
}

/** @param {NotificationEvent | null} event */
function describeEvent(event) {
  if (!event) return "";
  const subject = event.name === null ? "Notification" : `Notification "${event.name}"`;
  return `${subject} ${event.event_type} at ${new Date(event.time).toLocaleTimeString()}`;
}

/**
 * @param {string} name
 * @param {Actions["send"]} send
 */
function createRow(name, send) {
  const content = html("span", { class: "content" });
  const options = html("span", { class: "options" });
  const element = html("li", {}, html("b", {}, name), content, options,
    button("▸", () => send({ show: name }), {
      "class": "quiet", "aria-label": `Turn to ${name}`, "title": "Begin its turn",
      "hidden": /^(next|previous)$/i.test(name),
    }),
    button("×", () => send({ screen: name, remove: true }), {
      "class": "quiet", "aria-label": `Remove ${name}`, "title": "Remove",
    }));
  /** @param {Screen} screen */
  function show(screen) {
    element.setAttribute("aria-current", String(screen.visible));
    setText(content, describeContent(screen));
    setText(options, describeOptions(screen));
  }
  return { element, show };
}

/**
 * @param {Display} display
 * @param {Actions} actions
 * @returns {View}
 */
export function createScreens(display, { send }) {
  const rows = new ViewList(html("ul"), (name) => createRow(name, send));
  const count = html("span");
  const notifications = html("p", { class: "notifications" },
    count, button("Dismiss", () => send({ dismiss: true }), { class: "quiet" }));
  const turns = html("div", { class: "row" },
    button("Previous", () => send({ show: "previous" })),
    button("Next", () => send({ show: "next" })));
  const news = html("p", { "class": "hint", "aria-live": "polite" });
  const element = section("Screens", notifications, rows.parent, turns, news);
  function update() {
    const { screens, notifications: waiting } = display.state;
    rows.arrange(screens.map(({ name }) => name));
    for (const screen of screens) rows.get(screen.name).show(screen);
    setText(count, waiting === 1 ? "1 notification" : `${waiting} notifications`);
    notifications.hidden = waiting === 0;
    turns.hidden = screens.length < 2;
    setText(news, describeEvent(display.notificationEvent));
    news.hidden = !display.notificationEvent;
    element.hidden = waiting + screens.length === 0 && news.hidden;
  }
  return { element, update };
}
