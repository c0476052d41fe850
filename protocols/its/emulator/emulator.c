/* The emulated controllers: power, the serial input and its time-outs, and slave selection. */
#include "protocols/its/emulator/emulator.h"

#include <assert.h>
#include <string.h>

#include "protocols/its/emulator/state.h"

#define BYTE_GAP (45 * MSEC)
#define END_OF_DATA (50 * MSEC)

enum { ESC = 0x1B, SELECT = 0x3A };

enum first_buffer { BUFFER_NONE, BUFFER_FITTING, BUFFER_STALE };

static const struct param quirks[] = {
    [QUIRK_SEGMENT_ORDER] =
        OPTIONAL_PARAM(PARAM_TEXT, "wiring", 8, 8, "pgfedcba", "the segments on bits 7 to 0"),
    [QUIRK_INVERTED] = OPTIONAL_BOOLEAN("inverted", "false", "a low bit is lit"),
    [QUIRK_HOOKED_SEVEN] = OPTIONAL_BOOLEAN("hooked_seven", "false", "its 7 has segment F"),
    [QUIRK_STORES_CODES] =
        OPTIONAL_BOOLEAN("stores_codes", "false",
                         "digits read back as codes, so the segment order cannot be learnt"),
    [QUIRK_CLEARS_TO_ZERO] = OPTIONAL_BOOLEAN(
        "clears_to_zero", "false", "a restart fills the memory with `00`, even if that is lit"),
    [QUIRK_LITERAL] = OPTIONAL_BOOLEAN("literal", "false", "it starts in literal message mode"),
    [QUIRK_DECREMENT] = OPTIONAL_BOOLEAN("decrement", "false", "it starts counting down"),
    [QUIRK_STATUS_ANSWER] =
        OPTIONAL_CHOICE("status_answer", CHOICES("value", "old_mode", "new_mode"), "value",
                        "the new status, or `DONE` in either message mode"),
    [QUIRK_EXCLAIMS] = OPTIONAL_BOOLEAN("exclaims", "false", "`WRONG VALUE` is followed by `!!!`"),
    [QUIRK_QUICK_QUERY] =
        OPTIONAL_BOOLEAN("quick_query", "false", "a query is answered after 50 ms, not 500"),
    [QUIRK_SLOW_QUERY] =
        OPTIONAL_BOOLEAN("slow_query", "false", "a query is answered after 800 ms"),
    [QUIRK_QUERY_RESTARTS] = OPTIONAL_BOOLEAN("query_restarts", "false",
                                              "the query of a character buffer restarts it too"),
    [QUIRK_BLOCK_WAITS] = OPTIONAL_BOOLEAN(
        "block_waits", "false", "a block that reaches the bank's end still needs silence"),
    [QUIRK_NUMBER_FORMAT] = OPTIONAL_CHOICE("number_format", CHOICES("bcd", "binary", "decimal"),
                                            "bcd", "how measurements are coded"),
    [QUIRK_BUFFER] = OPTIONAL_CHOICE("buffer", CHOICES("none", "fitting", "stale"), "none",
                                     "the character buffers that it comes with"),
    [QUIRK_LONG_17SEG] =
        OPTIONAL_BOOLEAN("long_17seg", "false", "ten 17-segment indicators always take 30 bytes"),
    [QUIRK_POINTER_IS_ADDRESS] = OPTIONAL_BOOLEAN(
        "pointer_is_address", "false", "the character pointer counts from the buffer's start"),
    [QUIRK_POINTER_FROM_ONE] = OPTIONAL_BOOLEAN("pointer_from_one", "false", "it counts from 1"),
    [QUIRK_POINTER_IN_BYTES] =
        OPTIONAL_BOOLEAN("pointer_in_bytes", "false", "it counts two for each indicator"),
    [QUIRK_LONG_FONT] = OPTIONAL_BOOLEAN("long_font", "false",
                                         "the board wants 1024 bytes after the upload command"),
    [QUIRK_INTERFACE] = OPTIONAL_CHOICE("interface", CHOICES("rs232", "rfcomm", "ttl"), "rs232",
                                        "the banner of an MCA2X16 without an address"),
    [QUIRK_BOOT_TIME] = OPTIONAL_NUMBER("boot_time", 0, 1, "0", "seconds that a restart takes"),
    {0},
};

static void power_on(struct emulator *emulator) {
    its_board_restart(emulator, false);
}

