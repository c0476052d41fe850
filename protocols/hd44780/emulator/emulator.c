/* A port expander and, on its pins, an HD44780 with the timing of the data sheet. */
#include "protocols/hd44780/emulator/emulator.h"

#include <string.h>

#include "protocols/hd44780/emulator/controller.h"
#include "protocols/hd44780/emulator/mcp.h"
#include "protocols/hd44780/options.h"

#define RESET_TIME (40 * MSEC)

enum { FAST_TIME = 37, SLOW_TIME = 1520 };
enum { QUIRK_RW, QUIRK_OSCILLATOR, QUIRK_HALVES, QUIRK_SETUP_TIME };
enum { NOMINAL_KILOHERTZ = 270 };

static const struct param quirks[] = {
    [QUIRK_RW] = OPTIONAL_CHOICE("rw", CHOICES("wired", "grounded"), NULL, "the LCD's R/W pin"),
    [QUIRK_OSCILLATOR] = OPTIONAL_INTEGER("oscillator", 190, 350, "270",
                                          "in kilohertz; it scales every instruction's time"),
    [QUIRK_HALVES] = OPTIONAL_BOOLEAN("halves", NULL, "whether a 16x1 is wired as two lines of 8",
                                      .implied = "as the option says, else `true`"),
    [QUIRK_SETUP_TIME] =
        OPTIONAL_BOOLEAN("setup_time", "true", "whether RS and R/W must be steady before E rises"),
    {0},
};

struct board {
    struct hd44780_module module;
    struct controller lcd;
    uint8_t latch; /* the levels on the LCD's pins */
    struct mcp mcp;
    uint8_t keys; /* those that are down */
    bool reading, has_pointer;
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

static unsigned mcp_ports(const struct board *board) {
    enum hd44780_expander expander = board->module.pins.expander;
    return expander == EXPANDER_MCP23017 ? 2 : expander == EXPANDER_MCP23008;
}

/* A pin that nothing drives leaves E low and the backlight dark. The LCD pulls the others up. */
static uint8_t mcp_lcd_pins(const struct board *board) {
    const struct hd44780_pins *pins = &board->module.pins;
    return hd44780_mcp_pins(&board->mcp, mcp_ports(board) - 1,
                            ~(pins->enable | (pins->lit_when_low ? 0 : pins->backlight)));
}

/* Without its pull-up, a key floats low. */
static uint8_t mcp_plate_pins(const struct board *board) {
    uint8_t high = board->mcp.registers[0][GPPU] & ~board->keys;
    return hd44780_mcp_pins(&board->mcp, 0, high | PLATE_RED | PLATE_GREEN);
}

/* The first time, it has been running since long before the host came. */
static void power_on(struct emulator *emulator) {
    struct board *board = emulator->state;
    hd44780_mcp_reset(&board->mcp, mcp_ports(board));
    board->latch = mcp_ports(board) ? mcp_lcd_pins(board) : 0xFF;
    board->lcd =
        (struct controller){.reset_until = board->boots++ ? emulator->now + RESET_TIME : 0};
    memset(board->lcd.ddram, ' ', sizeof board->lcd.ddram);
    memset(board->lcd.cgram, 0x15, sizeof board->lcd.cgram);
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

static uint8_t data_pins(const struct hd44780_pins *pins, uint8_t latch) {
    uint8_t nibble = 0;
    for (unsigned bit = 0; bit < 4; bit++)
        nibble |= (latch >> (pins->data_shift + (pins->data_reversed ? 3 - bit : bit)) & 1) << bit;
    return nibble;
}

/* E falls. With eight bits, the four data pins that are not connected are pulled up. */
static void strobe(struct emulator *emulator, uint8_t latch) {
    struct board *board = emulator->state;
    struct controller *lcd = &board->lcd;
    uint8_t nibble = data_pins(&board->module.pins, latch);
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
        hd44780_controller_advance(lcd, lcd->decrements);
    else if (data)
        hd44780_controller_write(lcd, byte);
    else
        hd44780_controller_run(lcd, byte);
    work(emulator, !data && byte >= 0x01 && byte < 0x04 ? SLOW_TIME : FAST_TIME);
}

static void latch_set(struct emulator *emulator, uint8_t latch) {
    struct board *board = emulator->state;
    const struct hd44780_pins *pins = &board->module.pins;
    uint8_t before = board->latch;
    board->latch = latch;
    if (latch & ~before & pins->enable && (before ^ latch) & (pins->rs | pins->rw) &&
        emulator_quirk(emulator, QUIRK_SETUP_TIME))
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
    uint8_t byte =
        board->latch & pins->rs ? *hd44780_controller_addressed(lcd) : busy << 7 | lcd->address;
    uint8_t nibble = lcd->second_nibble ? byte & 0xF : byte >> 4;
    return board->latch & ~((nibble ^ 0xF) << pins->data_shift);
}

static bool bus_begin(struct emulator *emulator, bool reading) {
    struct board *board = emulator->state;
    board->reading = reading;
    board->has_pointer = false;
    return true;
}

static uint8_t mcp_clock(struct emulator *emulator, uint8_t byte) {
    struct board *board = emulator->state;
    uint8_t pins[] = {mcp_ports(board) == 2 ? mcp_plate_pins(board) : board->latch, board->latch};
    if (board->reading)
        return hd44780_mcp_read(&board->mcp, pins);
    if (!board->has_pointer)
        board->mcp.pointer = byte;
    else if (!hd44780_mcp_write(&board->mcp, byte))
        emulator_lose(emulator, "a byte went to a register that the expander does not have");
    board->has_pointer = true;
    latch_set(emulator, mcp_lcd_pins(board));
    return 0xFF;
}

static uint8_t bus_clock(struct emulator *emulator, uint8_t byte) {
    const struct board *board = emulator->state;
    if (mcp_ports(board))
        return mcp_clock(emulator, byte);
    if (!board->reading)
        latch_set(emulator, byte);
    return pins_read(emulator);
}

static void bus_end(struct emulator *emulator) {
    (void)emulator;
}

static void set_key(struct emulator *emulator, unsigned key, bool down) {
    struct board *board = emulator->state;
    board->keys = (board->keys & ~(1U << key)) | (unsigned)down << key;
}

static void light_look(const struct board *board, struct glass *glass) {
    const struct hd44780_pins *pins = &board->module.pins;
    bool lit = !(board->latch & pins->backlight) == pins->lit_when_low;
    if (pins->expander == EXPANDER_MCP23017) {
        uint8_t low = ~mcp_plate_pins(board);
        uint8_t color[] = {low & PLATE_RED ? 255 : 0, low & PLATE_GREEN ? 255 : 0, lit ? 255 : 0};
        fields_put_bytes(&glass->details, "color", color, sizeof color);
        lit |= low & (PLATE_RED | PLATE_GREEN);
    }
    glass->brightness = lit ? 100 : 0;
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
    light_look(board, glass);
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
    .set_key = set_key,
};
