/* The emulated module: power, the serial input, and its sensors and keys. */
#include "protocols/superlcd/emulator/emulator.h"

#include <math.h>
#include <string.h>

#include "protocols/superlcd/emulator/state.h"

#define PACKET_TIMEOUT (50 * MSEC)

static const char *const part_choices[] = {"fitted", "nak", "silent", NULL};

static const struct param quirks[] = {
    [QUIRK_THERMOMETER] =
        OPTIONAL_CHOICE("thermometer", part_choices, "fitted", "fitted, or how its absence shows"),
    [QUIRK_BACKLIGHT] =
        OPTIONAL_CHOICE("backlight", part_choices, "fitted", "fitted, or how its absence shows"),
    [QUIRK_SCROLL] = OPTIONAL_CHOICE("scroll", CHOICES("later", "at_once"), "later",
                                     "when a filled last cell scrolls"),
    [QUIRK_LINE2_ADDRESS] = OPTIONAL_INTEGER("line2_address", 8, 128, NULL, "where line 2 starts",
                                             .implied = "as the option says"),
    [QUIRK_MODE_CLEARS] = OPTIONAL_BOOLEAN("mode_clears", "true", "a mode command clears the text"),
    [QUIRK_INPUTS_LATCH] = OPTIONAL_BOOLEAN("inputs_latch", "true",
                                            "an input keeps a level for when it becomes an output"),
    [QUIRK_LATE_STORE_ACK] = OPTIONAL_BOOLEAN(
        "late_store_ack", "false", "a store is acknowledged after its second, not before"),
    [QUIRK_LINE1_ADDRESS] = OPTIONAL_INTEGER("line1_address", 0, 1, NULL, "where line 1 starts",
                                             .implied = "as the option says"),
    [QUIRK_ACKS_READS] =
        OPTIONAL_BOOLEAN("acks_reads", "false", "an ACK comes before an answer with data"),
    [QUIRK_WARM_UP] = OPTIONAL_INTEGER(
        "warm_up", 0, 2, "0", "seconds after power-up in which both optional parts earn a NAK"),
    {0},
};

static const struct drift drifts[] = {
    {"temperature", 19, 24}, {"analog0", 0.5, 4.5},
    {"analog1", 3.1, 3.5},   {"analog2", 0, 5},
    {"analog3", 1, 2},       {"analog4", 2, 3},
    {"analog5", 0, 1},       {"analog6", 4, 5},
    {"analog7", 1.5, 3.5},   {0},
};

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

static void packet_end(struct emulator *emulator, bool accepted) {
    struct board *board = emulator->state;
    board->packet_length = 0;
    emulator->wake_at = NEVER;
    if (!accepted)
        superlcd_board_answer(emulator, BYTES(NAK));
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
        packet_end(emulator,
                   sum == 0 && superlcd_board_obey(emulator, board->packet + 2, length - 3));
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
static unsigned line_address(const struct emulator *emulator, unsigned quirk, unsigned option) {
    const struct value *value = &emulator->quirks[quirk];
    return (unsigned)(value->given ? value : &emulator->setup->options[option])->integer;
}

static void build(struct emulator *emulator) {
    struct board *board = emulator->state;
    struct problem problem;
    superlcd_options_read(emulator->setup, &board->module, &problem);
    board->outside_levels = board->module.keys.active_low;

    unsigned columns = board->module.columns;
    unsigned top = line_address(emulator, QUIRK_LINE1_ADDRESS, OPTION_LINE1_ADDRESS);
    unsigned bottom = line_address(emulator, QUIRK_LINE2_ADDRESS, OPTION_LINE2_ADDRESS);
    board->screen = (struct superlcd_screen){
        .columns = columns,
        .line_addresses = {top, MAX(bottom, top + columns)},
        .scrolls_at_once = emulator_quirk(emulator, QUIRK_SCROLL) == SCROLL_AT_ONCE,
    };
}

static void power_on(struct emulator *emulator) {
    struct board *board = emulator->state;
    superlcd_screen_clear(&board->screen);
    superlcd_board_mode_enter(board, board->stored_mode);
    board->peak_meter = board->stored_peak_meter;
    board->warm_at = emulator->now + emulator_quirk(emulator, QUIRK_WARM_UP) * SECOND;
    board->awaits_location = false;
    board->packet_length = 0;
    board->inputs = 0xFF;
    board->latch = 0;
    board->backlight = false;
    memcpy(board->peaks, board->analog, sizeof board->peaks);
}

static void pin_set(struct board *board, unsigned pin, bool high) {
    board->outside_levels = (board->outside_levels & ~(1U << pin)) | (unsigned)high << pin;
}

/* Setting a peak is a spike on its input, which is over before anyone reads the input. */
static void set_sensor(struct emulator *emulator, unsigned index, double value) {
    struct board *board = emulator->state;
    const struct sensor *sensor = &emulator->capabilities.sensors[index];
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
    .look = superlcd_board_look,
    .set_sensor = set_sensor,
    .set_key = set_key,
};
