/* Sensors and keys: what to ask for, and what the answers mean. */
#include "protocols/superlcd/adapter.h"

enum { ANALOG_MAX = 1023, HALF_DEGREES_MIN = -256, HALF_DEGREES_MAX = 255 };

#define ANALOG_VOLTS 5.0

void superlcd_sensors_add(struct capabilities *capabilities) {
    const struct sensor temperature = {
        .kind = SENSOR_TEMPERATURE, .decimals = 1, .interval = 10 * SECOND, .unconfirmed = true};
    const struct sensor analog = {.kind = SENSOR_ANALOG, .decimals = 3, .interval = 2 * SECOND};
    const struct sensor pin = {.kind = SENSOR_PIN, .interval = SECOND};
    struct sensor peak = analog;
    peak.optional = peak.destructive = true;

    capabilities_add_sensor(capabilities, temperature, "temperature");
    for (unsigned i = 0; i < SUPERLCD_CHANNELS; i++)
        capabilities_add_sensor(capabilities, analog, "analog%u", i);
    for (unsigned i = 0; i < SUPERLCD_CHANNELS; i++)
        capabilities_add_sensor(capabilities, peak, "peak%u", i);
    for (unsigned i = 0; i < SUPERLCD_PINS; i++)
        capabilities_add_sensor(capabilities, pin, "pin%u", i);
}

struct superlcd_packet superlcd_sensor_command(unsigned sensor) {
    if (sensor >= SUPERLCD_SENSOR_PIN)
        return (struct superlcd_packet){.code = SUPERLCD_READ_DIG_VALUE};
    if (sensor >= SUPERLCD_SENSOR_PEAK)
        return (struct superlcd_packet){SUPERLCD_READ_PEAK, 1, {sensor - SUPERLCD_SENSOR_PEAK}};
    if (sensor >= SUPERLCD_SENSOR_ANALOG)
        return (struct superlcd_packet){
            SUPERLCD_READ_FILTERED_ANALOG, 1, {sensor - SUPERLCD_SENSOR_ANALOG}};
    return (struct superlcd_packet){.code = SUPERLCD_READ_TEMP};
}

static void data_put(struct dialog *dialog, const char *name, double number) {
    if (dialog->job.kind == JOB_NATIVE)
        fields_put_number(&dialog->data, name, number);
}

static void keys_report(struct superlcd *adapter, struct dialog *dialog, uint8_t pins) {
    uint8_t pressed = pins ^ adapter->module.keys.active_low;
    if (!adapter->pins_seen)
        adapter->pins_pressed = adapter->pins_stuck = pressed;
    adapter->pins_seen = true;

    uint8_t changed = (pressed ^ adapter->pins_pressed) & ~adapter->pins_stuck;
    for (unsigned key = 0; key < adapter->module.keys.count; key++)
        if (changed >> adapter->module.keys.pins[key] & 1)
            dialog_report_key(dialog, key, pressed >> adapter->module.keys.pins[key] & 1);
    adapter->pins_pressed = pressed;
    adapter->pins_stuck &= pressed;
}

/* An output reads as it was set. One that does not has become an input again, by a restart. */
static bool outputs_are_lost(const struct superlcd_shadow *shadow, uint8_t pins) {
    return !shadow->overridden && shadow->inputs != SUPERLCD_UNKNOWN &&
           shadow->levels != SUPERLCD_UNKNOWN && ((pins ^ shadow->levels) & ~shadow->inputs) != 0;
}

static enum verdict pins_report(struct superlcd *adapter, struct dialog *dialog, uint8_t pins) {
    if (outputs_are_lost(&adapter->shadow, pins))
        return dialog_lose(dialog, "the module has restarted: its outputs are not as set");

    for (unsigned pin = 0; pin < SUPERLCD_PINS; pin++)
        dialog_report_reading(dialog, SUPERLCD_SENSOR_PIN + pin, pins >> pin & 1);
    keys_report(adapter, dialog, pins);
    data_put(dialog, "value", pins);
    dialog->report.checked = true;
    return VERDICT_OK;
}

static enum verdict analog_report(struct dialog *dialog, const struct superlcd_packet *answer) {
    unsigned channel = answer->data[0];
    unsigned raw = answer->data[1] << 8 | answer->data[2];
    if (raw > ANALOG_MAX)
        return dialog_refuse(dialog, "channel %u reads %u, which is more than 10 bits", channel,
                             raw);

    double volts = raw * ANALOG_VOLTS / ANALOG_MAX;
    if (answer->code == SUPERLCD_READ_FILTERED_ANALOG)
        dialog_report_reading(dialog, SUPERLCD_SENSOR_ANALOG + channel, volts);
    if (answer->code == SUPERLCD_READ_PEAK)
        dialog_report_reading(dialog, SUPERLCD_SENSOR_PEAK + channel, volts);
    data_put(dialog, "channel", channel);
    data_put(dialog, "raw", raw);
    data_put(dialog, "value", (unsigned)(volts * 1000 + 0.5) / 1000.0);
    return VERDICT_OK;
}

static enum verdict temperature_report(struct dialog *dialog, const uint8_t *data) {
    int half_degrees = (int16_t)(data[0] << 8 | data[1]);
    if (half_degrees < HALF_DEGREES_MIN || half_degrees > HALF_DEGREES_MAX)
        return dialog_refuse(dialog, "the thermometer reads %02X %02X, which is more than 9 bits",
                             data[0], data[1]);

    dialog_report_reading(dialog, SUPERLCD_SENSOR_TEMPERATURE, half_degrees / 2.0);
    data_put(dialog, "raw", half_degrees);
    data_put(dialog, "value", half_degrees / 2.0);
    return VERDICT_OK;
}

enum verdict superlcd_answer_report(struct superlcd *adapter, struct dialog *dialog,
                                    const struct superlcd_packet *answer) {
    switch (answer->code) {
    case SUPERLCD_ACK:
        return VERDICT_OK;
    case SUPERLCD_READ_DIG_VALUE:
        return pins_report(adapter, dialog, answer->data[0]);
    case SUPERLCD_READ_TEMP:
        return temperature_report(dialog, answer->data);
    default:
        return analog_report(dialog, answer);
    }
}
