/* Starts the page: joins the connection to the wall, and asks for a token when one is needed. */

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
