/* A Matrix Orbital module as its manuals describe it, or the Adafruit backpack's firmware. */
#include "protocols/matrixorbital/emulator.h"

#include <stdio.h>
#include <string.h>

#include "protocols/matrixorbital/options.h"

#define BOOT_TIME (100 * MSEC)
#define ADAFRUIT_BOOT_TIME (1250 * MSEC)

enum { QUIRK_OUTPUT_ON, QUIRK_VFD_BRIGHTEST, QUIRK_MODULE_TYPE };

static const struct param quirks[] = {
    [QUIRK_OUTPUT_ON] =
        OPTIONAL_CHOICE("output_on", CHOICES("w", "v"), NULL, "the command's letter"),
    [QUIRK_VFD_BRIGHTEST] = OPTIONAL_CHOICE("vfd_brightest", CHOICES("0", "3"), NULL, "the level"),
    [QUIRK_MODULE_TYPE] = OPTIONAL_INTEGER("module_type", 0, 255, "9", "what it says it is"),
    {0},
};

enum { SCREEN = 160, BANKS = 5, FONT = CHARSET_SLOTS * CHARSET_ROWS, KEY_BUFFER = 10 };
enum { ONE_SCREEN = -1, ONE_OUTPUT = -2, NO_COMMAND = -3 };

/* What can be made the state after power-on. */
struct defaults {
    bool lit, wraps, scrolls, sends_keys, sends_releases;
    uint8_t brightness, contrast, outputs;
    uint8_t screen[SCREEN];
};

struct board {
    struct matrixorbital_module module;
    struct defaults saved, live;
    uint8_t banks[BANKS][FONT], cgram[FONT], customer_data[16], color[3];
    bool remembers, underline, block;
    unsigned cursor, boots;
    usec_t ready_at;
    uint8_t keys[KEY_BUFFER];
    size_t key_count;
    uint8_t command[2 + SCREEN];
    size_t received;
};

/* The commands of each family, by the number of their arguments. */
static const struct {
    unsigned traits;
    int arguments;
    const char *codes;
} syntax[] = {
    {TRAIT_LCD | TRAIT_VFD, 0, "CDFHJKLMQRSTX"},
    {TRAIT_LCD | TRAIT_VFD, 1, "9B\x91\xC0"},
    {TRAIT_LCD | TRAIT_VFD, 2, "G\xC3"},
    {TRAIT_LCD | TRAIT_VFD, 9, "N"},
    {TRAIT_LCD | TRAIT_VFD, 10, "\xC1"},
    {TRAIT_LCD | TRAIT_VFD, ONE_SCREEN, "@"},
    {TRAIT_LCD | TRAIT_VFD, ONE_OUTPUT, "VW"},
    {TRAIT_LCD, 1, "P\x98\x99"},
    {TRAIT_VFD, 1, "Y"},
    {TRAIT_KEYPAD, 0, "&AEO`"},
    {TRAIT_KEYPAD, 1, "U~"},
    {TRAIT_KEYPAD, 2 * MATRIXORBITAL_KEYS, "\xD5"},
    {TRAIT_GENUINE, 0, "567;hmnsv"},
    {TRAIT_GENUINE, 1, "3\x93"},
    {TRAIT_GENUINE, 2, "#:="},
    {TRAIT_GENUINE, 3, "o\xCA\xCB"},
    {TRAIT_GENUINE, 4, "|"},
    {TRAIT_GENUINE, 9, "\xC2"},
    {TRAIT_GENUINE, 16, "4"},
    {TRAIT_ADAFRUIT, 2, "\xD1"},
    {TRAIT_ADAFRUIT, 3, "\xD0"},
};

static unsigned cell_count(const struct board *board) {
    return board->module.columns * board->module.rows;
}

static bool is_adafruit(const struct board *board) {
    return board->module.traits & TRAIT_ADAFRUIT;
}

