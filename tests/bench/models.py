"""
The displays that are measured, each with its physical limits.

A limit comes from the device's command set, and not from what an adapter sends: the fewest bytes
that make the change, the answers that must be awaited between them, and the demanded delays.
Where a manual gives no time for the device's own work, the limit allows none.
"""

from dataclasses import dataclass, replace
from pathlib import Path

SERIAL, I2C, SPI = 10, 9, 8  # bits on the wire for each byte

ITS_SILENCE = 0.050  # ends a string


@dataclass(frozen=True)
class Cost:
    bytes: int
    delay: float = 0


@dataclass(frozen=True)
class Model:
    protocol: str
    baud: int
    options: str
    widths: tuple[int, ...]
    character: Cost  # in a cell that is far from the cursor
    frame: Cost  # every cell changes
    bits: int = SERIAL
    node: str | None = None  # under /dev, faked
    # The manual does not say that the device shows anything before a command is complete. So its
    # limits run to that point, and the time to the result is held against them.
    judged_by_result: bool = False
    remark: str = ""
    pixels: bool = False

    @property
    def on_gpio(self) -> bool:
        """Its bytes take as many clocks as on I2C."""
        return (self.node or "").startswith("gpiochip")

    @property
    def title(self) -> str:
        units = {SERIAL: "baud", I2C: "Hz I2C", SPI: "Hz SPI"}
        unit = "Hz GPIO" if self.on_gpio else units[self.bits]
        return f"{self.protocol}, {self.baud} {unit}{self.remark}"

    def seconds(self, cost: Cost) -> float:
        return cost.bytes * self.bits / self.baud + cost.delay

    def section(self, name: str, folder: Path) -> str:
        port = f"/dev/{self.node}" if self.node else folder / name
        baud = "" if self.bits == I2C and not self.on_gpio else f"baud = {self.baud}\n"
        return (f"[display {name}]\nprotocol = {self.protocol}\nport = {port}\n{baud}"
                f"sensors = none\n{self.options}\n")


# Go to (2) and the character. A frame: clear (1), and the text runs on into line 2.
SUPERLCD = Model("superlcd", 9600, "columns = 20", (20, 20), Cost(2 + 1), Cost(1 + 40))

# A byte write is 4 bytes and an answer; for 8 digits that beats a block and its silence. The other
# line takes a status byte (3 and an answer), the character pointer (the same) and a string. The
# pointer cannot be saved: after the last indicator it jumps to the start or the end "of the LED
# buffer", which need not be the first indicator, and asking where it went takes half a second.
# The MCA's frame is 17 commands, and the board is deaf until it has answered each. Their work,
# 55 µs in all by the manual, is left out, as the emulator does not spend it either.
DCA2X16 = Model("dca2x16", 9600, "line1 = 7seg 8\nline2 = 14seg 10", (8, 10),
                Cost(5), Cost(8 * 5 + 4 + 4 + 10, ITS_SILENCE), judged_by_result=True)
MCA2X16 = Model("mca2x16", 57600, "line1 = 7seg 8\nline2 = 7seg 8", (8, 8),
                Cost(5), Cost(8 * 5 + 4 + 8 * 5), judged_by_result=True)

# Position, prompt, digit, prompt. The last digit shows before its prompt.
BIFC = Model("bifc", 2400, "columns = 8", (8,), Cost(3), Cost(8 * 4 - 1))

# Command, length, object, text and checksum, and on I2C the address. Each font has its command.
KS480_GLASS = "glass = demo\nline1 = 14seg 12 at 0\nline2 = 7seg 6 at 12\nline3 = 16seg 8 at 18"
KS480_I2C = Model("ks480", 25000, KS480_GLASS, (12, 6, 8),
                  Cost(5 + 1), Cost(3 * 5 + 26), I2C, "i2c-91")
KS480_SPI = Model("ks480", 25000, KS480_GLASS, (12, 6, 8),
                  Cost(4 + 1), Cost(3 * 4 + 26), SPI, "spidev91.0")
KS480_EVENT_PIN = replace(KS480_I2C, options=f"{KS480_GLASS}\nevent_gpio = gpiochip0:17",
                          remark=", Event pin")

# Set cursor (4) and the character. After a frame, the cursor has wrapped to the first cell.
MATRIXORBITAL = Model("matrixorbital", 19200, "model = lk\ncolumns = 20\nrows = 4", (20,) * 4,
                      Cost(4 + 1), Cost(80))

