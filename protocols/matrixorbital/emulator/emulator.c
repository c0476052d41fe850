/* The emulated module: power, the serial input and its syntax, and the keys. */
#include "protocols/matrixorbital/emulator/emulator.h"

#include <stdio.h>
#include <string.h>

#include "protocols/matrixorbital/emulator/state.h"

#define BOOT_TIME (100 * MSEC)
#define ADAFRUIT_BOOT_TIME (1250 * MSEC)
#define OLD_STORE_TIME (10 * MSEC) /* for a character; ten can wait */

static const struct param quirks[] = {
    [QUIRK_OUTPUT_ON] = OPTIONAL_CHOICE("output_on", CHOICES("w", "v"), NULL,
                                        "the letter that switches an output on"),
    [QUIRK_VFD_BRIGHTEST] =
        OPTIONAL_CHOICE("vfd_brightest", CHOICES("0", "3"), NULL, "the brightest level"),
    [QUIRK_MODULE_TYPE] = OPTIONAL_INTEGER("module_type", 0, 255, "9", "what it says it is"),
    [QUIRK_FIRMWARE] = OPTIONAL_CHOICE("firmware", CHOICES("new", "old"), NULL,
                                       "the old one has a serial number, other baud codes, and is "
                                       "slow to store a start-up screen"),
    [QUIRK_LATE_ANSWER] = OPTIONAL_INTEGER("late_answer", 0, 500, "0",
                                           "milliseconds for which every 16th answer is held up"),
    {0},
};

enum { ONE_SCREEN = -1, ONE_OUTPUT = -2, NO_COMMAND = -3 };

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

static int argument_count(const struct emulator *emulator, uint8_t code) {
    const struct board *board = emulator->state;
    long type = emulator_quirk(emulator, QUIRK_MODULE_TYPE);
    if (code == '4' && is_old(emulator))
        return 2;
    if ((code == 0xC0 || code == 0xC1) && (type == 0x36 || type == 0x38 || type == 0x42))
        return NO_COMMAND; /* they are for its fans */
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
    board->stored_baud = emulator->setup->baud;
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

static void startup_character_store(struct emulator *emulator) {
    struct board *board = emulator->state;
    if (board->stored_until > emulator->now + 10 * OLD_STORE_TIME)
        emulator_lose(emulator, "the start-up screen came faster than it is stored");
    board->stored_until = MAX(board->stored_until, emulator->now) + OLD_STORE_TIME;
}

/* A command has no time-out: it waits for its arguments for ever. */
static void receive(struct emulator *emulator, uint8_t byte) {
    struct board *board = emulator->state;
    if (emulator->now < board->ready_at)
        return;
    if (board->received == 0 && byte != 0xFE) {
        matrixorbital_board_text_take(board, byte);
        return;
    }
    board->command[board->received++] = byte;
    if (board->received == 1)
        return;
    uint8_t code = board->command[1];
    const uint8_t *arguments = board->command + 2;
    int needed = argument_count(emulator, code);
    if (code == '@' && board->received > 2 && is_old(emulator))
        startup_character_store(emulator);
    if ((int)board->received - 2 < needed)
        return;
    board->received = 0;
    if (needed != NO_COMMAND)
        matrixorbital_board_obey(emulator, code, arguments);
    else if (!is_adafruit(board))
        emulator_lose(emulator, "this model has no such command");
}

static void set_key(struct emulator *emulator, unsigned key, bool down) {
    struct board *board = emulator->state;
    uint8_t code = board->module.key_letters[key] + (down ? 0 : 'a' - 'A');
    if (!emulator->powered || (!down && !board->live.sends_releases))
        return;
    if (board->live.sends_keys)
        matrixorbital_board_answer(emulator, &code, 1);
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
    fields_put_number(&glass->details, "stored_baud", board->stored_baud);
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
