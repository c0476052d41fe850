/* What the module sends unasked: reports of keys, probes and fans. */
#include "protocols/crystalfontz/adapter.h"

#define TICKS_IN_A_MINUTE 27692308.0

enum { FIRST_KEY_CODE = 1, FIRST_CORNER_KEY_CODE = 13 };
enum { REPORT_LENGTH = 4, STEPS_IN_A_DEGREE = 16, COLDEST = -55, HOTTEST = 125 };
enum { TOO_SLOW_CYCLES = 3, NO_READING_CYCLES = 255 };

/* In the order of their codes, in which all presses come before the releases. */
void crystalfontz_keys_add(const struct crystalfontz_module *module,
                           struct capabilities *capabilities) {
    const char *const *names =
        module->family == CFA631 ? CHOICES("upper_left", "upper_right", "lower_left", "lower_right")
                                 : CHOICES("up", "down", "left", "right", "enter", "exit");
    for (; *names; names++)
        capabilities_add_key(capabilities, "%s", *names);
    capabilities->key_releases = true;
}

static void key_take(const struct crystalfontz *adapter, struct dialog *dialog, uint8_t code) {
    unsigned count = dialog->capabilities->key_count;
    unsigned index =
        code - (adapter->module.family == CFA631 ? FIRST_CORNER_KEY_CODE : FIRST_KEY_CODE);
    if (index < 2 * count)
        dialog_report_key(dialog, index % count, index < count);
}

static uint16_t word_of(const uint8_t *bytes, enum crystalfontz_byte_order order) {
    return order == HIGH_FIRST ? bytes[0] << 8 | bytes[1] : bytes[1] << 8 | bytes[0];
}

static double celsius_of(const uint8_t *bytes, enum crystalfontz_byte_order order) {
    return (double)(int16_t)word_of(bytes, order) / STEPS_IN_A_DEGREE;
}

static bool is_possible(double celsius) {
    return celsius >= COLDEST && celsius <= HOTTEST;
}

/* Most temperatures are possible in one order only. False while that hangs on the next report. */
static bool byte_order_learn(struct crystalfontz *adapter, const uint8_t *bytes) {
    bool low = is_possible(celsius_of(bytes, LOW_FIRST));
    if (adapter->byte_order != ORDER_UNKNOWN || low == is_possible(celsius_of(bytes, HIGH_FIRST)))
        return true;
    if (low || adapter->seemed_high_first)
        adapter->byte_order = low ? LOW_FIRST : HIGH_FIRST;
    adapter->seemed_high_first = !low;
    return adapter->byte_order != ORDER_UNKNOWN;
}

/* The last byte is 0 if the probe's own CRC was wrong. */
static void temperature_take(struct crystalfontz *adapter, struct dialog *dialog,
                             const uint8_t data[REPORT_LENGTH]) {
    if (data[0] >= adapter->module.probes || (data[3] && !byte_order_learn(adapter, data + 1)))
        return;
    double celsius = celsius_of(data + 1, adapter->byte_order);
    bool sound = data[3] && is_possible(celsius);
    adapter->reports[data[0]] = (struct crystalfontz_report){
        .value = celsius,
        .fresh_until = dialog->now.monotonic + CRYSTALFONTZ_REPORT_TIME,
        .fault = sound ? NULL : "the probe's reading is damaged; check its cable",
    };
    if (sound)
        dialog_report_reading(dialog, data[0], celsius);
}

/* A speed differs in every report, so all but the first wait for a poll. */
static void fan_take(struct crystalfontz *adapter, struct dialog *dialog,
                     const uint8_t data[REPORT_LENGTH]) {
    if (data[0] >= adapter->module.fans)
        return;
    unsigned sensor = adapter->module.probes + data[0];
    unsigned cycles = data[1], ticks = word_of(data + 2, adapter->byte_order);
    struct crystalfontz_report *report = &adapter->reports[sensor];
    bool first = dialog->now.monotonic >= report->fresh_until;
    *report = (struct crystalfontz_report){.fresh_until =
                                               dialog->now.monotonic + CRYSTALFONTZ_REPORT_TIME};
    if (cycles == TOO_SLOW_CYCLES)
        report->fault = "the fan turns too slowly to be measured";
    else if (cycles == NO_READING_CYCLES || (cycles > TOO_SLOW_CYCLES && ticks == 0))
        report->fault = "the module has no reading of the fan; try set_fan_filter";
    else if (cycles > TOO_SLOW_CYCLES)
        report->value =
            TICKS_IN_A_MINUTE / adapter->module.fan_pulses * (cycles - TOO_SLOW_CYCLES) / ticks;
    if (first && !report->fault)
        dialog_report_reading(dialog, sensor, report->value);
}

void crystalfontz_report_take(struct crystalfontz *adapter, struct dialog *dialog,
                              const struct packet *packet) {
    if (packet->type == KEY_REPORT && packet->length == 1)
        key_take(adapter, dialog, packet->data[0]);
    else if (packet->type == TEMPERATURE_REPORT && packet->length == REPORT_LENGTH)
        temperature_take(adapter, dialog, packet->data);
    else if (packet->type == FAN_REPORT && packet->length == REPORT_LENGTH)
        fan_take(adapter, dialog, packet->data);
}
