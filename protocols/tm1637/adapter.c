/*
 * A TM1637 on two GPIO lines. Its acknowledgement shows that it is there, but nothing shows that it
 * has kept its state, so a short power cut is healed by the next repaint.
 */
#include <string.h>

#include "protocols/common/runs.h"
#include "protocols/core/fonts/seven_segment.h"
#include "protocols/tm1637/emulator/emulator.h"
#include "protocols/tm1637/options.h"

#define CHECK_INTERVAL (3 * SECOND)

enum { WRITE_STEPPING = 0x40, READ_KEYS = 0x42, CONTROL = 0x80, ADDRESS = 0xC0 };
enum { LIT = 0x08, HIGHEST_LEVEL = 7, NO_KEY = 0xFF };

/* The exchanges of a draw. The light comes last, so that the junk in a new chip is never seen. */
enum { STEP_MODE, STEP_DIGITS, STEP_CONTROL };

/* Each is noted when it is planned: after a failure, the port forgets all. */
struct tm1637 {
    struct tm1637_board board;
    uint8_t ram[TM1637_DIGITS];
    bool ram_known;
    struct run run;   /* the addresses that this draw writes */
    uint8_t control;  /* the last such command that a draw sent, or 0 */
    uint8_t in_force; /* the same, unless a native command has overridden it */
};

static bool configure(void *state, const struct setup *setup, struct capabilities *capabilities,
                      struct problem *problem) {
    const struct value *options = setup->options;
    struct tm1637_board *board = &((struct tm1637 *)state)->board;
    if (!tm1637_options_read(options, board, problem))
        return false;
    capabilities->gpios.pair =
        (struct gpio_pair){options[OPTION_CLK].integer, options[OPTION_DIO].integer};
    capabilities->dimmable = true;
    capabilities->check_interval = CHECK_INTERVAL;
    capabilities->refresh_interval = value_duration(&options[OPTION_REFRESH]);
    struct line line = {LINE_7SEG, board->columns, .bits = 8, .points = !board->colon};
    line.colon = board->colon ? TM1637_COLON_AFTER + 1 : 0;
    return capabilities_add_line(capabilities, line, problem);
}

static void forget(void *state) {
    struct tm1637 *adapter = state;
    adapter->ram_known = false;
    adapter->control = 0;
}

static bool command_plan(struct dialog *dialog, uint8_t command) {
    exchange_append(&dialog->exchange, &command, 1);
    return true;
}

/* Addresses without a digit are kept dark too. */
static void changes_note(struct tm1637 *adapter, const struct frame *frame) {
    const struct tm1637_board *board = &adapter->board;
    uint8_t wanted[TM1637_DIGITS] = {0};
    adapter->run.length = 0;
    if (!frame)
        return;
    for (unsigned i = 0; i < board->columns; i++) {
        struct cell cell = frame->cells[i];
        cell.point = board->colon ? cell.colon : cell.point;
        wanted[board->addresses[i]] = seven_segment_from_a(seven_segment_byte(cell));
    }
    adapter->run = runs_span(adapter->ram_known ? adapter->ram : NULL, wanted, TM1637_DIGITS);
    memcpy(adapter->ram, wanted, sizeof wanted);
    adapter->ram_known = true;
}

/* Digits always end with a control command, as in the data sheet's sequence. */
static bool control_plan(struct tm1637 *adapter, struct dialog *dialog, bool after_digits) {
    unsigned brightness = dialog->job.settings->brightness;
    int level = MAX(percent_to_level(brightness, HIGHEST_LEVEL + 1), 1) - 1;
    uint8_t control = CONTROL | (brightness ? LIT | level : 0);
    if (control != adapter->control)
        adapter->control = adapter->in_force = control;
    else if (!after_digits)
        return false;
    return command_plan(dialog, adapter->in_force);
}

