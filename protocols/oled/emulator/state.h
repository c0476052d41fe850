/* What the parts of the emulated OLED share. */
#pragma once

#include "protocols/oled/emulator/emulator.h"
#include "protocols/oled/options.h"

enum chip { CHIP_SSD1306, CHIP_SSD1315, CHIP_SSD1309, CHIP_SH1106 };
enum address_mode { MODE_HORIZONTAL, MODE_VERTICAL, MODE_PAGE };

enum { PAGES = 8, ROWS = 64, LONGEST_COMMAND = 7 };

struct span {
    uint8_t first, last;
};

/* All that a reset sets. */
struct registers {
    uint8_t command[LONGEST_COMMAND]; /* one whose arguments have yet to come */
    size_t command_length;

    uint8_t page, column;
    enum address_mode mode;
    struct span pages, columns;
    bool modifying; /* SH1106: until EE, which returns to this column */
    uint8_t modified_column;

    bool on, supplied, locked, scrolling;
    usec_t lit_at;
    bool all_lit, inverse, columns_mirrored, rows_mirrored;
    uint8_t level, rows, start_line, row_offset, row_wiring;
};

enum i2c_phase { AWAITS_CONTROL, TAKES_ONE, TAKES_ALL };

struct oled_chip {
    enum chip chip;
    struct oled_module module;
    struct registers registers;
    /* An SSD's is in the order of its column pins, so mirroring affects only later writes. */
    uint8_t ram[PAGES][SH1106_COLUMNS];
    uint32_t junk;
    unsigned unknown_commands;

    bool awaits_reset;
    usec_t reset_at;
    enum i2c_phase phase;
    bool reading, selects_data, dummy_read;
};

static inline unsigned chip_columns(const struct oled_chip *chip) {
    return chip->chip == CHIP_SH1106 ? SH1106_COLUMNS : SSD1306_COLUMNS;
}

void oled_chip_reset(struct oled_chip *chip);
void oled_chip_take_command(struct emulator *emulator, uint8_t byte);
void oled_chip_take_data(struct emulator *emulator, uint8_t byte);
/* SH1106 only. */
uint8_t oled_chip_give_data(struct oled_chip *chip);

void oled_chip_look(const struct emulator *emulator, struct glass *glass);
