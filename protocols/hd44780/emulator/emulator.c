/* A PCF8574 and, on its pins, an HD44780 with the timing of the data sheet. */
#include "protocols/hd44780/emulator/emulator.h"

#include <string.h>

#include "protocols/hd44780/options.h"

#define RESET_TIME (40 * MSEC)

enum { FAST_TIME = 37, SLOW_TIME = 1520 };
enum { QUIRK_RW, QUIRK_OSCILLATOR, QUIRK_HALVES };
enum { LINE = 40, NOMINAL_KILOHERTZ = 270 };

static const struct param quirks[] = {
    [QUIRK_RW] = OPTIONAL_CHOICE("rw", CHOICES("wired", "grounded"), NULL, "the LCD's R/W pin"),
    [QUIRK_OSCILLATOR] = OPTIONAL_INTEGER("oscillator", 190, 350, "270",
                                          "in kilohertz; it scales every instruction's time"),
    [QUIRK_HALVES] = OPTIONAL_BOOLEAN("halves", NULL, "whether a 16x1 is wired as two lines of 8",
                                      .implied = "as the option says, else `true`"),
    {0},
};

struct controller {
    uint8_t ddram[128], cgram[64];
    uint8_t address;
    bool in_cgram;
    bool four_bits, two_lines, showing, cursor, blinking, decrements, shifts;
    unsigned shift;
    bool second_nibble;
    uint8_t first_nibble;
    usec_t reset_until, busy_until;
};

struct board {
    struct hd44780_module module;
    struct controller lcd;
    uint8_t latch;
    bool reading;
    unsigned boots;
};

static void build(struct emulator *emulator) {
    struct board *board = emulator->state;
    struct problem problem;
    hd44780_options_read(emulator->setup, &board->module, &problem);
    struct hd44780_module *module = &board->module;
    const struct value *halves = &emulator->quirks[QUIRK_HALVES];
    bool may_be_halved =
        module->right_half != HALF_IN_LINE_1 || emulator->setup->options[OPTION_HALVES].given;
    if (may_be_halved && (halves->given ? halves->integer : module->right_half != HALF_IN_LINE_1)) {
        module->columns /= 2;
        module->rows = 2;
    }
}

/* The first time, it has been running since long before the host came. */
static void power_on(struct emulator *emulator) {
    struct board *board = emulator->state;
    board->latch = 0xFF;
    board->lcd =
        (struct controller){.reset_until = board->boots++ ? emulator->now + RESET_TIME : 0};
    memset(board->lcd.ddram, ' ', sizeof board->lcd.ddram);
    memset(board->lcd.cgram, 0x15, sizeof board->lcd.cgram);
}

static void address_advance(struct controller *lcd, bool back) {
    uint8_t next = lcd->address + (back ? -1 : 1);
    if (lcd->in_cgram)
        lcd->address = next & 0x3F;
    else if (lcd->two_lines && !back && (lcd->address & 0x3F) == LINE - 1)
        lcd->address = (lcd->address ^ 0x40) & 0x40;
    else if (lcd->two_lines && back && (lcd->address & 0x3F) == 0)
        lcd->address = (lcd->address ^ 0x40) + LINE - 1;
    else
        lcd->address = next & 0x7F;
}

static uint8_t *addressed(struct controller *lcd) {
    return lcd->in_cgram ? &lcd->cgram[lcd->address] : &lcd->ddram[lcd->address];
}

static void display_shift(struct controller *lcd, bool right) {
    lcd->shift = (lcd->shift + (right ? LINE - 1 : 1)) % LINE;
}

static void data_write(struct controller *lcd, uint8_t byte) {
    *addressed(lcd) = byte;
    address_advance(lcd, lcd->decrements);
    if (lcd->shifts && !lcd->in_cgram)
        display_shift(lcd, lcd->decrements);
}

static void cursor_home(struct controller *lcd, bool clearing) {
    lcd->address = lcd->shift = 0;
    lcd->in_cgram = false;
    if (clearing) {
        memset(lcd->ddram, ' ', sizeof lcd->ddram);
        lcd->decrements = false;
    }
}

static void instruction_run(struct controller *lcd, uint8_t byte) {
    if (byte >= 0x40) {
        lcd->in_cgram = byte < 0x80;
        lcd->address = byte & (lcd->in_cgram ? 0x3F : 0x7F);
    } else if (byte >= 0x20) {
        lcd->four_bits = !(byte & 0x10);
        lcd->two_lines = byte & 0x08;
    } else if (byte >= 0x18) {
        display_shift(lcd, byte & 0x04);
    } else if (byte >= 0x10) {
        address_advance(lcd, !(byte & 0x04));
    } else if (byte >= 0x08) {
        lcd->showing = byte & 0x04;
        lcd->cursor = byte & 0x02;
        lcd->blinking = byte & 0x01;
    } else if (byte >= 0x04) {
        lcd->decrements = !(byte & 0x02);
        lcd->shifts = byte & 0x01;
    } else if (byte) {
        cursor_home(lcd, byte == 0x01);
    }
}

