/* Holtek's HT16K33 on I2C, as Adafruit's LED backpacks and their copies have it. */
#include "protocols/ht16k33/adapter.h"

#include <string.h>

#include "protocols/common/repeats.h"
#include "protocols/core/fonts/fourteen_segment.h"
#include "protocols/ht16k33/emulator/emulator.h"

#define CHECK_INTERVAL (3 * SECOND)
/* Over two of the chip's scans, which is what it takes to see that a key is still down. */
#define KEY_INTERVAL (30 * MSEC)
#define POWER_ON_TIME MSEC

enum { SAMPLES = 3 * RAM_SIZE, NO_KEY_BITS = 0xE0 };

static const struct {
    const char *name;
    struct line line;
} boards[] = {
    [BOARD_7SEG] = {"7-segment", {LINE_7SEG, .columns = 4, .bits = 8, .points = true, .colon = 2}},
    [BOARD_14SEG] = {"14-segment", {LINE_14SEG, .columns = 4, .bits = 14, .points = true}},
    [BOARD_8X8] = {"8x8", {LINE_MATRIX, .columns = 8, .bits = 8}},
    [BOARD_16X8] = {"16x8", {LINE_MATRIX, .columns = 16, .bits = 8}},
};

/* In the order of their bits, after the colon's. */
static const char *const dot_names[] = {"upper_dot", "lower_dot", "degree"};

static bool configure(void *state, const struct setup *setup, struct capabilities *capabilities,
                      struct problem *problem) {
    struct ht16k33_board *board = &((struct ht16k33 *)state)->board;
    if (!ht16k33_options_read(setup, board, problem))
        return false;
    struct line line = boards[board->kind].line;
    line.points &= !board->large;
    for (size_t i = 0; board->large && i < COUNT_OF(dot_names); i++)
        capabilities_add_switch(capabilities, SWITCH_SYMBOLS, "%s", dot_names[i]);
    for (unsigned i = 0; i < board->key_count; i++)
        capabilities_add_key(capabilities, "%s", board->keys[i].name);
    capabilities_name_model(capabilities, "HT16K33 %s", boards[board->kind].name);
    capabilities->dimmable = capabilities->blinks = true;
    capabilities->key_releases = board->key_count > 0;
    capabilities->check_interval = board->key_count ? KEY_INTERVAL : CHECK_INTERVAL;
    capabilities->refresh_interval = value_duration(&setup->options[OPTION_REFRESH]);
    return capabilities_add_line(capabilities, line, problem);
}

static void forget(void *state) {
    struct ht16k33 *adapter = state;
    adapter->ram_known = false;
    memset(adapter->asked, 0, sizeof adapter->asked);
    memset(adapter->sent, 0, sizeof adapter->sent);
}

static enum verdict discard_judge(void *state, struct dialog *dialog) {
    (void)state;
    if (dialog->input_length == 0)
        return VERDICT_WAIT;
    dialog_consume(dialog, dialog->input_length);
    dialog->exchange.pause = POWER_ON_TIME;
    return VERDICT_OK;
}

/*
 * It only reads, for any byte would switch the channels of a multiplexer at the same address. A
 * long read goes round the 16 bytes of RAM; the registers of sensors repeat sooner, or not so soon.
 */
static enum verdict identity_judge(void *state, struct dialog *dialog) {
    (void)state;
    if (dialog->input_length < SAMPLES)
        return VERDICT_WAIT;
    if (!repeats_broken(dialog->input, SAMPLES, 1))
        return dialog_refuse(dialog, "it reads like a multiplexer. So can an HT16K33 that has been "
                                     "in use: switch it off and on, and probe again");
    if (repeats_broken(dialog->input, SAMPLES, RAM_SIZE))
        return dialog_refuse(dialog, "it does not read like an HT16K33");
    if (!repeats_broken(dialog->input, SAMPLES, RAM_SIZE / 2))
        dialog_warn(dialog, "it reads like an HT16K33, but so may a chip with few registers");
    return VERDICT_OK;
}