static int argument_count(const struct board *board, uint8_t code) {
    for (size_t i = 0; code && i < COUNT_OF(syntax); i++) {
        if (!(syntax[i].traits & board->module.traits) || !strchr(syntax[i].codes, code))
            continue;
        if (syntax[i].arguments == ONE_SCREEN)
            return (int)cell_count(board);
        return syntax[i].arguments == ONE_OUTPUT ? board->module.numbers_outputs
                                                 : syntax[i].arguments;
    }
    return NO_COMMAND;
}

static void build(struct emulator *emulator) {
    struct board *board = emulator->state;
    struct problem problem;
    matrixorbital_options_read(emulator->setup, &board->module, &problem);
    board->saved = (struct defaults){true, true, true, true, .brightness = 255, .contrast = 128};
    memset(board->saved.screen, ' ', SCREEN);
    memcpy(board->saved.screen, "Welcome", strlen("Welcome"));
    memset(board->color, 255, sizeof board->color);
}

/* The first time, it has been running since long before the host came. */
static void power_on(struct emulator *emulator) {
    struct board *board = emulator->state;
    board->live = board->saved;
    board->remembers = board->underline = board->block = false;
    board->cursor = 0;
    board->received = board->key_count = 0;
    memcpy(board->cgram, board->banks[0], FONT);
    if (is_adafruit(board))
        memset(board->live.screen, ' ', SCREEN);
    if (board->boots++ == 0)
        return;
    board->ready_at = emulator->now + (is_adafruit(board) ? ADAFRUIT_BOOT_TIME : BOOT_TIME);
    if (is_adafruit(board)) {
        char banner[64];
        int length =
            snprintf(banner, sizeof banner, "%u baud %ux%u constrast = %u", emulator->setup->baud,
                     board->module.columns, board->module.rows, board->saved.contrast);
        emulator_send(emulator, (const uint8_t *)banner, length);
    }
}

static void answer(struct emulator *emulator, const uint8_t *bytes, size_t length) {
    const struct board *board = emulator->state;
    if (board->module.answers)
        emulator_send(emulator, bytes, length);
}

static void move(struct board *board, int cells) {
    board->cursor = (board->cursor + cell_count(board) + cells) % cell_count(board);
}

static void print(struct board *board, uint8_t code) {
    unsigned columns = board->module.columns, cells = cell_count(board);
    uint8_t *screen = board->live.screen;
    screen[board->cursor] = code;
    if (board->cursor == cells - 1 && board->live.scrolls && board->live.wraps) {
        memmove(screen, screen + columns, cells - columns);
        memset(screen + cells - columns, ' ', columns);
        board->cursor = cells - columns;
        return;
    }
    move(board, 1);
    if (!board->live.wraps && board->cursor % columns == 0)
        move(board, (int)columns);
}

static void clear(struct board *board) {
    memset(board->live.screen, ' ', SCREEN);
    board->cursor = 0;
}

static void take_text(struct board *board, uint8_t byte) {
    unsigned column = board->cursor % board->module.columns;
    if (byte == '\b') {
        move(board, -1);
        board->live.screen[board->cursor] = ' ';
    } else if (byte == '\f') {
        clear(board);
    } else if (byte == '\r' || byte == '\n') {
        move(board, (int)((byte == '\n' ? board->module.columns : 0) - column));
    } else {
        print(board, byte);
    }
}

static void place(struct board *board, uint8_t column, uint8_t row) {
    board->cursor =
        ((uint8_t)(row - 1) * board->module.columns + (uint8_t)(column - 1)) % cell_count(board);
}

static void load_bars(struct board *board) {
    for (unsigned slot = 0; slot < CHARSET_SLOTS; slot++)
        memset(board->cgram + slot * CHARSET_ROWS, 0x3E0 >> (slot % 5 + 1) & 0x1F, CHARSET_ROWS);
}

static void draw_bar(struct board *board, const uint8_t *arguments) {
    place(board, arguments[0], arguments[1]);
    for (int dots = arguments[3]; dots > 0; dots -= 5) {
        board->live.screen[board->cursor] = MIN(dots, 5) - 1;
        move(board, arguments[2] ? -1 : 1);
    }
}

