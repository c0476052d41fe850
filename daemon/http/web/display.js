/* What the page knows of one display. */

/** @import {DaemonEvent, Frame, KeyEvent, NotificationEvent, Reading, State} from "./types.js" */

const MAX_SAMPLES = 300;
const MAX_KEY_EVENTS = 4;

/**
 * @typedef {{time: number, value: number}} Sample by the browser's clock
 * @typedef {{unit: string, samples: Sample[]}} History the oldest first; never empty
 */

export class Display {
  /** @type {Frame | null} */
  frame = null;
  /** @type {Map<string, History>} */
  histories = new Map();
  /** @type {KeyEvent[]} the newest first */
  keyEvents = [];
  /** @type {Set<string>} */
  keysDown = new Set();
  /** @type {NotificationEvent | null} the newest */
  notificationEvent = null;

  /** @param {State} state */
  constructor(state) {
    this.name = state.name;
    this.path = `displays/${encodeURIComponent(state.name)}`;
    this.state = state;
    /** Another object only when something in it has changed. */
    this.capabilities = state.capabilities;
    this.setState(state);
  }

  /** What is on its glass; nothing while it is offline. */
  get confirmed() {
    return this.state.online ? this.frame : null;
  }

  /** @param {string} command */
  supports(command) {
    return this.capabilities.commands.includes(command);
  }

  /** @param {State} state */
  setState(state) {
    this.state = state;
    if (JSON.stringify(state.capabilities) !== JSON.stringify(this.capabilities)) {
      this.capabilities = state.capabilities;
      this.frame = null;
    }
    for (const sensor of this.histories.keys()) {
      if (!(sensor in state.sensors)) this.histories.delete(sensor);
    }
    for (const [sensor, reading] of Object.entries(state.sensors)) {
      this.#addReading(sensor, reading);
    }
  }

  /** @param {DaemonEvent} event */
  apply(event) {
    if (event.event === "state") this.setState(event);
    if (event.event === "frame") this.frame = event;
    if (event.event === "sensor") this.#addReading(event.sensor, event);
    if (event.event === "key") this.#addKeyEvent(event);
    if (event.event === "notification") this.notificationEvent = event;
    if (event.event === "availability") {
      this.state = { ...this.state, online: event.online, error: event.error };
      this.keysDown.clear();
    }
  }

  /**
   * @param {string} sensor
   * @param {Reading} reading
   */
  #addReading(sensor, { value, unit }) {
    const samples = this.histories.get(sensor)?.samples ?? [];
    if (samples.at(-1)?.value === value) return;
    samples.push({ time: Date.now(), value });
    this.histories.set(sensor, { unit, samples: samples.slice(-MAX_SAMPLES) });
  }

  /** @param {KeyEvent} event */
  #addKeyEvent(event) {
    this.keyEvents = [event, ...this.keyEvents].slice(0, MAX_KEY_EVENTS);
    if (event.event_type === "release") this.keysDown.delete(event.key);
    else if (this.capabilities.key_releases) this.keysDown.add(event.key);
  }
}
