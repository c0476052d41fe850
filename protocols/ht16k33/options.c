#include "protocols/ht16k33/options.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

const struct param ht16k33_options[] = {
    [OPTION_BOARD] = OPTIONAL_CHOICE("board", CHOICES("7seg", "14seg", "8x8", "16x8"), "7seg",
                                     "four digits, four letters, or a matrix of that size"),
    [OPTION_LARGE] = OPTIONAL_BOOLEAN(
        "large", "false", "the 1.2-inch `7seg`, which has three dots as `symbols`, and no points"),
    [OPTION_ROTATION] = OPTIONAL_CHOICE("rotation", CHOICES("0", "90", "180", "270"), "0",
                                        "turns a matrix's picture clockwise; a `16x8` only by 180"),
    [OPTION_KEYS] = OPTIONAL_TEXT(
        "keys", "`NAME:SCAN:INPUT` for each [key](#keys): `up:0:1` joins the pins KS0 and K1"),
    [OPTION_REFRESH] = REFRESH_OPTION_EVERY(10),
    {0},
};

/* A colon, and a number from `low` to `high`. */
static bool pin_parse(const char **text, long low, long high, unsigned *pin) {
    char *end;
    if (**text != ':')
        return false;
    long number = strtol(*text + 1, &end, 10);
    bool is_valid = end > *text + 1 && number >= low && number <= high;
    *pin = is_valid ? (unsigned)(number - low) : 0;
    *text = end;
    return is_valid;
}

static bool key_add(struct ht16k33_board *board, const char *word, struct problem *problem) {
    struct ht16k33_key key = {0};
    size_t length = strspn(word, LABEL_CHARACTERS);
    const char *rest = word + length;
    if (length == 0 || length >= MAX_LABEL || !pin_parse(&rest, 0, KEY_SCANS - 1, &key.scan) ||
        !pin_parse(&rest, 1, KEY_INPUTS, &key.input) || *rest)
        return problem_invalid(problem,
                               "keys: \"%.60s\" is not a name of up to %d letters, a scan line "
                               "from 0 to %d and an input from 1 to %d, such as up:0:1",
                               word, MAX_LABEL - 1, KEY_SCANS - 1, KEY_INPUTS);
    memcpy(key.name, word, length);
    for (const struct ht16k33_key *other = board->keys; other < board->keys + board->key_count;
         other++)
        if (!strcasecmp(other->name, key.name) ||
            (other->scan == key.scan && other->input == key.input))
            return problem_invalid(problem, "keys: \"%.60s\" has the name or the pins of %s", word,
                                   other->name);
    if (board->key_count == MAX_KEYS)
        return problem_invalid(problem, "keys: a display has at most %d", MAX_KEYS);
    board->keys[board->key_count++] = key;
    return true;
}

static bool keys_read(const char *text, struct ht16k33_board *board, struct problem *problem) {
    if (!text || strcasecmp(text, "none") == 0)
        return true;
    AUTO_FREE char *words = must_copy_text(text);
    for (char *rest = words, *word; (word = strsep(&rest, " \t,"));)
        if (*word && !key_add(board, word, problem))
            return false;
    return true;
}

bool ht16k33_options_read(const struct setup *setup, struct ht16k33_board *board,
                          struct problem *problem) {
    const struct value *options = setup->options;
    *board = (struct ht16k33_board){.kind = options[OPTION_BOARD].integer,
                                    .large = options[OPTION_LARGE].integer,
                                    .turns = options[OPTION_ROTATION].integer};
    if (board->large && board->kind != BOARD_7SEG)
        return problem_invalid(problem, "large: only for board = 7seg");
    if (board->turns && board->kind != BOARD_8X8 && board->kind != BOARD_16X8)
        return problem_invalid(problem, "rotation: only a matrix can be turned");
    if (board->turns % 2 && board->kind == BOARD_16X8)
        return problem_invalid(problem, "rotation: a 16x8 can be turned only by 180");
    return keys_read(options[OPTION_KEYS].text, board, problem);
}
