/*
 * Lets the driver @thingssdk/ht16k33 draw, and prints each of its I2C writes in hex:
 * node ht16k33.js DRIVER_FOLDER CONNECT_FUNCTION CONTENT_AS_JSON BRIGHTNESS BLINK_RATE
 */

const [folder, connect, content, brightness, blinkRate] = process.argv.slice(2);
const i2cInterface = {
  setup() {},
  /**
   * @param {number} address
   * @param {...(number | number[] | number[][])} data
   */
  writeTo(address, ...data) {
    console.log(Buffer.from([address, ...data.flat(2)]).toString("hex"));
  },
};
const boards = await import(`${folder}/espruino.js`);
const { setBlinkRate } = await import(`${folder}/main.js`);
const board = boards[connect]({ i2cInterface, brightness: Number(brightness) });
board.render(JSON.parse(content));
setBlinkRate(board, Number(blinkRate));
