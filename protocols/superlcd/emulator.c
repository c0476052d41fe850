#include "protocols/superlcd/emulator.h"

#include "protocols/superlcd/emulator_screen.h"
#include "protocols/superlcd/options.h"

#include <math.h>
#include <string.h>

enum { CHANNELS = 8, MIN_PACKET = 4, MAX_PACKET = 13, MODES = 7 };
enum { GOTO = 0x80, CLEAR = 0x81, START = 0xFF, ACK = 0x06, NAK = 0x15 };

enum {
    STORE_MODE = MODES,
    SET_DIRECTION,
    SET_VALUE,
    READ_VALUE,
    READ_FILTERED,
    READ_RAW,
    BACKLIGHT,
    READ_TEMPERATURE,
    READ_PEAK,
    SET_PEAK,
    STORE_PEAK,
};

enum {
    QUIRK_THERMOMETER,
    QUIRK_BACKLIGHT,
    QUIRK_SCROLL,
    QUIRK_LINE2_ADDRESS,
    QUIRK_MODE_CLEARS,
    QUIRK_INPUTS_LATCH,
    QUIRK_LATE_STORE_ACK,
};
enum { PART_FITTED, PART_NAK, PART_SILENT };
enum { SCROLL_LATER, SCROLL_AT_ONCE };

#define PACKET_TIMEOUT (50 * MSEC)

static const char *const part_choices[] = {"fitted", "nak", "silent", NULL};

static const struct param quirks[] = {
    [QUIRK_THERMOMETER] =
        OPTIONAL_CHOICE("thermometer", part_choices, "fitted", "or how its absence shows"),
    [QUIRK_BACKLIGHT] =
        OPTIONAL_CHOICE("backlight", part_choices, "fitted", "or how its absence shows"),
    [QUIRK_SCROLL] = OPTIONAL_CHOICE("scroll", CHOICES("later", "at_once"), "later",
                                     "when the last cell has been filled"),
    [QUIRK_LINE2_ADDRESS] = OPTIONAL_INTEGER("line2_address", 8, 128, NULL,
                                             "where line 2 starts, if not right after line 1"),
    [QUIRK_MODE_CLEARS] = OPTIONAL_BOOLEAN("mode_clears", "true", "a mode command clears the text"),
    [QUIRK_INPUTS_LATCH] = OPTIONAL_BOOLEAN("inputs_latch", "true",
                                            "an input keeps a level for when it becomes an output"),
    [QUIRK_LATE_STORE_ACK] = OPTIONAL_BOOLEAN(
        "late_store_ack", "false", "a store is acknowledged after its second, not before"),
    {0},
};

static const struct drift drifts[] = {
    {"temperature", 19, 24}, {"analog0", 0.5, 4.5},
    {"analog1", 3.1, 3.5},   {"analog2", 0, 5},
    {"analog3", 1, 2},       {"analog4", 2, 3},
    {"analog5", 0, 1},       {"analog6", 4, 5},
    {"analog7", 1.5, 3.5},   {0},
};

/* The graphs on the top and the bottom line, in each mode. */
static const uint8_t mode_graphs[MODES][2] = {{0, 0}, {1, 1}, {2, 1}, {1, 2},
                                              {2, 2}, {0, 1}, {0, 2}};

struct mode {
    uint8_t number;
    uint8_t graphs[4][2];
};

struct board {
    struct superlcd_module module;
    uint8_t outside_levels;
    uint16_t analog[CHANNELS];
    int16_t half_degrees;
    struct mode stored_mode;
    uint8_t stored_peak_meter;

    /* Lost with the power. */
    struct mode mode;
    struct superlcd_screen screen;
    bool awaits_location;
    uint8_t packet[MAX_PACKET];
    size_t packet_length;
    uint8_t inputs, latch;
    bool backlight;
    uint8_t peak_meter;
    uint16_t peaks[CHANNELS];
};

static long quirk(const struct emulator *emulator, unsigned index) {
    return emulator->quirks[index].integer;
}

static void mode_enter(struct board *board, struct mode mode) {
    board->mode = mode;
    board->screen.rows = !mode_graphs[mode.number][0] + !mode_graphs[mode.number][1];
}

static void location_receive(struct emulator *emulator, uint8_t location) {
    struct board *board = emulator->state;
    board->awaits_location = false;
    if (!superlcd_screen_locate(&board->screen, location))
        emulator_lose(emulator, "a location outside the text");
}

static void text_receive(struct emulator *emulator, uint8_t byte) {
    struct board *board = emulator->state;
    if (board->screen.rows == 0)
        emulator_lose(emulator, "text in a graph mode");
    else if (byte == GOTO)
        board->awaits_location = true;
    else if (byte == CLEAR)
        superlcd_screen_clear(&board->screen);
    else if (byte <= '~')
        superlcd_screen_print(&board->screen, byte);
    else
        emulator_lose(emulator, "a byte that is neither text nor a command");
}