static void build(struct emulator *emulator) {
    struct board *board = emulator->state;
    struct problem problem;
    bool parsed =
        its_line_map_parse(&board->line_map, &emulator->setup->options[OPTION_LINES], &problem);
    assert(parsed);
    board->saved_pwm = BOARD_FULL_PWM / 2;
    board->saved_status = 0x03 | (emulator_quirk(emulator, QUIRK_LITERAL) ? BOARD_LITERAL : 0) |
                          (emulator_quirk(emulator, QUIRK_DECREMENT) ? BOARD_COUNTS_DOWN : 0);
    its_board_font_build(board);
    for (unsigned bank = 0; bank < ITS_BANKS; bank++) {
        const struct its_line *line = its_line_map_font_line(&board->line_map, bank);
        if (emulator_quirk(emulator, QUIRK_BUFFER) == BUFFER_STALE)
            board->banks[bank].buffer = (struct board_buffer){.groups = 8, .mode = 2};
        else if (emulator_quirk(emulator, QUIRK_BUFFER) == BUFFER_FITTING && line)
            board->banks[bank].buffer = its_board_buffer_of(line);
    }
}

static void multidrop_build(struct emulator *emulator) {
    build(emulator);
    ((struct board *)emulator->state)->multidrop = true;
}

/* A slave that is not selected cannot tell commands from data: it hears ESC : in either. */
static void listen_in(struct emulator *emulator, uint8_t byte) {
    struct board *board = emulator->state;
    board->overheard = (board->overheard << 8 | byte) & 0xFFFFFF;
    if (board->overheard != (uint32_t)(ESC << 16 | SELECT << 8 | emulator->setup->address))
        return;
    board->selected = true;
    board->overheard = 0;
    its_board_answer(emulator, &byte, 1);
}

static void byte_take(struct emulator *emulator, uint8_t byte) {
    struct board *board = emulator->state;
    if (board->length < sizeof board->received)
        board->received[board->length] = byte;
    board->length++;
    if (board->input == INPUT_STRING && byte == ESC)
        emulator_lose(emulator, "a command came before the string had ended");
    else if (board->input == INPUT_STRING)
        its_board_string_byte_take(emulator, byte);
    else if (board->input == INPUT_BLOCK)
        its_board_block_byte_take(emulator, byte);
    else if (board->input == INPUT_COMMAND)
        its_board_command_try(emulator);
}

static void receive(struct emulator *emulator, uint8_t byte) {
    struct board *board = emulator->state;
    if (emulator->now < board->awake_at)
        return;
    if (its_board_on_bus(emulator) && !board->selected) {
        listen_in(emulator, byte);
        return;
    }
    if (board->input == INPUT_IDLE) {
        board->input = byte == ESC ? INPUT_COMMAND : INPUT_STRING;
        board->length = 0;
    } else if (emulator->now - board->last_byte_at > BYTE_GAP + wire_time(emulator->setup, 1)) {
        emulator_lose(emulator, "more than 45 ms after the byte before it");
    }
    board->last_byte_at = emulator->now;
    byte_take(emulator, byte);
    usec_t patience = board->input == INPUT_COMMAND ? its_board_patience(emulator) : END_OF_DATA;
    emulator->wake_at = board->input == INPUT_IDLE ? NEVER : emulator->now + patience;
}

static void wake(struct emulator *emulator) {
    struct board *board = emulator->state;
    enum board_input input = board->input;
    board->input = INPUT_IDLE;
    if (input == INPUT_COMMAND)
        its_board_time_out(emulator);
    else if (input == INPUT_BLOCK)
        its_board_say(emulator, 'O');
    else if (input == INPUT_FONT)
        its_board_font_take(emulator);
}

static void set_sensor(struct emulator *emulator, unsigned sensor, double value) {
    struct board *board = emulator->state;
    enum sensor_kind kind = emulator->capabilities.sensors[sensor].kind;
    if (kind == SENSOR_VOLTAGE) {
        bool supply = strcmp(emulator->capabilities.sensors[sensor].name, "supply_voltage") == 0;
        board->volts[supply] = MAX(0, MIN(value, 99.99));
        return;
    }
    double raw = kind == SENSOR_LIGHT ? (100 - value) * 10.23 : value;
    board->light = MAX(0, MIN(raw, 1023));
    /* Both light sensors are one photocell, which stays where someone has put it. */
    if (kind == SENSOR_COUNT)
        emulator->held_sensors |= 1U << capabilities_find_sensor(&emulator->capabilities, "light");
}

const struct emulator_model its_dca_emulator = {
    .state_size = sizeof(struct board),
    .quirks = quirks,
    .drifts =
        (const struct drift[]){
            {"light", 35, 85}, {"input_voltage", 11.8, 12.3}, {"supply_voltage", 4.95, 5.03}, {0}},
    .build = build,
    .power_on = power_on,
    .receive = receive,
    .wake = wake,
    .look = its_board_look,
    .set_sensor = set_sensor,
};

const struct emulator_model its_mca_emulator = {
    .state_size = sizeof(struct board),
    .quirks = quirks,
    .drifts = (const struct drift[]){{"light", 20, 70}, {0}},
    .build = multidrop_build,
    .power_on = power_on,
    .receive = receive,
    .wake = wake,
    .look = its_board_look,
    .set_sensor = set_sensor,
};
