/* The LEDs that each board has on the chip's commons and rows. */
#include "protocols/core/fonts/fourteen_segment.h"
#include "protocols/core/fonts/seven_segment.h"
#include "protocols/ht16k33/emulator/state.h"

static unsigned common_lit(const struct backpack *backpack, size_t common) {
    unsigned rows = backpack->ram[2 * common] | backpack->ram[2 * common + 1] << 8;
    return backpack->chip.row_15_interrupts ? rows & 0x7FFF : rows;
}

static void digits_look(const struct backpack *backpack, struct glass *glass) {
    static const unsigned commons[] = {0, 1, 3, 4};
    struct cell *cells = glass->frame.cells;
    for (size_t i = 0; i < COUNT_OF(commons); i++) {
        unsigned rows = common_lit(backpack, commons[i]);
        for (unsigned segment = 0; segment < 7; segment++)
            cells[i].pattern |= rows >> segment & 1 ? SEGMENT_A >> segment : 0;
        cells[i].glyph = seven_segment_glyph(cells[i].pattern);
        cells[i].point = rows & 0x80 && !backpack->board.large;
    }
    cells[1].colon = common_lit(backpack, 2) & 0x02;
    if (backpack->board.large)
        glass->switches[SWITCH_SYMBOLS] = common_lit(backpack, 2) >> 2 & 7;
}

static void letters_look(const struct backpack *backpack, struct cell *cells) {
    for (size_t i = 0; i < 4; i++) {
        unsigned rows = common_lit(backpack, i), pattern = rows & 0x3FFF;
        cells[i] = (struct cell){pattern, fourteen_segment_glyph(pattern), .point = rows & 0x4000};
    }
}

/* A reader has turned the board back by as much as the picture is turned. */
static void matrix_look(const struct backpack *backpack, struct cell *cells, unsigned columns) {
    for (unsigned dot = 0; dot < 8 * columns; dot++) {
        unsigned common = dot / columns, row = dot % columns;
        unsigned x = columns == 8 ? (row + 1) % 8 : row, y = common, width = columns;
        for (unsigned turn = 0; turn < backpack->board.turns; turn++) {
            unsigned from_right = width - 1 - x;
            x = y;
            y = from_right;
            width = 8 + columns - width;
        }
        cells[x].pattern |= (common_lit(backpack, common) >> row & 1) << y;
    }
    glass_read_matrix(cells, columns);
}

/* A display that is switched off is the picture at a brightness of 0. */
void ht16k33_glass_look(const struct emulator *emulator, struct glass *glass) {
    const struct backpack *backpack = emulator->state;
    const struct chip *chip = &backpack->chip;
    fields_put_bytes(&glass->details, "ram", backpack->ram, sizeof backpack->ram);
    fields_put_number(&glass->details, "blink", chip->blink ? 4.0 / (1 << chip->blink) : 0);
    fields_put_number(&glass->details, "junk_flashes", backpack->flashes);
    fields_put_number(&glass->details, "restarts", backpack->boots - 1);
    if (!chip->running)
        return;
    glass->brightness = chip->on ? (chip->duty + 1) * 100 / 16 : 0;
    glass->frame.blink = chip->blink;
    if (backpack->board.kind == BOARD_7SEG)
        digits_look(backpack, glass);
    else if (backpack->board.kind == BOARD_14SEG)
        letters_look(backpack, glass->frame.cells);
    else
        matrix_look(backpack, glass->frame.cells, emulator->capabilities.lines[0].columns);
}
