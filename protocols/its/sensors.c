/* Light and voltages: what to ask for, and what the answers mean. */
#include <string.h>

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

static enum its_command job_command(const struct job *job) {
    if (job->kind == JOB_NATIVE)
        return job->native->code & ITS_NATIVE_COMMAND;
    if (job->sensor == ITS_SENSOR_INPUT)
        return ITS_INPUT_VOLTAGE;
    return job->sensor == ITS_SENSOR_SUPPLY ? ITS_SUPPLY_VOLTAGE : ITS_LIGHT;
}

static void number_report(struct dialog *dialog, enum its_command command, int number) {
    double value = command == ITS_LIGHT ? number : number / 100.0;
    if (command == ITS_LIGHT) {
        dialog_report_reading(dialog, ITS_SENSOR_LIGHT, 100 - 100.0 * number / ITS_MAX_LIGHT);
        dialog_report_reading(dialog, ITS_SENSOR_LIGHT_RAW, value);
    } else {
        unsigned sensor = command == ITS_INPUT_VOLTAGE ? ITS_SENSOR_INPUT : ITS_SENSOR_SUPPLY;
        dialog_report_reading(dialog, sensor, value);
    }
    if (dialog->job.kind == JOB_NATIVE)
        fields_put_number(&dialog->data, "value", value);
}

/* Names each format in which the reading is possible. */
static enum verdict format_refuse(const struct its *adapter, struct dialog *dialog) {
    const uint8_t *reading = adapter->disproof;
    const char *const *names = its_options[OPTION_NUMBER_FORMAT].choices;
    const char *lead = "; try number_format =";
    dialog_refuse(dialog, "the reading %02X %02X is impossible with number_format = %s", reading[0],
                  reading[1], names[adapter->number_format]);
    for (enum its_number_format format = 0; names[format]; format++) {
        if (its_measurement_decode(adapter->disproof_command, format, reading) < 0)
            continue;
        problem_append(&dialog->problem, "%s %s", lead, names[format]);
        lead = " or";
    }
    return VERDICT_REFUSED;
}

/*
 * A reading that is impossible may have been damaged, so it is taken again. If that is impossible
 * too, the format is disproved: all that was read in it, or will be, may be wrong.
 */
static enum verdict impossible_judge(struct its *adapter, struct dialog *dialog,
                                     enum its_command command) {
    if (!adapter->second_try) {
        adapter->second_try = true;
        adapter->stage = STAGE_MEASURE;
        return VERDICT_OK;
    }
    adapter->format_disproved = true;
    adapter->disproof_command = command;
    memcpy(adapter->disproof, adapter->data, sizeof adapter->disproof);
    format_refuse(adapter, dialog);
    dialog_warn(dialog, "%s", dialog->problem.message);
    dialog->report.readings_withdrawn = true;
    return VERDICT_REFUSED;
}

static enum verdict confirmation_judge(void *state, struct dialog *dialog) {
    struct its *adapter = state;
    enum verdict verdict = its_stage_judge(adapter, dialog);
    if (verdict != VERDICT_OK)
        return verdict;
    if (adapter->format_disproved)
        return format_refuse(adapter, dialog);
    enum its_command command = job_command(&dialog->job);
    int number = its_measurement_decode(command, adapter->number_format, adapter->data);
    if (number < 0)
        return impossible_judge(adapter, dialog, command);
    number_report(dialog, command, number);
    return VERDICT_OK;
}

/*
 * Any two bytes pass for a reading, even a banner's. They count once a test is answered next. In a
 * format that is disproved, the controller is not made deaf for nothing.
 */
bool its_read_plan(const struct its *adapter, struct dialog *dialog) {
    if (adapter->stage == STAGE_MEASURE && !adapter->format_disproved)
        return its_send(adapter, dialog, BYTES(job_command(&dialog->job)), its_stage_judge);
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
