/* From the RAM through the chip's pins to the glass, which is mounted as `rotation` says. */
#include <string.h>

#include "protocols/oled/emulator/state.h"

enum { WIRING_ALTERNATES = 0x10, WIRING_SWAPS_SIDES = 0x20, UNDRIVEN = 0xFF };

/* Pins 0 to 31 are on one side of the chip. */
static unsigned row_pin(unsigned common, uint8_t wiring) {
    unsigned pin = wiring & WIRING_ALTERNATES ? common / 2 + common % 2 * (ROWS / 2) : common;
    return wiring & WIRING_SWAPS_SIDES ? pin ^ (ROWS / 2) : pin;
}

/* Which row of the RAM each pin shows. */
static void rows_scan(const struct registers *is, uint8_t rows[ROWS]) {
    memset(rows, UNDRIVEN, ROWS);
    for (unsigned step = 0; step < is->rows; step++)
        rows[row_pin(is->rows_mirrored ? is->rows - 1 - step : step, is->row_wiring)] =
            (step + is->start_line + is->row_offset) % ROWS;
}

/* Modules have the chip at the bottom, so its pins count from the right and from below. */
static bool dot_is_lit(const struct oled_chip *chip, const uint8_t rows[ROWS], int x, int y) {
    const struct registers *is = &chip->registers;
    const struct oled_module *module = &chip->module;
    unsigned last = chip_columns(chip) - 1, column = last - (module->first_column + x);
    unsigned row =
        rows[row_pin(module->height - 1 - y, module->rows_alternate ? WIRING_ALTERNATES : 0)];
    if (row == UNDRIVEN || column > last)
        return false;
    if (chip->chip == CHIP_SH1106 && is->columns_mirrored)
        column = last - column;
    return is->all_lit || (chip->ram[row / 8][column] >> row % 8 & 1) != is->inverse;
}

/* The reader undoes each quarter turn of the picture. */
static void dot_show(const struct oled_module *module, struct bitmap *dots, int x, int y) {
    int sides[] = {(int)module->width, (int)module->height};
    for (unsigned turn = 0; turn < module->turns; turn++) {
        int from_right = sides[turn % 2] - 1 - x;
        x = y;
        y = from_right;
    }
    bitmap_set(dots, x, y, true);
}

void oled_chip_look(const struct emulator *emulator, struct glass *glass) {
    const struct oled_chip *chip = emulator->state;
    const struct registers *is = &chip->registers;
    uint8_t rows[ROWS];
    fields_put_boolean(&glass->details, "on", is->on);
    fields_put_boolean(&glass->details, "scrolling", is->scrolling);
    fields_put_number(&glass->details, "unknown_commands", chip->unknown_commands);
    if (!is->on || !is->supplied || emulator->now < is->lit_at)
        return;
    glass->brightness = MAX((is->level * 100 + UINT8_MAX / 2) / UINT8_MAX, 1);
    rows_scan(is, rows);
    for (int y = 0; y < (int)chip->module.height; y++)
        for (int x = 0; x < (int)chip->module.width; x++)
            if (dot_is_lit(chip, rows, x, y))
                dot_show(&chip->module, &glass->dots, x, y);
}
