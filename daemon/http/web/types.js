/* The JSON that the daemon sends, as far as the page uses it. */

/**
 * @typedef {"character" | "pixels" | "7seg" | "14seg" | "16seg" | "17seg" | "bar" | "matrix" |
 *   "raw"} Kind
 * @typedef {{kind: Kind, columns: number, bits: number, points: boolean,
 *   colon_after?: number}} Line
 * @typedef {{width: number, height: number}} Size
 * @typedef {Size & {hex: string}} Dots
 * @typedef {{name: string, sign: string, dots: Dots}} Icon
 */

/** @typedef {"leds" | "outputs" | "symbols"} SwitchGroup */
/** @typedef {Partial<Record<SwitchGroup, Record<string, boolean | "blink" | null>>>} Switches */

/**
 * @typedef {object} Capabilities
 * @property {string} manufacturer
 * @property {string} model
 * @property {boolean} emulated
 * @property {Line[]} lines
 * @property {Size} [pixels]
 * @property {number} largest_size
 * @property {boolean} dimmable
 * @property {number} color_levels
 * @property {boolean} auto_brightness
 * @property {string[]} commands
 * @property {string[]} sensors
 * @property {string[]} keys
 * @property {boolean} key_releases
 * @property {Record<string, string>} on_press
 * @property {string[]} leds
 * @property {string[]} outputs
 * @property {string[]} symbols
 * @property {boolean} symbols_blink
 */

/**
 * @typedef {Switches & {brightness: number | "auto", effective_brightness: number, power: boolean,
 *   backlight?: boolean, contrast?: number | null, color?: string | null,
 *   effective_color?: string | null}} Settings
 * @typedef {{name: string, visible: boolean, priority: number, expires?: string,
 *   [key: string]: unknown}} Screen
 * @typedef {{value: number, unit: string}} Reading
 * @typedef {{key: string, event_type: "press" | "release" | "hold", time: string}} KeyEvent
 * @typedef {{name: string | null, event_type: "shown" | "ended" | "dismissed", time: string}}
 *   NotificationEvent
 */

/**
 * @typedef {object} State
 * @property {string} name
 * @property {string} protocol
 * @property {boolean} online
 * @property {string | null} error
 * @property {boolean} asleep
 * @property {Screen[]} screens
 * @property {number} notifications
 * @property {Settings} settings
 * @property {Record<string, Reading>} sensors
 * @property {Capabilities} capabilities
 */

/**
 * @typedef {[glyph: string, pattern: number, point: boolean, drawing?: number[]]} Cell
 * @typedef {Line & {text: string, cells: Cell[], colon?: boolean,
 *   graphs?: Record<string, string | number>[]}} FrameLine
 * @typedef {Switches & {lines: FrameLine[], dots?: Dots, brightness: number, blink: boolean,
 *   color?: string | null}} Frame
 */

/**
 * @typedef {{display: string} & (
 *   {event: "state"} & State |
 *   {event: "frame"} & Frame |
 *   {event: "sensor", sensor: string} & Reading |
 *   {event: "key"} & KeyEvent |
 *   {event: "notification"} & NotificationEvent |
 *   {event: "availability", online: boolean, error: string | null} |
 *   {event: "removed"})} DaemonEvent
 */

/**
 * @typedef {{host: string, port: number, prefix: string, tls: boolean, login: boolean}} Broker
 * @typedef {{node: string, version: string, mqtt: Broker | null}} Daemon
 */

/**
 * The answer to a command, or to a poke at an emulator.
 * @typedef {object} Result
 * @property {"done" | "superseded" | "pending" | "error"} [status]
 * @property {{message: string}} [error]
 * @property {string[]} [warnings]
 * @property {boolean} [powered]
 */

export {};
