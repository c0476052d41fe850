/* The commands and the RAM of the four chips. */
#include "protocols/oled/emulator/state.h"

#define LIGHT_UP_TIME (100 * MSEC)

enum { PUMPED = 1 << CHIP_SSD1306 | 1 << CHIP_SSD1315, SSD = PUMPED | 1 << CHIP_SSD1309 };
enum { SH = 1 << CHIP_SH1106, ALL = SSD | SH };

/* A chip ignores any other byte, and so takes its arguments for commands. */
static const struct command {
    uint8_t first, last, chips, arguments;
} commands[] = {
    {0x00, 0x1F, ALL, 0}, {0x20, 0x20, SSD, 1},    {0x21, 0x22, SSD, 2},
    {0x26, 0x27, SSD, 6}, {0x29, 0x2A, SSD, 5},    {0x2E, 0x2F, SSD, 0},
    {0x30, 0x33, SH, 0},  {0x40, 0x7F, ALL, 0},    {0x81, 0x81, ALL, 1},
    {0xA0, 0xA1, ALL, 0}, {0x8D, 0x8D, PUMPED, 1}, {0xA3, 0xA3, SSD, 2},
    {0xA4, 0xA7, ALL, 0}, {0xA8, 0xA8, ALL, 1},    {0xAD, 0xAD, SH, 1},
    {0xAE, 0xB7, ALL, 0}, {0xC0, 0xCF, ALL, 0},    {0xD3, 0xD3, ALL, 1},
    {0xD5, 0xD5, ALL, 1}, {0xD9, 0xDB, ALL, 1},    {0xE0, 0xE0, SH, 0},
    {0xE3, 0xE3, ALL, 0}, {0xEE, 0xEE, SH, 0},     {0xFD, 0xFD, 1 << CHIP_SSD1309, 1},
};

static const struct command *command_find(const struct oled_chip *chip, uint8_t code) {
    for (const struct command *at = commands; at < commands + COUNT_OF(commands); at++)
        if (code >= at->first && code <= at->last && at->chips >> chip->chip & 1)
            return at;
    return NULL;
}

void oled_chip_reset(struct oled_chip *chip) {
    chip->registers = (struct registers){
        .mode = MODE_PAGE,
        .pages = {0, PAGES - 1},
        .columns = {0, SSD1306_COLUMNS - 1},
        .supplied = !(PUMPED >> chip->chip & 1),
        .level = chip->chip == CHIP_SH1106 ? 0x80 : 0x7F,
        .rows = ROWS,
        .row_wiring = 0x12,
    };
}

static void pointer_move(struct registers *is, uint8_t code) {
    if (is->mode != MODE_PAGE)
        return;
    if (code >= 0xB0)
        is->page = code % PAGES;
    else if (code >= 0x10)
        is->column = (is->column & 0x0F) | (code & 0x0F) << 4;
    else
        is->column = (is->column & 0xF0) | code;
}

static void window_set(struct registers *is, const uint8_t *command) {
    if (is->mode == MODE_PAGE)
        return;
    if (command[0] == 0x21) {
        is->columns = (struct span){command[1] % SSD1306_COLUMNS, command[2] % SSD1306_COLUMNS};
        is->column = is->columns.first;
    } else {
        is->pages = (struct span){command[1] % PAGES, command[2] % PAGES};
        is->page = is->pages.first;
    }
}

/* Scrolling moves the RAM itself, by however far it got. */
static void scroll_set(struct oled_chip *chip, bool scrolling) {
    for (unsigned page = 0; chip->registers.scrolling && page < PAGES; page++)
        for (unsigned column = 0; column + 1 < SSD1306_COLUMNS; column++)
            chip->ram[page][column] = chip->ram[page][column + 1];
    chip->registers.scrolling = scrolling;
}

static void display_switch(struct emulator *emulator, struct registers *is, bool on) {
    if (on && !is->on)
        emulator->wake_at = is->lit_at = emulator->now + LIGHT_UP_TIME;
    is->on = on;
}

static void modifying_set(struct registers *is, bool modifying) {
    if (modifying)
        is->modified_column = is->column;
    else if (is->modifying)
        is->column = is->modified_column;
    is->modifying = modifying;
}

