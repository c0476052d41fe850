/* Prints the levels that the npm package tm1637 sets to show a text: CLK DIO TEXT. */

import tm1637 from "tm1637";

const [clk, dio, text] = process.argv.slice(2);
const MODES = { INPUT: 0, OUTPUT: 1 };

/** @param {string} line @param {number} level */
function digitalWrite(line, level) {
  console.log(line, level);
}

/** An input is pulled up. @param {string} line @param {number} mode */
function pinMode(line, mode) {
  if (mode === MODES.INPUT) digitalWrite(line, 1);
}

tm1637({ clk, dio, board: { MODES, pinMode, digitalWrite, digitalRead() {} } }).show(text);
