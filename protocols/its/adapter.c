/* The ITS LED controllers. The MCA2X16 is a DCA2X16 without voltages, and with RS-485. */
#include "protocols/its/adapter.h"

#include "protocols/core/fonts/seven_segment.h"
#include "protocols/its/emulator/emulator.h"

#define CHECK_INTERVAL (5 * SECOND)
#define BUS_CHECK_INTERVAL (1500 * MSEC) /* there, nothing else tells of a restart */

/* A device that has missed so many was away for long enough to have been exchanged. */
enum { HELLOS_OF_ABSENCE = 3 };

/* At twice the baud rate it reads as FE 98, on which a Matrix Orbital stores a brightness. */
enum { RISKY_ADDRESS = 0x4F };

static bool lines_add(const struct its_line_map *map, struct capabilities *capabilities,
                      struct problem *problem) {
    for (unsigned i = 0; i < map->count; i++) {
        enum line_kind kind = map->lines[i].kind;
        struct line line = {
            .kind = kind,
            .columns = map->lines[i].count,
            .bits = map->lines[i].bits,
            .points = kind == LINE_7SEG || kind == LINE_14SEG || kind == LINE_17SEG,
        };
        if (!capabilities_add_line(capabilities, line, problem))
            return false;
    }
    return true;
}

static bool configure(struct its *adapter, const struct setup *setup,
                      struct capabilities *capabilities, bool voltages, struct problem *problem) {
    const struct value *values = setup->options, *order = &values[OPTION_SEGMENT_ORDER];
    if (!its_line_map_parse(&adapter->line_map, &values[OPTION_LINES], problem) ||
        !lines_add(&adapter->line_map, capabilities, problem) ||
        (order->given && !its_segment_order_parse(&adapter->segment_order, order->text, problem)))
        return false;
    adapter->setup = setup;
    adapter->number_format = (enum its_number_format)values[OPTION_NUMBER_FORMAT].integer;
    adapter->power_led = values[OPTION_POWER_LED].integer;
    adapter->silence = ITS_SILENCE + value_duration(&values[OPTION_STRING_MARGIN]);
    adapter->learning = !order->given;
    for (unsigned bank = 0; bank < ITS_BANKS; bank++)
        its_bank_forget(adapter, bank);

    capabilities->dimmable = true;
    capabilities->check_interval = its_on_bus(adapter) ? BUS_CHECK_INTERVAL : CHECK_INTERVAL;
    capabilities->refresh_interval = value_duration(&values[OPTION_REFRESH]);
    its_sensors_add(adapter, capabilities, voltages);
    return true;
}

static bool dca_configure(void *state, const struct setup *setup, struct capabilities *capabilities,
                          struct problem *problem) {
    return configure(state, setup, capabilities, true, problem);
}

static bool mca_configure(void *state, const struct setup *setup, struct capabilities *capabilities,
                          struct problem *problem) {
    return configure(state, setup, capabilities, false, problem);
}

/* The segment order and the character buffers outlast a restart: the set-up only checks them. */
static void forget(void *state) {
    struct its *adapter = state;
    its_volatile_forget(adapter);
    for (unsigned bank = 0; bank < ITS_BANKS; bank++) {
        adapter->banks[bank].phase = BANK_PROBE;
        adapter->banks[bank].phase_step = 0;
    }
    if (adapter->failed_hellos++ == HELLOS_OF_ABSENCE &&
        adapter->segment_order.source != SEGMENT_ORDER_GIVEN)
        adapter->learning |= its_can_learn_unseen(adapter);
}

static enum verdict test_judge(void *state, struct dialog *dialog) {
    struct its *adapter = state;
    enum verdict verdict = its_stage_judge(adapter, dialog);
    if (verdict == VERDICT_OK)
        adapter->failed_hellos = 0;
    return verdict;
}

static bool hello_plan(const struct its *adapter, struct dialog *dialog) {
    return its_bank_plan(adapter, dialog, adapter->line_map.lines[0].bank) ||
           (adapter->stage == 0 && its_send(adapter, dialog, BYTES(ITS_TEST), test_judge));
}

static bool job_plan(const struct its *adapter, struct dialog *dialog) {
    switch (dialog->job.kind) {
    case JOB_HELLO:
        return hello_plan(adapter, dialog);
    case JOB_SETUP:
        return its_buffers_plan(adapter, dialog) || its_learning_plan(adapter, dialog);
    case JOB_DRAW:
        return its_draw_plan(adapter, dialog);
    case JOB_CHECK:
        return its_canary_plan(adapter, dialog);
    case JOB_READ:
        return its_read_plan(adapter, dialog);
    case JOB_NATIVE:
        return its_native_plan(adapter, dialog);
    case JOB_IDENTIFY:
        return its_identity_plan(adapter, dialog);
    default:
        return false;
    }
}