static bool draw_plan(struct tm1637 *adapter, struct dialog *dialog) {
    if (dialog->step == 0 && dialog->job.repaint)
        forget(adapter);
    if (dialog->step == 0)
        changes_note(adapter, dialog->job.frame);
    if (adapter->run.length == 0)
        return control_plan(adapter, dialog, false);
    if (dialog->step == STEP_MODE)
        return command_plan(dialog, WRITE_STEPPING);
    if (dialog->step > STEP_DIGITS)
        return dialog->step == STEP_CONTROL && control_plan(adapter, dialog, true);
    command_plan(dialog, ADDRESS | adapter->run.start);
    exchange_append(&dialog->exchange, adapter->ram + adapter->run.start, adapter->run.length);
    return true;
}

static const struct native natives[] = {
    {"write_digits", ADDRESS, NATIVE_DRAWS,
     PARAMS(OPTIONAL_INTEGER("address", 0, TM1637_DIGITS - 1, "0", "of the first"),
            BYTES_PARAM("data", 1, TM1637_DIGITS, "from the lowest bit: A to G, then the point")),
     "write the chip's memory"},
    {"display_control", CONTROL, NATIVE_SETS,
     PARAMS(INTEGER_PARAM("level", 0, HIGHEST_LEVEL, "0 is dim, not dark"),
            OPTIONAL_BOOLEAN("lit", "true", "or else dark")),
     "set the brightness"},
    {"read_keys", READ_KEYS, NATIVE_REPEATABLE, NULL, "the code of the key that is down"},
    {0},
};

static bool check_native(const void *state, const struct native *native,
                         const struct value *arguments, struct problem *problem) {
    (void)state;
    return native->code != ADDRESS || arguments[0].integer + arguments[1].length <= TM1637_DIGITS ||
           problem_invalid(problem, "data: runs past the last address, which is %d",
                           TM1637_DIGITS - 1);
}

static enum verdict keys_judge(void *state, struct dialog *dialog) {
    (void)state;
    if (dialog->input_length == 0)
        return VERDICT_WAIT;
    fields_put_number(&dialog->data, "code", dialog->input[0]);
    fields_put_boolean(&dialog->data, "pressed", dialog->input[0] != NO_KEY);
    return VERDICT_OK;
}

static bool native_plan(struct tm1637 *adapter, struct dialog *dialog) {
    const struct value *arguments = dialog->job.arguments;
    unsigned code = dialog->job.native->code;
    if (code == ADDRESS && dialog->step == STEP_DIGITS) {
        command_plan(dialog, ADDRESS | arguments[0].integer);
        exchange_append(&dialog->exchange, arguments[1].bytes, arguments[1].length);
        return true;
    }
    if (dialog->step > 0)
        return false;
    if (code == READ_KEYS)
        return command_plan(dialog, code) && exchange_expect(&dialog->exchange, 1, 0, keys_judge);
    if (code == ADDRESS)
        return command_plan(dialog, WRITE_STEPPING);
    adapter->in_force = CONTROL | (arguments[1].integer ? LIT : 0) | arguments[0].integer;
    return command_plan(dialog, adapter->in_force);
}

static bool plan(void *state, struct dialog *dialog) {
    switch (dialog->job.kind) {
    case JOB_HELLO:
    case JOB_CHECK:
        return dialog->step == 0 && command_plan(dialog, WRITE_STEPPING);
    case JOB_DRAW:
        return draw_plan(state, dialog);
    case JOB_NATIVE:
        return native_plan(state, dialog);
    default:
        return false;
    }
}

const struct protocol tm1637_protocol = {
    .name = "tm1637",
    .manufacturer = "Titan Micro Electronics",
    .model = "TM1637",
    .wiring = {.transports = 1 << TRANSPORT_GPIO,
               .bus_clock = 250000,
               .bus_clock_min = 200,
               .bus_clock_usual = 5000},
    .options = tm1637_options,
    .natives = natives,
    .emulator = &tm1637_emulator,
    .example = "clk = 23\ndio = 24\ncolumns = 6\n",
    .demo = "{\"line1\": {\"clock\": \"%H.%M.%S\"}}",
    .demo_rank = 1,
    .guesses = "clk = 23 ; check: the GPIO line that CLK is wired to\n"
               "dio = 24 ; check: and DIO\n"
               "columns = 4 ; check: or 6\n"
               "colon = false ; check: true on a clock board\n",
    .state_size = sizeof(struct tm1637),
    .configure = configure,
    .forget = forget,
    .plan = plan,
    .check_native = check_native,
};