/* `body` is the code and the data. The module hears nothing until it has answered. */
static void answer_send(struct emulator *emulator, const uint8_t *body, size_t length) {
    uint8_t packet[MAX_PACKET] = {START, (uint8_t)(length + 3)};
    memcpy(packet + 2, body, length);
    for (size_t i = 0; i < length + 2; i++)
        packet[length + 2] -= packet[i];
    emulator->busy_until = emulator_send(emulator, packet, length + 3);
}

static bool acknowledge(struct emulator *emulator) {
    answer_send(emulator, BYTES(ACK));
    return true;
}

static bool store_acknowledge(struct emulator *emulator) {
    emulator->stores++;
    if (quirk(emulator, QUIRK_LATE_STORE_ACK))
        emulator_work(emulator, SECOND);
    acknowledge(emulator);
    emulator->busy_until = MAX(emulator->busy_until, emulator->now + SECOND);
    return true;
}

static bool mode_parse(const uint8_t *body, size_t length, struct mode *mode) {
    if (length == 0 || body[0] >= MODES ||
        length != 1 + 2U * (mode_graphs[body[0]][0] + mode_graphs[body[0]][1]))
        return false;
    for (size_t i = 1; i < length; i += 2)
        if (body[i] > 9 || body[i + 1] > 3)
            return false;
    mode->number = body[0];
    memcpy(mode->graphs, body + 1, length - 1);
    return true;
}

static uint8_t pins_read(const struct board *board) {
    return (board->outside_levels & board->inputs) | (board->latch & ~board->inputs);
}

static bool analog_answer(struct emulator *emulator, uint8_t code, uint8_t channel) {
    struct board *board = emulator->state;
    if (channel >= CHANNELS)
        return false;
    uint16_t raw = code == READ_PEAK ? board->peaks[channel] : board->analog[channel];
    if (code == READ_PEAK)
        board->peaks[channel] = board->analog[channel];
    answer_send(emulator, BYTES(code, channel, raw >> 8, raw & 0xFF));
    return true;
}

/* Each of these three returns false for a command that earns a NAK. */
static bool plain_command_run(struct emulator *emulator, uint8_t code) {
    struct board *board = emulator->state;
    uint16_t temperature = (uint16_t)board->half_degrees;
    if (code == READ_VALUE)
        answer_send(emulator, BYTES(code, pins_read(board)));
    else if (code != READ_TEMPERATURE)
        return false;
    else if (quirk(emulator, QUIRK_THERMOMETER) != PART_FITTED)
        return quirk(emulator, QUIRK_THERMOMETER) == PART_SILENT;
    else
        answer_send(emulator, BYTES(code, temperature >> 8, temperature & 0xFF));
    return true;
}

static bool byte_command_run(struct emulator *emulator, uint8_t code, uint8_t byte) {
    struct board *board = emulator->state;
    switch (code) {
    case SET_DIRECTION:
        board->inputs = byte;
        return acknowledge(emulator);
    case SET_VALUE:
        board->latch = quirk(emulator, QUIRK_INPUTS_LATCH) ? byte : byte & ~board->inputs;
        return acknowledge(emulator);
    case READ_FILTERED:
    case READ_RAW:
    case READ_PEAK:
        return analog_answer(emulator, code, byte);
    case BACKLIGHT:
        if (quirk(emulator, QUIRK_BACKLIGHT) != PART_FITTED)
            return quirk(emulator, QUIRK_BACKLIGHT) == PART_SILENT;
        board->backlight = byte & 1;
        return acknowledge(emulator);
    case SET_PEAK:
        board->peak_meter = byte;
        return acknowledge(emulator);
    case STORE_PEAK:
        board->stored_peak_meter = byte;
        return store_acknowledge(emulator);
    default:
        return false;
    }
}

static bool command_run(struct emulator *emulator, const uint8_t *body, size_t length) {
    struct board *board = emulator->state;
    if (body[0] == STORE_MODE)
        return mode_parse(body + 1, length - 1, &board->stored_mode) && store_acknowledge(emulator);
    struct mode mode = {0};
    if (mode_parse(body, length, &mode)) {
        mode_enter(board, mode);
        if (quirk(emulator, QUIRK_MODE_CLEARS))
            superlcd_screen_clear(&board->screen);
        return acknowledge(emulator);
    }
    if (length == 1)
        return plain_command_run(emulator, body[0]);
    return length == 2 && byte_command_run(emulator, body[0], body[1]);
}

static void packet_end(struct emulator *emulator, bool accepted) {
    struct board *board = emulator->state;
    board->packet_length = 0;
    emulator->wake_at = NEVER;
    if (!accepted)
        answer_send(emulator, BYTES(NAK));
}

static void packet_receive(struct emulator *emulator, uint8_t byte) {
    struct board *board = emulator->state;
    board->packet[board->packet_length++] = byte;
    emulator->wake_at = emulator->now + PACKET_TIMEOUT;

    size_t length = board->packet_length;
    if (length == 2 && (byte < MIN_PACKET || byte > MAX_PACKET)) {
        packet_end(emulator, false);
    } else if (length > 2 && length == board->packet[1]) {
        uint8_t sum = 0;
        for (size_t i = 0; i < length; i++)
            sum += board->packet[i];
        packet_end(emulator, sum == 0 && command_run(emulator, board->packet + 2, length - 3));
    }
}

