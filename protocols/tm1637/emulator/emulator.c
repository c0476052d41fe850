#include "protocols/tm1637/emulator/emulator.h"

#include <assert.h>

#include "protocols/core/fonts/seven_segment.h"
#include "protocols/tm1637/options.h"

enum { QUIRK_WAKES };
enum { WAKES_DARK, WAKES_LIT };

static const struct param quirks[] = {
    [QUIRK_WAKES] = OPTIONAL_CHOICE("wakes", CHOICES("dark", "lit"), "dark",
                                    "whether the junk in its memory shows at power-on"),
    {0},
};

enum { KIND_NONE, KIND_DATA, KIND_CONTROL, KIND_ADDRESS }; /* a command's two highest bits */
enum { DATA_READS = 0x02, DATA_FIXED = 0x04, DATA_TEST = 0x08, CONTROL_ON = 0x08 };

struct chip {
    struct tm1637_board board;
    uint8_t ram[TM1637_DIGITS];
    uint8_t mode;    /* the last data command; 0 before the first */
    uint8_t control; /* the last control command */
    uint8_t command; /* of this transfer */
    unsigned count;  /* of its bytes so far */
    unsigned address, boots;
};

static void build(struct emulator *emulator) {
    struct chip *chip = emulator->state;
    struct problem problem;
    if (!tm1637_options_read(emulator->setup->options, &chip->board, &problem))
        assert(!"a setup that was not checked");
}

static void power_on(struct emulator *emulator) {
    struct chip *chip = emulator->state;
    *chip = (struct chip){chip->board, .boots = chip->boots + 1};
    emulator_fill_with_junk(emulator, chip->ram, sizeof chip->ram);
    if (emulator_quirk(emulator, QUIRK_WAKES) == WAKES_LIT)
        chip->control = CONTROL_ON;
}

static bool bus_begin(struct emulator *emulator, bool reading) {
    (void)reading;
    ((struct chip *)emulator->state)->count = 0;
    return true;
}

static void take_command(struct emulator *emulator, uint8_t command) {
    struct chip *chip = emulator->state;
    chip->command = command;
    switch (command >> 6) {
    case KIND_DATA:
        chip->mode = command;
        break;
    case KIND_CONTROL:
        chip->control = command;
        break;
    case KIND_ADDRESS:
        chip->address = command & 0x0F;
        break;
    default:
        emulator_lose(emulator, "it is no command");
    }
}

static void take_data(struct emulator *emulator, uint8_t byte) {
    struct chip *chip = emulator->state;
    if (chip->command >> 6 != KIND_ADDRESS)
        emulator_lose(emulator, "a command had no start and stop of its own");
    else if (!chip->mode || chip->mode & (DATA_READS | DATA_TEST))
        emulator_lose(emulator, "digits came without a data command for writing");
    else if (chip->address >= TM1637_DIGITS)
        emulator_lose(emulator, "there is no such address");
    else
        chip->ram[chip->address] = byte;
    chip->address += !(chip->mode & DATA_FIXED);
}

/* No key is wired. */
static uint8_t bus_clock(struct emulator *emulator, uint8_t byte) {
    struct chip *chip = emulator->state;
    if (chip->count++ == 0)
        take_command(emulator, byte);
    else if (chip->command >> 6 != KIND_DATA || !(chip->command & DATA_READS))
        take_data(emulator, byte);
    return UINT8_MAX;
}

static void bus_end(struct emulator *emulator) {
    (void)emulator;
}

/* The eight steps of brightness are far from even, so `duty` tells the true one. */
static void look(const struct emulator *emulator, struct glass *glass) {
    static const uint8_t sixteenths[] = {1, 2, 4, 10, 11, 12, 13, 14};
    const struct chip *chip = emulator->state;
    unsigned step = chip->control % COUNT_OF(sixteenths);
    bool on = chip->control & CONTROL_ON;
    fields_put_bytes(&glass->details, "ram", chip->ram, sizeof chip->ram);
    fields_put_number(&glass->details, "duty", on ? sixteenths[step] / 16.0 : 0);
    fields_put_number(&glass->details, "restarts", chip->boots - 1);
    glass->brightness = on ? (step + 1) * 100 / COUNT_OF(sixteenths) : 0;
    for (unsigned i = 0; on && i < chip->board.columns; i++) {
        struct cell *cell = &glass->frame.cells[i];
        uint8_t byte = chip->ram[chip->board.addresses[i]];
        for (unsigned segment = 0; segment < 7; segment++)
            cell->pattern |= byte >> segment & 1 ? SEGMENT_A >> segment : 0;
        cell->glyph = seven_segment_glyph(cell->pattern);
        cell->point = byte >> 7 && !chip->board.colon;
        cell->colon = byte >> 7 && chip->board.colon && i == TM1637_COLON_AFTER;
    }
}

const struct emulator_model tm1637_emulator = {
    .state_size = sizeof(struct chip),
    .quirks = quirks,
    .build = build,
    .power_on = power_on,
    .bus_begin = bus_begin,
    .bus_clock = bus_clock,
    .bus_end = bus_end,
    .look = look,
};
