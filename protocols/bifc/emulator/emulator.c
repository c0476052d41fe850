#include "protocols/bifc/emulator/emulator.h"

#include <assert.h>

#include "protocols/bifc/line_map.h"
#include "protocols/core/fonts/seven_segment.h"

enum { DIGITS = 16, POINT = 0x80, BAD_COMMAND = '?' };

enum {
    QUIRK_DECODE,
    QUIRK_KEEPS_POINT,
    QUIRK_READY_AFTER_ERROR,
    QUIRK_BAD_COMMAND,
    QUIRK_BAD_DATA,
    QUIRK_BRIGHTNESS_PROMPT,
    QUIRK_SILENT_BRIGHTNESS,
    QUIRK_WORK_TIME,
};
enum { BAD_COMMAND_REFUSED, BAD_COMMAND_PROMPTED, BAD_COMMAND_SILENT };
enum { BAD_DATA_REFUSED, BAD_DATA_TAKEN, BAD_DATA_IGNORED };

static const struct param quirks[] = {
    [QUIRK_DECODE] =
        OPTIONAL_CHOICE("decode", CHOICES("hex", "code_b"), "hex", "the jumper for decoded A to F"),
    [QUIRK_KEEPS_POINT] =
        OPTIONAL_BOOLEAN("keeps_point", "true", "a decoded write leaves the point as it is"),
    [QUIRK_READY_AFTER_ERROR] =
        OPTIONAL_BOOLEAN("ready_after_error", "true", "`!` is followed by `>`"),
    [QUIRK_BAD_COMMAND] = OPTIONAL_CHOICE(
        "bad_command", CHOICES("refused", "prompted", "silent"), "refused",
        "a bad first byte earns `!`; or `>` or nothing, and the second byte earns `!`"),
    [QUIRK_BAD_DATA] = OPTIONAL_CHOICE(
        "bad_data", CHOICES("refused", "taken", "ignored"), "refused",
        "a data byte that is no hex digit ends the command with `!`, is used, or is dropped"),
    [QUIRK_BRIGHTNESS_PROMPT] =
        OPTIONAL_BOOLEAN("brightness_prompt", "false", "`I` is answered with `I`, not with `>`"),
    [QUIRK_SILENT_BRIGHTNESS] =
        OPTIONAL_BOOLEAN("silent_brightness", "false", "`I` earns no prompt at all"),
    [QUIRK_WORK_TIME] = OPTIONAL_NUMBER("work_time", 0, 1, "0.0001", "seconds before each prompt"),
    {0},
};

/* Segments A to G from bit 6 down, for each side of the jumper. */
static const uint8_t numerals[10] = {0x7E, 0x30, 0x6D, 0x79, 0x33, 0x5B, 0x5F, 0x70, 0x7F, 0x7B};
static const uint8_t letters[2][6] = {
    {0x77, 0x1F, 0x4E, 0x3D, 0x4F, 0x47}, /* A b C d E F */
    {0x01, 0x4F, 0x37, 0x0E, 0x67, 0x00}, /* - E H L P blank */
};

struct board {
    struct bifc_line_map line_map;
    uint8_t digits[DIGITS];
    uint8_t level;
    uint8_t command; /* its first byte, or BAD_COMMAND; 0 between commands */
    uint8_t nibbles[3];
    size_t nibble_count;
    unsigned errors, starts;
};

static int nibble_parse(uint8_t byte) {
    if (byte >= '0' && byte <= '9')
        return byte - '0';
    return byte >= 'A' && byte <= 'F' ? byte - 'A' + 10 : -1;
}

/* The board hears nothing until its prompt has left. */
static void prompt_send(struct emulator *emulator, uint8_t prompt) {
    emulator_work(emulator, value_duration(&emulator->quirks[QUIRK_WORK_TIME]));
    emulator->busy_until = emulator_send(emulator, &prompt, 1);
}

static void error_send(struct emulator *emulator) {
    struct board *board = emulator->state;
    board->errors++;
    board->command = 0;
    prompt_send(emulator, '!');
    if (emulator_quirk(emulator, QUIRK_READY_AFTER_ERROR))
        prompt_send(emulator, '>');
}

static void decoded_write(struct emulator *emulator, uint8_t *digit, unsigned character) {
    uint8_t point = emulator_quirk(emulator, QUIRK_KEEPS_POINT) ? *digit & POINT : 0;
    *digit =
        point | (character < 10 ? numerals[character]
                                : letters[emulator_quirk(emulator, QUIRK_DECODE)][character - 10]);
}