static void job_begin(struct its *adapter, const struct dialog *dialog) {
    adapter->stage = 0;
    adapter->second_try = false;
    if (dialog->interrupted)
        adapter->selected = false;
    if (dialog->job.kind == JOB_CHECK)
        its_doubt(adapter);
    if (dialog->job.kind == JOB_DRAW && dialog->job.repaint) {
        adapter->wanted_pwm = ITS_UNKNOWN;
        if (dialog->job.frame)
            its_glass_forget(adapter);
    }
}

static enum verdict select_judge(void *state, struct dialog *dialog) {
    struct its *adapter = state;
    enum verdict verdict = its_judge(adapter, dialog);
    if (verdict == VERDICT_OK) {
        adapter->selected = true;
        its_doubt(adapter);
    } else if (dialog->input_length == 0) {
        dialog->exchange.pause = 0; /* a dead slave costs the others one time-out and no more */
    }
    return verdict;
}

/* A slave is selected only for a job that has something to send. */
static bool plan(void *state, struct dialog *dialog) {
    struct its *adapter = state;
    if (dialog->step == 0)
        job_begin(adapter, dialog);
    if (its_boot_plan(adapter, dialog))
        return true;
    if (!its_doubts_plan(adapter, dialog) && !job_plan(adapter, dialog))
        return false;
    if (its_on_bus(adapter) && !adapter->selected)
        return its_send(adapter, dialog, BYTES(ITS_SELECT, adapter->setup->address), select_judge);
    return true;
}

/* Unasked, the device sends only its banner and complaints about bytes that were not ours. */
static enum verdict overhear(void *state, struct dialog *dialog) {
    (void)state;
    bool banner = its_has_banner(dialog->input, dialog->input_length);
    dialog_consume(dialog, dialog->input_length);
    return dialog_lose(dialog, banner ? "the controller restarted" : "unasked bytes on the line");
}

static enum glyph_support glyph(const void *state, const struct line *line, uint32_t code) {
    const struct its *adapter = state;
    if (line->kind == LINE_7SEG && adapter->segment_order.source == SEGMENT_ORDER_UNREADABLE &&
        its_digit_code((uint32_t)seven_segment_pattern(code)) < 0)
        return GLYPH_NONE;
    return line_default_glyph(line, code);
}

static const unsigned bauds[] = {9600, 19200, 38400, 57600, 0};
static const char guesses[] =
    "line1 = 7seg 8 ; check: the kind and number of digits; add line2 for a second row\n";

const struct protocol dca2x16_protocol = {
    .name = "dca2x16",
    .manufacturer = "ITS Enterprises",
    .model = "DCA2X16",
    .wiring = {.transports = 1 << TRANSPORT_SERIAL, .bauds = bauds},
    .options = its_options,
    .natives = its_dca_natives,
    .emulator = &its_dca_emulator,
    .example = "line1 = 7seg 8\nline2 = 14seg 10\n",
    .demo = "{\"line1\": {\"value\": -5.2, \"suffix\": \"°C\"}, \"line2\": \"OUTSIDE\"}",
    .guesses = guesses,
    .state_size = sizeof(struct its),
    .configure = dca_configure,
    .forget = forget,
    .plan = plan,
    .overhear = overhear,
    .glyph = glyph,
    .check_native = its_native_check,
};

const struct protocol mca2x16_protocol = {
    .name = "mca2x16",
    .manufacturer = "ITS Enterprises",
    .model = "MCA2X16",
    .wiring = {.transports = 1 << TRANSPORT_SERIAL,
               .bauds = bauds,
               .address_max = UINT8_MAX,
               .address_risky = RISKY_ADDRESS},
    .options = its_options,
    .natives = its_mca_natives,
    .emulator = &its_mca_emulator,
    .example = "baud = 57600\nline1 = matrix 60\nline2 = bar 4\n",
    .demo = "{\"line1\": [\"Bus\", {\"fill\": \" \"}, \"4 min\"], "
            "\"line2\": {\"bar\": 60}}",
    .guesses = guesses,
    .state_size = sizeof(struct its),
    .configure = mca_configure,
    .forget = forget,
    .plan = plan,
    .overhear = overhear,
    .glyph = glyph,
    .check_native = its_native_check,
};
