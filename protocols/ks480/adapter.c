/* GPEG KickStart KS480: an LCD controller with keys, LEDs, a buzzer and a clock, on I2C or SPI. */
#include "protocols/ks480/adapter.h"

#include "protocols/ks480/emulator/emulator.h"

#define KEY_POLL (50 * MSEC)
#define RESET_POLL SECOND /* where the Event pin tells of keys */
#define SCROLL_STEP (500 * MSEC)

enum { I2C_ADDRESS = 0x65, BUS_CLOCK = 25000, SLOWEST_BUS_CLOCK = 10000 };

static bool lines_add(const struct ks480 *adapter, struct capabilities *capabilities,
                      struct problem *problem) {
    for (unsigned index = 0; index < adapter->line_map.line_count; index++) {
        const struct ks480_line *line = &adapter->line_map.lines[index];
        struct line shape = {
            .kind = line->kind,
            .columns = line->cells.count,
            .bits = line->segments,
            .points = line->points.count > 0,
            .lacks_last_point = line->points.count + 1 == line->cells.count,
            .marquee = ks480_line_can_scroll(adapter, index),
        };
        if (!capabilities_add_line(capabilities, shape, problem))
            return false;
    }
    return true;
}

static void features_add(const struct ks480 *adapter, struct capabilities *capabilities) {
    const struct value *given = adapter->setup->options;
    capabilities->blinks = capabilities->backlight = capabilities->contrast = true;
    capabilities->marquee_step = SCROLL_STEP;
    if (given[OPTION_BUZZER].integer) {
        capabilities->beep_min = BUZZER_CLOCK / (UINT8_MAX + 1) + 1;
        capabilities->beep_max = BUZZER_CLOCK;
    }
    for (unsigned led = 2; led <= LED_COUNT; led++)
        capabilities_add_switch(capabilities, SWITCH_LEDS, "%u", led);
    capabilities->switches[SWITCH_SYMBOLS] = adapter->line_map.symbols;
    capabilities->symbols_blink = adapter->line_map.symbols.count > 0;
    for (unsigned key = 1; key <= KEY_COUNT; key++)
        capabilities_add_key(capabilities, "%u", key);
    capabilities->check_interval = capabilities->gpios.event.name ? RESET_POLL : KEY_POLL;
    capabilities->refresh_interval = value_duration(&given[OPTION_REFRESH]);
}

static bool configure(void *state, const struct setup *setup, struct capabilities *capabilities,
                      struct problem *problem) {
    struct ks480 *adapter = state;
    const char *event_gpio = setup->options[OPTION_EVENT_GPIO].text;
    adapter->setup = setup;
    if (!ks480_line_map_read(&adapter->line_map, setup->options, problem) ||
        !gpio_read_option(&capabilities->gpios.event, "event_gpio", event_gpio, problem))
        return false;
    features_add(adapter, capabilities);
    return lines_add(adapter, capabilities, problem);
}

static void forget(void *state) {
    struct ks480 *adapter = state;
    ks480_shadow_forget(adapter);
    adapter->load = LOAD_CLOCK;
    adapter->just_loaded = true;
    adapter->status_votes = 0;
    adapter->clock.running = false;
}

/* The chip acknowledges nothing, and a buzzer that is left on is worth a second command. */
static enum verdict buzz_judge(void *state, struct dialog *dialog) {
    (void)dialog;
    ((struct ks480 *)state)->shadow.buzzer_stops_due = 2;
    return VERDICT_OK;
}

static enum verdict wake_judge(void *state, struct dialog *dialog) {
    (void)dialog;
    ((struct ks480 *)state)->power = POWER_RUN;
    return VERDICT_OK;
}

static bool beep_plan(const struct ks480 *adapter, struct dialog *dialog) {
    unsigned frequency = dialog->job.beep.frequency;
    unsigned divider = (BUZZER_CLOCK + frequency / 2) / frequency - 1;
    uint8_t pins = adapter->setup->options[OPTION_BUZZER].integer;
    return ks480_command_send(&dialog->exchange, CMD_BUZZ, BYTES(pins, divider, 0), buzz_judge);
}

/* Any transfer would end a deep sleep. */
static bool check_plan(const struct ks480 *adapter, struct dialog *dialog) {
    if (adapter->power == POWER_DEEP_SLEEP)
        return false;
    return dialog->step == 0 ? ks480_status_plan(adapter, dialog)
                             : ks480_clock_correction_plan(adapter, dialog);
}

static bool job_plan(struct ks480 *adapter, struct dialog *dialog) {
    switch (dialog->job.kind) {
    case JOB_HELLO:
        return dialog->step == 0 && ks480_status_plan(adapter, dialog);
    case JOB_SETUP:
        return ks480_load_plan(adapter, dialog) || ks480_status_settle_plan(adapter, dialog);
    case JOB_DRAW:
        return ks480_draw_plan(adapter, dialog);
    case JOB_CHECK:
        return check_plan(adapter, dialog);
    case JOB_BEEP:
        return dialog->step == 0 && beep_plan(adapter, dialog);
    case JOB_NATIVE:
        return dialog->step == 0 && ks480_native_plan(adapter, dialog);
    case JOB_READ:
    case JOB_IDENTIFY:
        break;
    }
    return false;
}

/* The buzzer needs run mode. A native command is sent alone, and the next job follows it up. */
static bool wake_plan(const struct ks480 *adapter, struct dialog *dialog) {
    enum job_kind kind = dialog->job.kind;
    bool due = (adapter->power == POWER_SLEEP && kind == JOB_BEEP) ||
               (adapter->power == POWER_STIRRED && kind != JOB_NATIVE);
    return due && ks480_command_send(&dialog->exchange, CMD_SLEEP, BYTES(POWER_RUN), wake_judge);
}

static bool plan(void *state, struct dialog *dialog) {
    struct ks480 *adapter = state;
    if (!job_plan(adapter, dialog))
        return wake_plan(adapter, dialog);
    if (adapter->power == POWER_DEEP_SLEEP)
        adapter->power = POWER_STIRRED;
    return true;
}

static bool plan_poll(const void *state, const struct capabilities *capabilities,
                      struct standing_poll *poll) {
    const struct ks480 *adapter = state;
    ks480_status_poll_plan(adapter, poll);
    poll->interval = capabilities->check_interval;
    return adapter->power != POWER_DEEP_SLEEP;
}

const struct protocol ks480_protocol = {
    .name = "ks480",
    .manufacturer = "GPEG International",
    .model = "KickStart KS480",
    .wiring = {.transports = 1 << TRANSPORT_I2C | 1 << TRANSPORT_SPI,
               .bus_clock = BUS_CLOCK,
               .bus_clock_min = SLOWEST_BUS_CLOCK,
               .address_min = I2C_ADDRESS,
               .address_max = I2C_ADDRESS,
               .address_default = I2C_ADDRESS},
    .options = ks480_options,
    .natives = ks480_natives,
    .emulator = &ks480_emulator,
    .example = "glass = demo\n",
    .demo = "{\"text\": \"LOUNGE\\n21.5\\nHEATING\", "
            "\"line4\": {\"bar\": 70}, "
            "\"align\": \"center\"}",
    .guesses = "glass = demo ; replace: a real glass needs segment_table and object_table\n"
               "line1 = 14seg 10 at 0 ; check: the kind, number and first object of its digits\n",
    .telling_glyphs = u"°HLPrtu-",
    .state_size = sizeof(struct ks480),
    .configure = configure,
    .forget = forget,
    .plan = plan,
    .overhear = ks480_status_judge,
    .plan_poll = plan_poll,
    .check_native = ks480_native_check,
};
