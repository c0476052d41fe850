#include "protocols/max7219/emulator/emulator.h"

#include <assert.h>
#include <string.h>

#include "protocols/core/fonts/seven_segment.h"
#include "protocols/max7219/line_map.h"

enum { QUIRK_WAKES, QUIRK_SHARED_BUS };
enum { WAKES_DARK, WAKES_LIT };

static const struct param quirks[] = {
    [QUIRK_WAKES] = OPTIONAL_CHOICE("wakes", CHOICES("dark", "lit"), "dark",
                                    "as the data sheet says, or in test mode with junk in every "
                                    "register, as after noise on the lines"),
    [QUIRK_SHARED_BUS] = OPTIONAL_BOOLEAN(
        "shared_bus", "false", "other devices' bytes shift through the chain between messages"),
    {0},
};

enum { FIRST_DIGIT = 1, DECODE = 9, DUTY, SCAN, RUNNING, TEST = 15, ADDRESSES };
enum { SAFE_SCAN = 3 };

struct chain {
    struct max7219_line_map map;
    uint8_t shifted[2 * MAX_CHIPS]; /* the byte that came last is first */
    size_t clocked;                 /* bytes since the chip select fell */
    uint8_t chips[MAX_CHIPS][ADDRESSES];
    unsigned boots;
};

static void build(struct emulator *emulator) {
    struct chain *chain = emulator->state;
    struct problem problem;
    if (!max7219_line_map_parse(&chain->map, emulator->setup->options, &problem))
        assert(!"a setup that was not checked");
}

static void power_on(struct emulator *emulator) {
    struct chain *chain = emulator->state;
    chain->boots++;
    memset(chain->shifted, 0, sizeof chain->shifted);
    for (unsigned i = 0; i < chain->map.chip_count; i++) {
        uint8_t *chip = chain->chips[i];
        emulator_fill_with_junk(emulator, chip, ADDRESSES);
        if (emulator_quirk(emulator, QUIRK_WAKES) == WAKES_DARK)
            memset(&chip[DECODE], 0, ADDRESSES - DECODE);
        else
            chip[TEST] = 1;
    }
}

static bool bus_begin(struct emulator *emulator, bool reading) {
    struct chain *chain = emulator->state;
    (void)reading;
    chain->clocked = 0;
    if (emulator_quirk(emulator, QUIRK_SHARED_BUS))
        emulator_fill_with_junk(emulator, chain->shifted, sizeof chain->shifted);
    return true;
}

/* The last chip's output is not wired back. */
static uint8_t bus_clock(struct emulator *emulator, uint8_t byte) {
    struct chain *chain = emulator->state;
    memmove(chain->shifted + 1, chain->shifted, sizeof chain->shifted - 1);
    chain->shifted[0] = byte;
    chain->clocked++;
    return 0;
}

/* Each chip latches what it holds, however that came there. */
static void bus_end(struct emulator *emulator) {
    struct chain *chain = emulator->state;
    if (chain->clocked > 0 && chain->clocked != (size_t)2 * chain->map.chip_count)
        emulator_lose(emulator, "a message had not exactly one word for each chip");
    for (size_t i = 0; i < chain->map.chip_count; i++) {
        unsigned address = chain->shifted[2 * i + 1] % ADDRESSES;
        uint8_t *chip = chain->chips[i], data = chain->shifted[2 * i];
        chip[address] = data;
        if (chain->clocked > 0 && address == RUNNING && data & 1 && chip[SCAN] % 8 < SAFE_SCAN)
            emulator_lose(emulator, "a chip was lit with so few digits that they are overloaded");
    }
}

static uint8_t digit_lit(const uint8_t *chip, unsigned digit) {
    static const char font[] = "0123456789-EHLP ";
    uint8_t data = chip[FIRST_DIGIT + digit];
    if (chip[TEST] & 1)
        return UINT8_MAX;
    if (!(chip[RUNNING] & 1) || digit > chip[SCAN] % 8U)
        return 0;
    if (chip[DECODE] >> digit & 1)
        return (data & SEGMENT_POINT) | seven_segment_pattern(font[data % 16]);
    return data;
}

static unsigned chip_percent(const uint8_t *chip) {
    if (chip[TEST] & 1)
        return 100;
    return chip[RUNNING] & 1 ? (2 * (chip[DUTY] % 16) + 1) * 100 / 31 : 0;
}

static void line_look(const struct chain *chain, const struct line *line, struct cell *cells) {
    for (unsigned column = 0; column < line->columns; column++) {
        uint8_t lit = 0;
        for (unsigned bit = 0; bit < 8; bit++) {
            struct max7219_led led = max7219_led_of(&chain->map, line, column, bit);
            lit |= (digit_lit(chain->chips[led.chip], led.digit) & led.mask ? 1 : 0) << bit;
        }
        if (line->kind == LINE_MATRIX)
            cells[column] = (struct cell){.pattern = lit, .glyph = lit ? 0 : ' '};
        else
            cells[column] = (struct cell){lit & ~SEGMENT_POINT, seven_segment_glyph(lit),
                                          .point = lit & SEGMENT_POINT};
    }
    if (line->kind == LINE_MATRIX)
        glass_read_matrix(cells, line->columns);
}

/* Chips that differ in brightness read as the one that differs from the first. */
static void look(const struct emulator *emulator, struct glass *glass) {
    const struct chain *chain = emulator->state;
    const struct max7219_line_map *map = &chain->map;
    uint8_t digits[MAX_CELLS], percents[MAX_CHIPS];
    for (const struct line *line = map->lines; line < map->lines + map->line_count; line++)
        line_look(chain, line, glass->frame.cells + line->first);
    for (size_t i = 0; i < map->chip_count; i++) {
        memcpy(digits + i * CHIP_DIGITS, &chain->chips[i][FIRST_DIGIT], CHIP_DIGITS);
        percents[i] = chip_percent(chain->chips[i]);
        if (i == 0 || percents[i] != percents[0])
            glass->brightness = percents[i];
    }
    fields_put_bytes(&glass->details, "digits", digits, (size_t)map->chip_count * CHIP_DIGITS);
    fields_put_number(&glass->details, "restarts", chain->boots - 1);
}

const struct emulator_model max7219_emulator = {
    .state_size = sizeof(struct chain),
    .quirks = quirks,
    .build = build,
    .power_on = power_on,
    .bus_begin = bus_begin,
    .bus_clock = bus_clock,
    .bus_end = bus_end,
    .look = look,
};
