/* Light and voltages: what to ask for, and what the answers mean. */
#include "protocols/its/adapter.h"

#define LIGHT_INTERVAL (5 * SECOND)
#define SLOW_INTERVAL (60 * SECOND)

enum read_stage { STAGE_MEASURE, STAGE_CONFIRM, STAGE_DONE };

/* A measurement holds a whole bus up for 270 ms: 16 slaves every 5 s would leave it no time. */
void its_sensors_add(const struct its *adapter, struct capabilities *capabilities, bool voltages) {
    struct sensor light = {.interval = its_on_bus(adapter) ? SLOW_INTERVAL : LIGHT_INTERVAL};
    light.kind = SENSOR_LIGHT;
    capabilities_add_sensor(capabilities, light, "light");
    light.kind = SENSOR_COUNT;
    capabilities_add_sensor(capabilities, light, "light_raw");
    if (!voltages)
        return;
    struct sensor voltage = {.kind = SENSOR_VOLTAGE, .decimals = 2, .interval = SLOW_INTERVAL};
    capabilities_add_sensor(capabilities, voltage, "input_voltage");
    capabilities_add_sensor(capabilities, voltage, "supply_voltage");
}

enum verdict its_measurement_report(const struct its *adapter, struct dialog *dialog,
                                    enum its_command command) {
    int number = its_measurement_decode(command, adapter->number_format, adapter->data);
    if (number < 0)
        return dialog_refuse(dialog,
                             "the reading %02X %02X is impossible in this number_format; try "
                             "another of bcd, binary and decimal",
                             adapter->data[0], adapter->data[1]);
    if (command == ITS_LIGHT) {
        dialog_report_reading(dialog, ITS_SENSOR_LIGHT, 100 - 100.0 * number / ITS_MAX_LIGHT);
        dialog_report_reading(dialog, ITS_SENSOR_LIGHT_RAW, number);
    } else {
        unsigned sensor = command == ITS_INPUT_VOLTAGE ? ITS_SENSOR_INPUT : ITS_SENSOR_SUPPLY;
        dialog_report_reading(dialog, sensor, number / 100.0);
    }
    return VERDICT_OK;
}

static enum its_command sensor_command(unsigned sensor) {
    if (sensor == ITS_SENSOR_INPUT)
        return ITS_INPUT_VOLTAGE;
    return sensor == ITS_SENSOR_SUPPLY ? ITS_SUPPLY_VOLTAGE : ITS_LIGHT;
}

static enum verdict confirmation_judge(void *state, struct dialog *dialog) {
    enum verdict verdict = its_stage_judge(state, dialog);
    if (verdict != VERDICT_OK)
        return verdict;
    return its_measurement_report(state, dialog, sensor_command(dialog->job.sensor));
}

/* Any two bytes pass for a reading, even a banner's. They count once a test is answered next. */
bool its_read_plan(const struct its *adapter, struct dialog *dialog) {
    if (adapter->stage == STAGE_MEASURE)
        return its_send(adapter, dialog, BYTES(sensor_command(dialog->job.sensor)),
                        its_stage_judge);
    return adapter->stage != STAGE_DONE &&
           its_send(adapter, dialog, BYTES(ITS_TEST), confirmation_judge);
}

static enum verdict model_judge(void *state, struct dialog *dialog) {
    struct its *adapter = state;
    if (dialog->input_length < dialog->exchange.expect && !dialog->expired)
        return VERDICT_WAIT;
    bool measures = dialog->input_length > 0;
    dialog_consume(dialog, dialog->input_length);
    if (measures != (dialog->capabilities->sensor_count > ITS_SENSOR_SUPPLY))
        return dialog_refuse(dialog, "it %s voltages", measures ? "measures" : "does not measure");
    adapter->stage++;
    return VERDICT_OK;
}

/* Short of a restart, only a voltage tells the two models apart. A slave is always an MCA2X16. */
bool its_identity_plan(const struct its *adapter, struct dialog *dialog) {
    return !its_on_bus(adapter) && adapter->stage == STAGE_MEASURE &&
           its_send(adapter, dialog, BYTES(ITS_SUPPLY_VOLTAGE), model_judge);
}
