/* The emulated module's screen: text that scrolls, or graphs. */
#include <string.h>

#include "protocols/superlcd/emulator/state.h"

const uint8_t superlcd_mode_graphs[MODES][2] = {{0, 0}, {1, 1}, {2, 1}, {1, 2},
                                                {2, 2}, {0, 1}, {0, 2}};

void superlcd_board_mode_enter(struct board *board, struct mode mode) {
    board->mode = mode;
    board->screen.rows =
        !superlcd_mode_graphs[mode.number][0] + !superlcd_mode_graphs[mode.number][1];
}

static unsigned screen_size(const struct superlcd_screen *screen) {
    return screen->columns * screen->rows;
}

/* Two lines move up; a single one moves left. */
static void screen_scroll(struct superlcd_screen *screen) {
    unsigned distance = screen->rows > 1 ? screen->columns : 1;
    screen->cursor = screen_size(screen) - distance;
    memmove(screen->text, screen->text + distance, screen->cursor);
    memset(screen->text + screen->cursor, ' ', distance);
}

void superlcd_screen_clear(struct superlcd_screen *screen) {
    memset(screen->text, ' ', sizeof screen->text);
    screen->cursor = 0;
}

void superlcd_screen_print(struct superlcd_screen *screen, uint8_t character) {
    if (screen->cursor >= screen_size(screen))
        screen_scroll(screen);
    screen->text[screen->cursor++] = character;
    if (screen->cursor == screen_size(screen) && screen->scrolls_at_once)
        screen_scroll(screen);
}

bool superlcd_screen_locate(struct superlcd_screen *screen, unsigned location) {
    unsigned row = location >= screen->line_addresses[1];
    unsigned column = location - screen->line_addresses[row];
    if (row >= screen->rows || column >= screen->columns)
        return false;
    screen->cursor = row * screen->columns + column;
    return true;
}

static uint16_t screen_glyph(const struct superlcd_screen *screen, unsigned row, unsigned column) {
    uint8_t character = screen->text[row * screen->columns + column];
    if (character < ' ' || character == '\\')
        return u'\uFFFD';
    return character == '~' ? u'→' : character;
}

static void lines_look(const struct emulator *emulator, struct frame *frame) {
    const struct board *board = emulator->state;
    const uint8_t *counts = superlcd_mode_graphs[board->mode.number];
    for (unsigned row = 0; row < 2; row++) {
        const struct line *line = &emulator->capabilities.lines[row];
        frame->graphs[row].count = counts[row];
        memcpy(frame->graphs[row].values, board->mode.graphs[row * counts[0]], 2U * counts[row]);
        for (unsigned column = 0; column < line->columns && counts[row] == 0; column++)
            frame->cells[line->first + column].glyph = screen_glyph(&board->screen, row, column);
    }
}

void superlcd_board_look(const struct emulator *emulator, struct glass *glass) {
    const struct board *board = emulator->state;
    lines_look(emulator, &glass->frame);
    glass->brightness = board->backlight ? 100 : 0;

    const struct switch_names *outputs = &emulator->capabilities.switches[SWITCH_OUTPUTS];
    unsigned driven_high = board->latch & ~board->inputs;
    for (unsigned i = 0; i < outputs->count; i++)
        glass->switches[SWITCH_OUTPUTS] |= (driven_high >> (outputs->names[i][0] - '0') & 1) << i;

    fields_put_number(&glass->details, "mode", board->mode.number);
    fields_put_number(&glass->details, "stored_mode", board->stored_mode.number);
    fields_put_number(&glass->details, "peak_meter", board->peak_meter);
    fields_put_number(&glass->details, "inputs", board->inputs);
    fields_put_number(&glass->details, "pins", pins_read(board));
}
