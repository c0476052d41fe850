#include "protocols/superlcd/emulator_screen.h"

#include <string.h>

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
    unsigned row = location >= screen->line2_address;
    unsigned column = location - row * screen->line2_address;
    if (row >= screen->rows || column >= screen->columns)
        return false;
    screen->cursor = row * screen->columns + column;
    return true;
}

uint16_t superlcd_screen_glyph(const struct superlcd_screen *screen, unsigned row,
                               unsigned column) {
    uint8_t character = screen->text[row * screen->columns + column];
    if (character < ' ' || character == '\\')
        return u'\uFFFD';
    return character == '~' ? u'→' : character;
}
