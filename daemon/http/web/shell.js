/* Commands as lines to paste into a shell. Secrets appear as variables, never as themselves. */

import { apiUrl, hasToken } from "./api.js";

/** @import {Broker} from "./types.js" */

/** @type {Broker} */
const DEFAULT_BROKER = {
  host: "localhost", port: 1883, prefix: "displayd", tls: false, login: false,
};

/** @param {string} word */
function quote(word) {
  return /^[\w./:-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/**
 * @param {string} path
 * @param {object} body
 */
export function curlLine(path, body) {
  const token = hasToken() ? ' -H "Authorization: Bearer $TOKEN"' : "";
  return `curl${token} -d ${quote(JSON.stringify(body))} ${quote(apiUrl(path))}`;
}

/**
 * @param {Broker | null} broker
 * @param {string} display
 * @param {object} command
 */
export function mosquittoLine(broker, display, command) {
  const { host, port, prefix, tls, login } = broker ?? DEFAULT_BROKER;
  return [
    "mosquitto_pub",
    host !== DEFAULT_BROKER.host && `-h ${quote(host)}`,
    (tls || port !== DEFAULT_BROKER.port) && `-p ${port}`,
    tls && "--tls-use-os-certs",
    login && '-u "$MQTT_USER" -P "$MQTT_PASSWORD"',
    `-t ${quote(`${prefix}/${display}/set`)}`,
    `-m ${quote(JSON.stringify(command))}`,
    !broker && "# once the config has an [mqtt] section",
  ].filter(Boolean).join(" ");
}
