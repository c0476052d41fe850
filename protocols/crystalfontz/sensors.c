/*
 * Probes and fans cannot be asked. The first read makes one report, and later ones take its last
 * report. Only a user's read holds the wire until the first one comes.
 */
#include "protocols/crystalfontz/adapter.h"

#define POLL_INTERVAL (10 * SECOND)

enum { REPORT_LENGTH = 4, DOW_ANSWER = 9, DS1822 = 0x22, DS18B20 = 0x28 };

void crystalfontz_sensors_add(const struct crystalfontz_module *module,
                              struct capabilities *capabilities) {
    struct sensor probe = {
        .kind = SENSOR_TEMPERATURE, .decimals = 1, .interval = POLL_INTERVAL, .unconfirmed = true};
    /* Optional, as a fan that reports runs at full power for up to a quarter of the time. */
    struct sensor fan = {
        .kind = SENSOR_FAN, .interval = POLL_INTERVAL, .optional = true, .unconfirmed = true};
    if (module->probes > 0)
        capabilities_add_sensor(capabilities, probe, "temperature");
    for (unsigned number = 2; number <= module->probes; number++)
        capabilities_add_sensor(capabilities, probe, "temperature%u", number);
    for (unsigned number = 1; number <= module->fans; number++)
        capabilities_add_sensor(capabilities, fan, "fan%u", number);
}

static void presence_note(struct dialog *dialog, unsigned index, bool fitted) {
    struct sensor *sensor = &dialog->capabilities->sensors[index];
    dialog->report.capabilities_changed |= sensor->unconfirmed || fitted == sensor->absent;
    sensor->absent = !fitted;
    sensor->unconfirmed = false;
}

/* Without the cooling board that carries them, a module may refuse to talk about probes. */
static enum verdict probe_judge(void *state, struct dialog *dialog) {
    struct crystalfontz *adapter = state;
    unsigned probe = dialog->exchange.bytes[2];
    struct packet answer;
    enum verdict verdict = crystalfontz_hear(adapter, dialog, &answer);
    if (verdict == VERDICT_WAIT)
        return verdict;
    bool fitted = verdict == VERDICT_OK && (answer.data[1] == DS1822 || answer.data[1] == DS18B20);
    presence_note(dialog, probe, fitted);
    if (!fitted)
        adapter->probes.mask &= ~(UINT32_C(1) << probe);
    return VERDICT_OK;
}

static bool probes_report_plan(struct exchange *exchange, uint32_t mask) {
    return crystalfontz_ask(exchange, CFA_REPORT_TEMPERATURES,
                            BYTES(mask, mask >> 8, mask >> 16, mask >> 24), 0,
                            crystalfontz_answer_judge);
}

bool crystalfontz_probes_find_plan(struct crystalfontz *adapter, unsigned step,
                                   struct exchange *exchange) {
    if (step < adapter->module.probes)
        return crystalfontz_ask(exchange, CFA_READ_DOW_DEVICE, BYTES(step), DOW_ANSWER,
                                probe_judge);
    return step == adapter->module.probes && adapter->probes.mask &&
           probes_report_plan(exchange, adapter->probes.mask);
}

/* The same goes for fans. */
static enum verdict fans_judge(void *state, struct dialog *dialog) {
    struct crystalfontz *adapter = state;
    enum verdict verdict = crystalfontz_answer_judge(adapter, dialog);
    if (verdict == VERDICT_WAIT)
        return verdict;
    adapter->fans_refused = verdict == VERDICT_REFUSED;
    for (unsigned fan = 0; fan < adapter->module.fans; fan++)
        presence_note(dialog, adapter->module.probes + fan, !adapter->fans_refused);
    return dialog->job.kind == JOB_READ ? verdict : VERDICT_OK;
}

static bool fans_report_plan(struct exchange *exchange, uint8_t mask) {
    return crystalfontz_ask(exchange, CFA_REPORT_FANS, BYTES(mask), 0, fans_judge);
}

bool crystalfontz_fans_settle_plan(const struct crystalfontz *adapter, struct exchange *exchange) {
    uint8_t wanted = adapter->fans_polled | adapter->fans_by_native;
    return !adapter->fans_refused && adapter->fans.mask != wanted &&
           fans_report_plan(exchange, wanted);
}

static enum verdict report_judge(void *state, struct dialog *dialog) {
    const struct crystalfontz *adapter = state;
    const struct crystalfontz_report *last = &adapter->reports[dialog->job.sensor];
    crystalfontz_overhear(state, dialog);
    if (dialog->now.monotonic >= last->fresh_until)
        return dialog->expired ? dialog_refuse(dialog, "the module sends no reports of it")
                               : VERDICT_WAIT;
    if (last->fault)
        return dialog_refuse(dialog, "%s", last->fault);
    dialog_report_reading(dialog, dialog->job.sensor, last->value);
    return VERDICT_OK;
}

static bool report_await_plan(const struct crystalfontz *adapter, struct dialog *dialog,
                              usec_t due) {
    const struct crystalfontz_report *last = &adapter->reports[dialog->job.sensor];
    usec_t now = dialog->now.monotonic;
    if (now < last->fresh_until && !last->fault) {
        dialog_report_reading(dialog, dialog->job.sensor, last->value);
        return false;
    }
    if (now < last->fresh_until || now >= due)
        return exchange_expect(&dialog->exchange, 0, 0, report_judge);
    return dialog->job.asked && exchange_expect(&dialog->exchange, PACKET_OVERHEAD + REPORT_LENGTH,
                                                due - now, report_judge);
}

static bool fan_read_plan(struct crystalfontz *adapter, struct dialog *dialog) {
    uint8_t bit = 1U << (dialog->job.sensor - adapter->module.probes);
    if (!dialog->job.asked)
        adapter->fans_polled |= bit;
    if (adapter->fans_refused && !dialog->job.asked)
        return false;
    if (adapter->fans.mask & bit)
        return report_await_plan(adapter, dialog, adapter->fans.due);
    adapter->reports[dialog->job.sensor].fresh_until = 0;
    return fans_report_plan(&dialog->exchange, adapter->fans.mask | bit);
}

bool crystalfontz_read_plan(struct crystalfontz *adapter, struct dialog *dialog) {
    uint32_t bit = UINT32_C(1) << dialog->job.sensor;
    if (dialog->job.sensor >= adapter->module.probes)
        return fan_read_plan(adapter, dialog);
    if (dialog->capabilities->sensors[dialog->job.sensor].absent)
        return false; /* the module searches its bus only at power-up, which a setup follows */
    if (adapter->probes.mask & bit)
        return report_await_plan(adapter, dialog, adapter->probes.due);
    return probes_report_plan(&dialog->exchange, adapter->probes.mask | bit);
}