# Type, length, column, row, text and a CRC of 2. Each row is a packet; its answer has 4 bytes.
CRYSTALFONTZ = Model("crystalfontz", 115200, "model = cfa635", (20,) * 4,
                     Cost(6 + 1), Cost(4 * (6 + 20) + 3 * 4))

# The I2C address, and 4 bytes for each of the LCD's: E goes up and down for each nibble. One more
# turns RS between the LCD's address and the character. After a frame, that address has wrapped.
HD44780 = Model("hd44780", 100000, "columns = 20\nrows = 4", (20,) * 4,
                Cost(1 + 4 + 1 + 4), Cost(1 + 80 * 4), I2C, "i2c-92")

# An MCP takes a register's number first.
HD44780_MCP23008 = Model("hd44780", 100000, f"{HD44780.options}\nbackpack = adafruit", (20,) * 4,
                         Cost(2 + 4 + 1 + 4), Cost(2 + 80 * 4), I2C, "i2c-93", remark=", MCP23008")
HD44780_PLATE = replace(HD44780_MCP23008, options=f"{HD44780.options}\nbackpack = adafruit_plate",
                        node="i2c-94", remark=", plate")

# The I2C address, the pointer and the data. A digit is every other byte, with the colon's word
# between the second and the third, and one transfer costs less than several. A letter is two bytes,
# of which a numeral may need only the first.
HT16K33_DIGITS = Model("ht16k33", 400000, "board = 7seg", (4,), Cost(2 + 1), Cost(2 + 9),
                       I2C, "i2c-95", remark=", 7 segments")
HT16K33_LETTERS = Model("ht16k33", 400000, "board = 14seg", (4,), Cost(2 + 1), Cost(2 + 7),
                        I2C, "i2c-96", remark=", 14 segments")

# A word of 2 bytes for each chip sets one register in each: a digit, or a row of a matrix. Two
# numerals of the font differ in 6 rows in the median, and it has 7.
MAX7219_DIGITS = Model("max7219", 1000000, "line1 = 7seg 8", (8,), Cost(2), Cost(8 * 2),
                       SPI, "spidev92.0", remark=", digits")
MAX7219_MATRIX = Model("max7219", 1000000, "line1 = matrix 32", (5,), Cost(6 * 4 * 2),
                       Cost(7 * 4 * 2), SPI, "spidev93.0", remark=", matrix")

# The data command, the address and the digits. Each edge of DIO takes half a clock too. With its
# start and its stop the command adds 8 edges; the first address 2, and the third 4. A numeral has
# 3 in the median, and one more before its acknowledgement, which the last need not wait for.
TM1637_EDGE = 0.0001
TM1637 = Model("tm1637", 5000, "clk = 23\ndio = 24", (4,), Cost(2 + 1, (8 + 4 + 3) * TM1637_EDGE),
               Cost(2 + 4, (8 + 2 + 4 * 4 - 1) * TM1637_EDGE), I2C, "gpiochip91")

# A numeral is 5 columns wide, and on the first and the last line it lies across two bands of the
# RAM. A line of 21 spans 125 columns. An SSD1306 takes a window (6 bytes) and then its data; an
# SH1106 takes each band's address (3) and data. On I2C each of those follows 2 more bytes.
OLED_LINES = (21,) * 5
SSD1306 = Model("ssd1306", 400000, "shift = 0", OLED_LINES, Cost(2 + 6 + 2 + 2 * 5),
                Cost(2 + 6 + 2 + 8 * 125), I2C, "i2c-97", pixels=True)
SSD1306_SLOW = replace(SSD1306, baud=100000)
SH1106 = Model("sh1106", 400000, "shift = 0", OLED_LINES, Cost(2 * (2 + 3 + 2 + 5)),
               Cost(8 * (2 + 3 + 2 + 125)), I2C, "i2c-98", pixels=True)
SSD1306_SPI = Model("ssd1306", 8000000, "shift = 0\ndc_gpio = gpiochip0:24", OLED_LINES,
                    Cost(6 + 2 * 5), Cost(6 + 8 * 125), SPI, "spidev94.0", pixels=True)

MODELS = (SUPERLCD, DCA2X16, MCA2X16, BIFC, KS480_I2C, KS480_SPI, MATRIXORBITAL, CRYSTALFONTZ,
          HD44780, HD44780_MCP23008, HD44780_PLATE, HT16K33_DIGITS, HT16K33_LETTERS,
          MAX7219_DIGITS, MAX7219_MATRIX, TM1637, SSD1306_SLOW, SSD1306, SH1106, SSD1306_SPI)
