/*
 * Starts the page: joins the connection to the wall, and asks for a token when one is needed.
 *
 *   api, connection, event_stream, display   the token, the events, what is known of each display
 *   wall, tile                               the displays' places, and which is chosen
 *   glass*, *faces, dots, look               a display's picture; all dots come from the daemon
 *   panel, its sections, icons, receipt, shell   the controls
 *
 * The modules are compiled into the daemon as they are. The content security policy allows no
 * inline script or style, and the linter refuses `innerHTML` and its like. Nothing names a
 * protocol: a new one appears by its `capabilities` and the kinds of its lines.
 */

import { hasToken, setToken } from "./api.js";
import { Connection } from "./connection.js";
import { find, setText } from "./dom.js";
import { Wall } from "./wall.js";

const wall = new Wall();
const login = find("login", HTMLFormElement);
const token = find("token", HTMLInputElement);
const forget = find("forget", HTMLButtonElement);

/**
 * @param {"open" | "lost" | "locked"} state
 * @param {string} trouble
 */
function showConnection(state, trouble = "") {
  document.body.dataset.connection = state;
  login.hidden = state !== "locked";
  forget.hidden = state !== "open" || !hasToken();
  setText(find("trouble", HTMLElement), trouble);
}

const connection = new Connection({
  opened(daemon, states) {
    showConnection("open");
    document.title = `${daemon.node} · displayd`;
    setText(find("node", HTMLElement), daemon.node);
    wall.reset(daemon, states);
  },
  received: (event) => wall.apply(event),
  lost: (reason) => showConnection("lost", `${reason}. Reconnecting…`),
  locked() {
    if (hasToken()) setText(find("refused", HTMLElement), "That token was refused.");
    setToken(null);
    showConnection("locked");
    token.focus();
  },
});

login.addEventListener("submit", (event) => {
  event.preventDefault();
  setToken(token.value.trim(), find("remember", HTMLInputElement).checked);
  token.value = "";
  setText(find("refused", HTMLElement), "");
  connection.restart();
});

forget.addEventListener("click", () => {
  setToken(null);
  connection.restart();
});

connection.restart();