static void command_run(struct emulator *emulator) {
    struct board *board = emulator->state;
    const uint8_t *nibbles = board->nibbles;
    if (board->command == 'I')
        board->level = nibbles[0];
    else if (board->command == 'S')
        board->digits[nibbles[0]] |= POINT;
    else if (board->command == 'R')
        board->digits[nibbles[0]] &= ~POINT;
    else if (board->command == 'W')
        board->digits[nibbles[0]] = (uint8_t)(nibbles[1] << 4 | nibbles[2]);
    else
        decoded_write(emulator, &board->digits[nibble_parse(board->command) & 0xF], nibbles[0]);
    board->command = 0;
    prompt_send(emulator, '>');
}

static void brightness_begin(struct emulator *emulator) {
    if (emulator_quirk(emulator, QUIRK_SILENT_BRIGHTNESS))
        emulator_work(emulator, value_duration(&emulator->quirks[QUIRK_WORK_TIME]));
    else
        prompt_send(emulator, emulator_quirk(emulator, QUIRK_BRIGHTNESS_PROMPT) ? 'I' : '>');
}

static void bad_command_begin(struct emulator *emulator) {
    struct board *board = emulator->state;
    board->command = BAD_COMMAND;
    if (emulator_quirk(emulator, QUIRK_BAD_COMMAND) == BAD_COMMAND_REFUSED)
        error_send(emulator);
    else if (emulator_quirk(emulator, QUIRK_BAD_COMMAND) == BAD_COMMAND_PROMPTED)
        prompt_send(emulator, '>');
}

static void command_receive(struct emulator *emulator, uint8_t byte) {
    struct board *board = emulator->state;
    board->command = byte;
    board->nibble_count = 0;
    if (byte == 'S' || byte == 'R' || byte == 'W')
        prompt_send(emulator, byte);
    else if (byte == 'I')
        brightness_begin(emulator);
    else if (nibble_parse(byte) >= 0)
        prompt_send(emulator, '>');
    else
        bad_command_begin(emulator);
}

static void data_receive(struct emulator *emulator, uint8_t byte) {
    struct board *board = emulator->state;
    int nibble = nibble_parse(byte);
    long bad_data = emulator_quirk(emulator, QUIRK_BAD_DATA);
    if (board->command == BAD_COMMAND || (nibble < 0 && bad_data == BAD_DATA_REFUSED)) {
        error_send(emulator);
        return;
    }
    if (nibble < 0 && bad_data == BAD_DATA_IGNORED)
        return;
    board->nibbles[board->nibble_count++] = (nibble < 0 ? byte : nibble) & 0xF;
    if (board->command == 'W' && board->nibble_count < COUNT_OF(board->nibbles))
        prompt_send(emulator, board->nibble_count == 1 ? 'U' : 'L');
    else
        command_run(emulator);
}

static void receive(struct emulator *emulator, uint8_t byte) {
    const struct board *board = emulator->state;
    if (board->command)
        data_receive(emulator, byte);
    else
        command_receive(emulator, byte);
}

static void build(struct emulator *emulator) {
    struct board *board = emulator->state;
    struct problem problem;
    bool parsed = bifc_line_map_parse(&board->line_map, emulator->setup->options, &problem);
    assert(parsed);
}

static void power_on(struct emulator *emulator) {
    struct board *board = emulator->state;
    *board = (struct board){
        .line_map = board->line_map, .errors = board->errors, .starts = board->starts + 1};
    emulator_send(emulator, BYTES('>'));
}

static void look(const struct emulator *emulator, struct glass *glass) {
    const struct board *board = emulator->state;
    for (unsigned cell = 0; cell < board->line_map.cell_count; cell++) {
        uint8_t digit = board->digits[board->line_map.positions[cell]], pattern = digit & ~POINT;
        glass->frame.cells[cell] = (struct cell){
            .pattern = pattern, .glyph = seven_segment_glyph(pattern), .point = digit & POINT};
    }
    glass->brightness = (uint8_t)((board->level * 100 + 7) / 15);
    fields_put_number(&glass->details, "level", board->level);
    fields_put_number(&glass->details, "errors", board->errors);
    fields_put_number(&glass->details, "starts", board->starts);
}

const struct emulator_model bifc_emulator = {
    .state_size = sizeof(struct board),
    .quirks = quirks,
    .build = build,
    .power_on = power_on,
    .receive = receive,
    .look = look,
};