static void work(struct emulator *emulator, usec_t duration) {
    struct board *board = emulator->state;
    board->lcd.busy_until =
        emulator->now + duration * NOMINAL_KILOHERTZ / emulator_quirk(emulator, QUIRK_OSCILLATOR);
}

static bool is_read(const struct emulator *emulator, uint8_t latch) {
    const struct board *board = emulator->state;
    return latch & board->module.pins.rw && !emulator_quirk(emulator, QUIRK_RW);
}

/* E falls. With eight bits, the four data pins that are not connected are pulled up. */
static void strobe(struct emulator *emulator, uint8_t latch) {
    struct board *board = emulator->state;
    struct controller *lcd = &board->lcd;
    uint8_t nibble = latch >> board->module.pins.data_shift & 0xF;
    bool data = latch & board->module.pins.rs, reading = is_read(emulator, latch);
    if (emulator->now < lcd->reset_until)
        return;
    if (emulator->now < lcd->busy_until && (data || !reading)) {
        emulator_lose(emulator, "a nibble came while the controller was busy");
        return;
    }
    uint8_t byte = lcd->four_bits ? lcd->first_nibble << 4 | nibble : nibble << 4 | 0xF;
    lcd->first_nibble = nibble;
    lcd->second_nibble = lcd->four_bits && !lcd->second_nibble;
    if (lcd->second_nibble || (reading && !data))
        return;
    if (reading)
        address_advance(lcd, lcd->decrements);
    else if (data)
        data_write(lcd, byte);
    else
        instruction_run(lcd, byte);
    work(emulator, !data && byte >= 0x01 && byte < 0x04 ? SLOW_TIME : FAST_TIME);
}

static void latch_set(struct emulator *emulator, uint8_t latch) {
    struct board *board = emulator->state;
    const struct hd44780_pins *pins = &board->module.pins;
    uint8_t before = board->latch;
    board->latch = latch;
    if (latch & ~before & pins->enable && (before ^ latch) & (pins->rs | pins->rw))
        emulator_lose(emulator, "RS or R/W changed as E rose");
    if (before & ~latch & pins->enable)
        strobe(emulator, before);
}

/* The LCD can only pull down the pins that the latch leaves high. */
static uint8_t pins_read(struct emulator *emulator) {
    struct board *board = emulator->state;
    struct controller *lcd = &board->lcd;
    const struct hd44780_pins *pins = &board->module.pins;
    if (!(board->latch & pins->enable) || !is_read(emulator, board->latch))
        return board->latch;
    bool busy = emulator->now < MAX(lcd->busy_until, lcd->reset_until);
    uint8_t byte = board->latch & pins->rs ? *addressed(lcd) : busy << 7 | lcd->address;
    uint8_t nibble = lcd->second_nibble ? byte & 0xF : byte >> 4;
    return board->latch & ~((nibble ^ 0xF) << pins->data_shift);
}

static bool bus_begin(struct emulator *emulator, bool reading) {
    struct board *board = emulator->state;
    board->reading = reading;
    return true;
}

static uint8_t bus_clock(struct emulator *emulator, uint8_t byte) {
    const struct board *board = emulator->state;
    if (!board->reading)
        latch_set(emulator, byte);
    return pins_read(emulator);
}

static void bus_end(struct emulator *emulator) {
    (void)emulator;
}

static void look(const struct emulator *emulator, struct glass *glass) {
    const struct board *board = emulator->state;
    const struct hd44780_module *module = &board->module;
    const struct controller *lcd = &board->lcd;
    for (unsigned i = 0; lcd->showing && i < module->columns * module->rows; i++) {
        unsigned row = i / module->columns;
        unsigned offset = (row / 2 * module->columns + i % module->columns + lcd->shift) % LINE;
        if (lcd->two_lines || row % 2 == 0)
            glass->frame.cells[i].glyph =
                charset_read(module->charset, lcd->cgram, lcd->ddram[row % 2 * 0x40 + offset]);
    }
    bool high = board->latch & module->pins.backlight;
    glass->brightness = high != module->pins.lit_when_low ? 100 : 0;
    fields_put_number(&glass->details, "interface_bits", lcd->four_bits ? 4 : 8);
    fields_put_boolean(&glass->details, "cursor", lcd->cursor || lcd->blinking);
    fields_put_number(&glass->details, "shift", lcd->shift);
    fields_put_number(&glass->details, "restarts", board->boots - 1);
}

const struct emulator_model hd44780_emulator = {
    .state_size = sizeof(struct board),
    .quirks = quirks,
    .build = build,
    .power_on = power_on,
    .bus_begin = bus_begin,
    .bus_clock = bus_clock,
    .bus_end = bus_end,
    .look = look,
};