static bool keys_read_plan(struct exchange *exchange, judge_fn *judge) {
    exchange_append(exchange, BYTES(HT_KEYS));
    return exchange_expect(exchange, KEY_BYTES, 0, judge);
}

static bool plan(void *state, struct dialog *dialog) {
    struct ht16k33 *adapter = state;
    bool is_first = dialog->step == 0;
    switch (dialog->job.kind) {
    case JOB_HELLO:
        return is_first && exchange_expect(&dialog->exchange, 1, 0, discard_judge);
    case JOB_SETUP: /* the chip keeps a press until it is read, however old */
        return is_first && adapter->board.key_count &&
               keys_read_plan(&dialog->exchange, discard_judge);
    case JOB_DRAW:
        return ht16k33_draw_plan(adapter, dialog);
    case JOB_CHECK:
        return ht16k33_check_plan(adapter, dialog);
    case JOB_NATIVE:
        return ht16k33_native_plan(adapter, dialog);
    case JOB_IDENTIFY:
        return is_first && exchange_expect(&dialog->exchange, SAMPLES, 0, identity_judge);
    default:
        return false;
    }
}

static bool plan_poll(const void *state, const struct capabilities *capabilities,
                      struct standing_poll *poll) {
    const struct ht16k33 *adapter = state;
    memcpy(poll->usual, adapter->keys, KEY_BYTES);
    memset(poll->mask, UINT8_MAX, KEY_BYTES);
    poll->interval = capabilities->check_interval;
    return adapter->board.key_count && keys_read_plan(&poll->exchange, NULL);
}

static bool key_is_down(const struct ht16k33_key *key, const uint8_t *bytes) {
    return bytes[2 * key->scan + key->input / 8] >> key->input % 8 & 1;
}

static enum verdict overhear(void *state, struct dialog *dialog) {
    struct ht16k33 *adapter = state;
    const uint8_t *keys = dialog->input;
    if (dialog->input_length != KEY_BYTES || (keys[1] | keys[3] | keys[5]) & NO_KEY_BITS)
        return dialog_lose(dialog, "it reports keys that an HT16K33 does not have");
    for (unsigned i = 0; i < adapter->board.key_count; i++) {
        bool down = key_is_down(&adapter->board.keys[i], keys);
        if (down != key_is_down(&adapter->board.keys[i], adapter->keys))
            dialog_report_key(dialog, i, down);
    }
    memcpy(adapter->keys, keys, KEY_BYTES);
    dialog_consume(dialog, KEY_BYTES);
    return VERDICT_OK;
}

static enum glyph_support glyph(const void *state, const struct line *line, uint32_t code) {
    (void)state;
    if (line->kind != LINE_14SEG)
        return line_default_glyph(line, code);
    return fourteen_segment_pattern(code) >= 0 ? GLYPH_NATIVE : GLYPH_NONE;
}

const struct protocol ht16k33_protocol = {
    .name = "ht16k33",
    .manufacturer = "Holtek",
    .model = "HT16K33",
    .wiring = {.transports = 1 << TRANSPORT_I2C,
               .bus_clock = 400000,
               .address_min = 0x70,
               .address_max = 0x77,
               .address_default = 0x70},
    .options = ht16k33_options,
    .natives = ht16k33_natives,
    .emulator = &ht16k33_emulator,
    .example = "board = 7seg\nkeys = up:0:1 down:2:13\n",
    .demo = "{\"line1\": {\"clock\": \"%H:%M\"}}",
    .demo_rank = 1,
    .guesses = "board = 7seg ; check: 7seg, 14seg, 8x8 or 16x8\n",
    .state_size = sizeof(struct ht16k33),
    .configure = configure,
    .forget = forget,
    .plan = plan,
    .overhear = overhear,
    .plan_poll = plan_poll,
    .glyph = glyph,
};