static void receive(struct emulator *emulator, uint8_t byte) {
    struct board *board = emulator->state;
    if (board->awaits_location)
        location_receive(emulator, byte);
    else if (board->packet_length > 0 || byte == START)
        packet_receive(emulator, byte);
    else
        text_receive(emulator, byte);
}

/* A packet has stayed incomplete. */
static void wake(struct emulator *emulator) {
    packet_end(emulator, false);
}

/* Each button has a resistor that holds its pin at the other level. */
static void build(struct emulator *emulator) {
    struct board *board = emulator->state;
    struct problem problem;
    superlcd_options_read(emulator->setup, &board->module, &problem);
    board->outside_levels = board->module.keys.active_low;

    unsigned columns = board->module.columns;
    board->screen = (struct superlcd_screen){
        .columns = columns,
        .line2_address = MAX((unsigned)quirk(emulator, QUIRK_LINE2_ADDRESS), columns),
        .scrolls_at_once = quirk(emulator, QUIRK_SCROLL) == SCROLL_AT_ONCE,
    };
}

static void power_on(struct emulator *emulator) {
    struct board *board = emulator->state;
    superlcd_screen_clear(&board->screen);
    mode_enter(board, board->stored_mode);
    board->peak_meter = board->stored_peak_meter;
    board->awaits_location = false;
    board->packet_length = 0;
    board->inputs = 0xFF;
    board->latch = 0;
    board->backlight = false;
    memcpy(board->peaks, board->analog, sizeof board->peaks);
}

static void lines_look(const struct emulator *emulator, struct frame *frame) {
    const struct board *board = emulator->state;
    const uint8_t *counts = mode_graphs[board->mode.number];
    for (unsigned row = 0; row < 2; row++) {
        const struct line *line = &emulator->panel.lines[row];
        frame->graphs[row].count = counts[row];
        memcpy(frame->graphs[row].values, board->mode.graphs[row * counts[0]], 2U * counts[row]);
        for (unsigned column = 0; column < line->columns && counts[row] == 0; column++)
            frame->cells[line->first + column].glyph =
                superlcd_screen_glyph(&board->screen, row, column);
    }
}

static void look(const struct emulator *emulator, struct glass *glass) {
    const struct board *board = emulator->state;
    lines_look(emulator, &glass->frame);
    glass->brightness = board->backlight ? 100 : 0;

    const struct switch_names *outputs = &emulator->panel.switches[SWITCH_OUTPUTS];
    unsigned driven_high = board->latch & ~board->inputs;
    for (unsigned i = 0; i < outputs->count; i++)
        glass->switches[SWITCH_OUTPUTS] |= (driven_high >> (outputs->names[i][0] - '0') & 1) << i;

    fields_put_number(&glass->details, "mode", board->mode.number);
    fields_put_number(&glass->details, "stored_mode", board->stored_mode.number);
    fields_put_number(&glass->details, "peak_meter", board->peak_meter);
    fields_put_number(&glass->details, "inputs", board->inputs);
    fields_put_number(&glass->details, "pins", pins_read(board));
}

static void pin_set(struct board *board, unsigned pin, bool high) {
    board->outside_levels = (board->outside_levels & ~(1U << pin)) | (unsigned)high << pin;
}

/* Setting a peak is a spike on its input, which is over before anyone reads the input. */
static void set_sensor(struct emulator *emulator, unsigned index, double value) {
    struct board *board = emulator->state;
    const struct sensor *sensor = &emulator->panel.sensors[index];
    unsigned number = (unsigned)(sensor->name[strlen(sensor->name) - 1] - '0');

    if (sensor->kind == SENSOR_TEMPERATURE) {
        board->half_degrees = (int16_t)lround(fmin(fmax(value, -55), 100) * 2);
    } else if (sensor->kind == SENSOR_PIN) {
        pin_set(board, number, value != 0);
    } else {
        uint16_t raw = (uint16_t)lround(fmin(fmax(value, 0), 5) * 1023 / 5);
        board->peaks[number] = MAX(board->peaks[number], raw);
        if (!sensor->destructive)
            board->analog[number] = raw;
    }
}

static void set_key(struct emulator *emulator, unsigned key, bool down) {
    struct board *board = emulator->state;
    unsigned pin = board->module.keys.pins[key];
    pin_set(board, pin, down != (board->module.keys.active_low >> pin & 1));
}

const struct emulator_model superlcd_emulator = {
    .state_size = sizeof(struct board),
    .quirks = quirks,
    .drifts = drifts,
    .build = build,
    .power_on = power_on,
    .receive = receive,
    .wake = wake,
    .look = look,
    .set_sensor = set_sensor,
    .set_key = set_key,
};
