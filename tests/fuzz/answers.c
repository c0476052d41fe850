/*
 * An adapter on its real port, with a device that lies. After the bytes of a variant, an input is a
 * list of steps. When the lies end, the display must come back.
 */
#include <string.h>

#include "daemon/api/json_writer.h"
#include "protocols/core/emulation/cable.h"
#include "tests/fuzz/damage.h"
#include "tests/fuzz/native_json.h"
#include "tests/fuzz/subject.h"

enum { MAX_STEPS = 32, MAX_SHOWN = 48 };

enum step {
    STEP_WAIT,
    STEP_TEXT,
    STEP_SETTING,
    STEP_READ,
    STEP_NATIVE,
    STEP_DAMAGE,
    STEP_SPLIT,
    STEP_NOISE,
    STEP_KEY,
    STEP_POWER,
    STEP_KINDS,
};

const struct protocol *answers_protocol;

static void submit(const char *key, const char *payload) {
    subject_submit(&(struct request){.key = key, .payload = payload, .length = strlen(payload)});
}

static void pass_time(struct display *display, struct input *input) {
    static const usec_t pauses[] = {400 * MSEC, MSEC, 8 * MSEC, 60 * MSEC, 2500 * MSEC};
    (void)display;
    virtual_clock_run(INPUT_CHOICE(input, pauses));
}

static void send_text(struct display *display, struct input *input) {
    AUTO_FREE char *text = input_text(input, MAX_SHOWN);
    (void)display;
    submit("text", text);
}

static void send_setting(struct display *display, struct input *input) {
    static const char *const levels[] = {"brightness", "contrast"};
    static const char *const flags[] = {"power", "backlight", "blink", "beep"};
    unsigned group = input_below(input, SWITCH_GROUPS + 2), level = input_below(input, 101);
    AUTO_FREE char *value = must_format("%u", group == SWITCH_GROUPS ? level : level % 2);
    if (group >= SWITCH_GROUPS) {
        submit(group == SWITCH_GROUPS ? INPUT_CHOICE(input, levels) : INPUT_CHOICE(input, flags),
               value);
        return;
    }
    const struct switch_names *switches = &display_capabilities(display)->switches[group];
    AUTO_FREE char *key = must_format("%s/%s", switch_group_names[group],
                                      switches->names[input_below(input, switches->count)]);
    submit(key, value);
}

static void send_read(struct display *display, struct input *input) {
    const struct capabilities *capabilities = display_capabilities(display);
    submit("read", capabilities->sensors[input_below(input, capabilities->sensor_count)].name);
}

static unsigned count_natives(void) {
    unsigned count = 0;
    while (answers_protocol->natives && answers_protocol->natives[count].name)
        count++;
    return count;
}

static void send_native(struct display *display, struct input *input) {
    AUTO_BUFFER json = {0};
    (void)display;
    if (count_natives() == 0)
        return;
    native_json_write(&json, &answers_protocol->natives[input_below(input, count_natives())],
                      input);
    submit(NULL, json.data);
}

static void plan_damage(struct display *display, struct input *input) {
    (void)display;
    damage_plan(input);
}

static void split_input(struct display *display, struct input *input) {
    (void)display;
    damage_split(input_below(input, 16));
}

static void make_noise(struct display *display, struct input *input) {
    struct input noise = input_take(input, input_byte(input));
    unsigned repeats = 1 + input_below(input, 8);
    while (display_config(display)->setup.transport == TRANSPORT_SERIAL && repeats-- > 0)
        cable_inject(display_emulator(display)->cable, TO_HOST, noise.bytes, noise.length);
}

static void tap_key(struct display *display, struct input *input) {
    struct emulator *emulator = display_emulator(display);
    if (emulator->capabilities.key_count > 0)
        emulator_tap_key(emulator, input_below(input, emulator->capabilities.key_count));
}

static void cycle_power(struct display *display, struct input *input) {
    (void)input;
    emulator_cycle_power(display_emulator(display));
}

static void (*const steps[STEP_KINDS])(struct display *display, struct input *input) = {
    [STEP_WAIT] = pass_time,    [STEP_TEXT] = send_text,     [STEP_SETTING] = send_setting,
    [STEP_READ] = send_read,    [STEP_NATIVE] = send_native, [STEP_DAMAGE] = plan_damage,
    [STEP_SPLIT] = split_input, [STEP_NOISE] = make_noise,   [STEP_KEY] = tap_key,
    [STEP_POWER] = cycle_power,
};

static void run(struct input *input) {
    struct display *display = subject_start(variant_choose(answers_protocol, input));
    for (unsigned count = 0; input->length && count < MAX_STEPS; count++)
        INPUT_CHOICE(input, steps)(display, input);
    subject_await_results();
    subject_await_quiet_wire();
    subject_check_reports();
    damage_stop();
    if (!subject_ran_native())
        subject_await_online();
    subject_stop();
}

static void sow(void) {
    const int wait_long = 4, one_byte = 1, garbage = 0x55;
    for (unsigned variant = 0; variant <= variant_count(answers_protocol); variant++)
        seed_save("%c%c%c%c12.5\n%c%c%c%c%c", variant, 0, 0, STEP_TEXT, STEP_KEY, 0, STEP_WAIT,
                  STEP_WAIT, wait_long);
    /* With the lowest arguments, and with ones that the fuzzer can find in the input. */
    for (unsigned i = 0; i < 2 * count_natives(); i++)
        seed_save("%c%c%c%c%c%c%c%s", 0, 0, 0, STEP_WAIT, wait_long, STEP_NATIVE, i / 2,
                  i % 2 ? "\2\2\2\2\2\2\2\2" : "");
    for (int kind = 0; kind < DAMAGE_KINDS; kind++)
        for (int spared = 0; spared < 8; spared += 2)
            seed_save("%c%c%c%c%c%c%c%c%c%c%c%c%c%c%c", 0, 0, 0, STEP_DAMAGE, kind, spared, 0,
                      spared / 2, 0, one_byte, garbage, STEP_WAIT, wait_long, STEP_READ, spared);
}

const struct target answers_target = {"answers", run, sow};