/* Large digits and vertical bars are not drawn: they only spoil the font and the screen. */
static void run_drawing(struct board *board, uint8_t code, const uint8_t *arguments) {
    if (code == 'X')
        clear(board);
    else if (code == 'G')
        place(board, arguments[0], arguments[1]);
    else if (code == 'H')
        board->cursor = 0;
    else if (code == 'L' || code == 'M')
        move(board, code == 'M' ? 1 : -1);
    else if (code == 'J' || code == 'K')
        board->underline = code == 'J';
    else if (code == 'S' || code == 'T')
        board->block = code == 'S';
    else if (code == 'N')
        memcpy(board->cgram + arguments[0] % CHARSET_SLOTS * CHARSET_ROWS, arguments + 1, 8);
    else if (code == 0xC0)
        memcpy(board->cgram, board->banks[arguments[0] % BANKS], FONT);
    else if (strchr("hmnsv", code))
        load_bars(board);
    else if (code == '|')
        draw_bar(board, arguments);
    else if (strchr("#=o", code))
        board->live.screen[arguments[0] % cell_count(board)] = 0;
}

static uint8_t with_output(uint8_t outputs, unsigned number, bool on) {
    if (number < 1 || number > MATRIXORBITAL_MAX_OUTPUTS)
        return outputs;
    return on ? outputs | 1U << (number - 1) : outputs & ~(1U << (number - 1));
}

/* Applies a command to the live or the saved state. False if it is not one that can be saved. */
static bool apply_mode(const struct emulator *emulator, struct defaults *modes, uint8_t code,
                       uint8_t argument) {
    const struct board *board = emulator->state;
    bool vfd = board->module.traits & TRAIT_VFD;
    unsigned level = argument % 4;
    if (code == 'B' || code == 'F')
        modes->lit = code == 'B';
    else if (code == 'C' || code == 'D')
        modes->wraps = code == 'C' || is_adafruit(board);
    else if (code == 'Q' || code == 'R')
        modes->scrolls = code == 'Q';
    else if (code == 'A' || code == 'O')
        modes->sends_keys = code == 'A';
    else if (code == '~' || code == '`')
        modes->sends_releases = code == '~' && argument;
    else if (code == 0x98 || code == 0x99)
        modes->brightness = argument;
    else if (code == 'Y' || (code == 0x91 && vfd))
        modes->brightness =
            64 * (emulator->quirks[QUIRK_VFD_BRIGHTEST].integer ? level + 1 : 4 - level) - 1;
    else if (code == 'P' || code == 0x91)
        modes->contrast = argument;
    else
        return false;
    return true;
}

static void run_mode(struct emulator *emulator, uint8_t code, uint8_t argument) {
    struct board *board = emulator->state;
    struct defaults before = board->saved;
    bool saves = board->remembers || code == 0x98 || code == 0x91;
    if (!apply_mode(emulator, &board->live, code, argument))
        return;
    if (is_adafruit(board))
        saves = !strchr("BFCD", code);
    if (!saves)
        return;
    apply_mode(emulator, &board->saved, code, argument);
    /* The backpack compares before it writes, except for the scroll mode. */
    if (!is_adafruit(board) || code == 'Q' || code == 'R' ||
        before.brightness != board->saved.brightness || before.contrast != board->saved.contrast)
        emulator->stores++;
    if (is_adafruit(board) && (code == 0x98 || code == 0x99))
        board->live.lit = true;
}

static void run_store(struct emulator *emulator, uint8_t code, const uint8_t *arguments) {
    struct board *board = emulator->state;
    if (code == '@')
        memcpy(board->saved.screen, arguments, cell_count(board));
    else if (code == '4')
        memcpy(board->customer_data, arguments, sizeof board->customer_data);
    else if (code == 0xC1)
        memcpy(&board->banks[arguments[0] % BANKS][arguments[1] % 8 * 8], arguments + 2, 8);
    else if (code == 0xC2)
        memcpy(&board->banks[0][arguments[0] % 8 * 8], arguments + 1, 8);
    else if (code == 0xC3)
        board->saved.outputs = with_output(board->saved.outputs, arguments[0], arguments[1]);
    else if (code == 0xD0)
        memcpy(board->color, arguments, sizeof board->color);
    else if (!strchr("39\xCB\xD1\xD5", code))
        return;
    emulator->stores++;
}