static void run_plain(struct emulator *emulator, struct oled_chip *chip, uint8_t code) {
    struct registers *is = &chip->registers;
    uint8_t pair = code & ~1;
    if (code < 0x20 || (code & 0xF8) == 0xB0)
        pointer_move(is, code);
    else if ((code & 0xC0) == 0x40)
        is->start_line = code % ROWS;
    else if ((code & 0xF0) == 0xC0)
        is->rows_mirrored = code & 0x08;
    else if (pair == 0x2E)
        scroll_set(chip, code & 1);
    else if (pair == 0xA0)
        is->columns_mirrored = code & 1;
    else if (pair == 0xA4)
        is->all_lit = code & 1;
    else if (pair == 0xA6)
        is->inverse = code & 1;
    else if (pair == 0xAE)
        display_switch(emulator, is, code & 1);
    else if (code == 0xE0 || code == 0xEE)
        modifying_set(is, code == 0xE0);
}

/* The clock, the voltages and the details of scrolling change nothing that is emulated. */
static void run_with_arguments(struct oled_chip *chip, const uint8_t *command) {
    struct registers *is = &chip->registers;
    uint8_t code = command[0], value = command[1];
    if (code == 0x20 && value % 4 <= MODE_PAGE)
        is->mode = value % 4;
    else if (code == 0x21 || code == 0x22)
        window_set(is, command);
    else if (code == 0x81)
        is->level = value;
    else if (code == 0x8D || code == 0xAD)
        is->supplied = value & (code == 0x8D ? 0x04 : 0x01);
    else if (code == 0xA8 && (chip->chip == CHIP_SH1106 || value % ROWS >= 0x0F))
        is->rows = value % ROWS + 1;
    else if (code == 0xD3)
        is->row_offset = value % ROWS;
    else if (code == 0xDA)
        is->row_wiring = value;
    else if (code == 0xFD)
        is->locked = value & 0x04;
}

void oled_chip_take_command(struct emulator *emulator, uint8_t byte) {
    struct oled_chip *chip = emulator->state;
    struct registers *is = &chip->registers;
    if (is->locked && is->command_length == 0 && byte != 0xFD)
        return;
    is->command[is->command_length++] = byte;
    const struct command *command = command_find(chip, is->command[0]);
    if (command && is->command_length <= command->arguments)
        return;
    is->command_length = 0;
    if (!command)
        chip->unknown_commands++;
    else if (command->arguments)
        run_with_arguments(chip, is->command);
    else
        run_plain(emulator, chip, byte);
}

/* True when it wraps. */
static bool span_step(struct span span, uint8_t *at, unsigned size) {
    bool wraps = *at == span.last;
    *at = wraps ? span.first : (*at + 1) % size;
    return wraps;
}

static void pointer_step(struct oled_chip *chip) {
    struct registers *is = &chip->registers;
    if (chip->chip == CHIP_SH1106)
        is->column += is->column < SH1106_COLUMNS - 1;
    else if (is->mode == MODE_PAGE)
        is->column = (is->column + 1) % SSD1306_COLUMNS;
    else if (is->mode == MODE_HORIZONTAL && span_step(is->columns, &is->column, SSD1306_COLUMNS))
        span_step(is->pages, &is->page, PAGES);
    else if (is->mode == MODE_VERTICAL && span_step(is->pages, &is->page, PAGES))
        span_step(is->columns, &is->column, SSD1306_COLUMNS);
}

void oled_chip_take_data(struct emulator *emulator, uint8_t byte) {
    struct oled_chip *chip = emulator->state;
    const struct registers *is = &chip->registers;
    unsigned column = is->column;
    if (is->locked || is->scrolling) {
        emulator_lose(emulator, "data came while the chip was locked or scrolling");
        return;
    }
    if (chip->chip != CHIP_SH1106)
        column = (is->columns_mirrored ? ~column : column) % SSD1306_COLUMNS;
    if (column < SH1106_COLUMNS && chip->ram[is->page][column] != byte) {
        chip->ram[is->page][column] = byte;
        emulator->dots_changed_at = emulator->now;
    }
    pointer_step(chip);
}

uint8_t oled_chip_give_data(struct oled_chip *chip) {
    const struct registers *is = &chip->registers;
    uint8_t byte = chip->ram[is->page][MIN(is->column, SH1106_COLUMNS - 1)];
    if (!is->modifying)
        pointer_step(chip);
    return byte;
}