static uint8_t pop_key(struct board *board) {
    if (board->key_count == 0)
        return 0;
    uint8_t key = board->keys[0];
    memmove(board->keys, board->keys + 1, --board->key_count);
    return key | (board->key_count ? 0x80 : 0);
}

static void run_other(struct emulator *emulator, uint8_t code, const uint8_t *arguments) {
    struct board *board = emulator->state;
    if (code == '5')
        answer(emulator, board->customer_data, sizeof board->customer_data);
    else if (code == '6')
        answer(emulator, (const uint8_t[]){0x58}, 1);
    else if (code == '7')
        answer(emulator, (const uint8_t[]){emulator->quirks[QUIRK_MODULE_TYPE].integer}, 1);
    else if (code == '&')
        answer(emulator, (const uint8_t[]){pop_key(board)}, 1);
    else if (code == 'E')
        board->key_count = 0;
    else if (code == 0x93)
        board->remembers = arguments[0];
    else if (code == 'V' || code == 'W')
        board->live.outputs =
            with_output(board->live.outputs, board->module.numbers_outputs ? arguments[0] : 1,
                        (code == 'V') == emulator->quirks[QUIRK_OUTPUT_ON].integer);
}

/* A command has no time-out: it waits for its arguments for ever. */
static void receive(struct emulator *emulator, uint8_t byte) {
    struct board *board = emulator->state;
    if (emulator->now < board->ready_at)
        return;
    if (board->received == 0 && byte != 0xFE) {
        take_text(board, byte);
        return;
    }
    board->command[board->received++] = byte;
    if (board->received == 1)
        return;
    uint8_t code = board->command[1];
    const uint8_t *arguments = board->command + 2;
    int needed = argument_count(board, code);
    if ((int)board->received - 2 < needed)
        return;
    board->received = 0;
    if (needed != NO_COMMAND) {
        run_drawing(board, code, arguments);
        run_mode(emulator, code, arguments[0]);
        run_store(emulator, code, arguments);
        run_other(emulator, code, arguments);
    } else if (!is_adafruit(board)) {
        emulator_lose(emulator, "this model has no such command");
    }
}

static void set_key(struct emulator *emulator, unsigned key, bool down) {
    struct board *board = emulator->state;
    uint8_t code = board->module.key_letters[key] + (down ? 0 : 'a' - 'A');
    if (!emulator->powered || (!down && !board->live.sends_releases))
        return;
    if (board->live.sends_keys)
        answer(emulator, &code, 1);
    else if (board->key_count < KEY_BUFFER)
        board->keys[board->key_count++] = code;
}

static void look(const struct emulator *emulator, struct glass *glass) {
    const struct board *board = emulator->state;
    const struct defaults *live = &board->live;
    bool started = emulator->now >= board->ready_at;
    for (unsigned i = 0; started && i < cell_count(board); i++)
        glass->frame.cells[i].glyph =
            charset_read(board->module.charset, board->cgram, live->screen[i]);
    glass->brightness = live->lit ? (live->brightness * 100 + 127) / 255 : 0;
    glass->switches[SWITCH_OUTPUTS] = live->outputs & ((1U << board->module.outputs) - 1);
    fields_put_number(&glass->details, "contrast", live->contrast);
    fields_put_boolean(&glass->details, "cursor", board->underline || board->block);
    fields_put_boolean(&glass->details, "auto_scroll", live->scrolls);
    fields_put_boolean(&glass->details, "remember", board->remembers);
    fields_put_number(&glass->details, "restarts", board->boots - 1);
    if (is_adafruit(board))
        fields_put_bytes(&glass->details, "color", board->color, sizeof board->color);
}

const struct emulator_model matrixorbital_emulator = {
    .state_size = sizeof(struct board),
    .quirks = quirks,
    .build = build,
    .power_on = power_on,
    .receive = receive,
    .look = look,
    .set_key = set_key,
};
