/* What the module sends: answers, and between them at any moment reports of keys and probes. */
#include <string.h>

#include "protocols/crystalfontz/adapter.h"

#define ANSWER_TIME (250 * MSEC)
#define REPORT_TIME (2500 * MSEC)

enum { NOTHING_AWAITED = -1, FIRST_KEY_CODE = 1, FIRST_CORNER_KEY_CODE = 13 };
enum { TEMPERATURE_LENGTH = 4, STEPS_IN_A_DEGREE = 16, COLDEST = -55, HOTTEST = 125 };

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

/* The last byte is 0 if the probe's own CRC was wrong. */
static void temperature_take(struct crystalfontz *adapter, struct dialog *dialog,
                             const uint8_t data[TEMPERATURE_LENGTH]) {
    if (data[0] >= adapter->module.probes)
        return;
    struct crystalfontz_probe *probe = &adapter->probes[data[0]];
    probe->celsius = (double)(int16_t)(data[1] | data[2] << 8) / STEPS_IN_A_DEGREE;
    probe->faulty = data[3] == 0 || probe->celsius < COLDEST || probe->celsius > HOTTEST;
    probe->fresh_until = dialog->now.monotonic + REPORT_TIME;
    if (!probe->faulty)
        dialog_report_reading(dialog, data[0], probe->celsius);
}

static void report_take(struct crystalfontz *adapter, struct dialog *dialog,
                        const struct packet *packet) {
    if (packet->type == KEY_REPORT && packet->length == 1)
        key_take(adapter, dialog, packet->data[0]);
    else if (packet->type == TEMPERATURE_REPORT && packet->length == TEMPERATURE_LENGTH)
        temperature_take(adapter, dialog, packet->data);
}

enum verdict crystalfontz_overhear(void *state, struct dialog *dialog) {
    struct packet packet;
    while (crystalfontz_packet_take(dialog, NOTHING_AWAITED, &packet))
        report_take(state, dialog, &packet);
    return VERDICT_OK;
}

bool crystalfontz_ask(struct exchange *exchange, uint8_t command, const uint8_t *data,
                      size_t length, size_t answer_length, judge_fn *judge) {
    crystalfontz_packet_put(exchange, command, data, length);
    return exchange_expect(exchange, PACKET_OVERHEAD + answer_length, ANSWER_TIME, judge);
}

/* Keeps track of what the module has accepted, whichever job it came from. */
static void accepted_note(struct crystalfontz *adapter, const struct dialog *dialog) {
    uint8_t command = dialog->exchange.bytes[0];
    const uint8_t *data = dialog->exchange.bytes + 2;
    if (command == CFA_DEFINE_CHARACTER && data[0] == CHARSET_SLOTS - 1) {
        memcpy(adapter->canary, data + 1, CHARSET_ROWS);
        adapter->canary_is_spare = false;
    } else if (command == CFA_REPORT_TEMPERATURES) {
        adapter->reporting = data[0] | data[1] << 8 | data[2] << 16 | (uint32_t)data[3] << 24;
        adapter->reports_due = dialog->now.monotonic + REPORT_TIME;
    }
}

enum verdict crystalfontz_hear(struct crystalfontz *adapter, struct dialog *dialog,
                               struct packet *answer) {
    uint8_t command = dialog->exchange.bytes[0];
    int awaited = dialog->expired ? NOTHING_AWAITED : TYPE_ANSWER | command;
    while (crystalfontz_packet_take(dialog, awaited, answer)) {
        if (answer->type == (TYPE_ERROR | command))
            return dialog_refuse(dialog, "the module refused command %u", command);
        if (answer->type == (TYPE_ANSWER | command)) {
            accepted_note(adapter, dialog);
            return VERDICT_OK;
        }
        report_take(adapter, dialog, answer);
    }
    return VERDICT_WAIT;
}

enum verdict crystalfontz_answer_judge(void *state, struct dialog *dialog) {
    struct packet answer;
    return crystalfontz_hear(state, dialog, &answer);
}

bool crystalfontz_reporting_plan(struct exchange *exchange, uint32_t probes) {
    return crystalfontz_ask(exchange, CFA_REPORT_TEMPERATURES,
                            BYTES(probes, probes >> 8, probes >> 16, probes >> 24), 0,
                            crystalfontz_answer_judge);
}

static enum verdict temperature_judge(void *state, struct dialog *dialog) {
    const struct crystalfontz *adapter = state;
    const struct crystalfontz_probe *probe = &adapter->probes[dialog->job.sensor];
    crystalfontz_overhear(state, dialog);
    if (dialog->now.monotonic >= probe->fresh_until)
        return dialog->expired ? dialog_refuse(dialog, "the probe sends no reports") : VERDICT_WAIT;
    if (probe->faulty)
        return dialog_refuse(dialog, "the probe's reading is damaged; check its cable");
    dialog_report_reading(dialog, dialog->job.sensor, probe->celsius);
    return VERDICT_OK;
}

/*
 * A probe cannot be asked. The first read makes it report, and later ones take its last report.
 * Only a user's read holds the wire until the first one comes.
 */
bool crystalfontz_read_plan(struct crystalfontz *adapter, struct dialog *dialog) {
    const struct crystalfontz_probe *probe = &adapter->probes[dialog->job.sensor];
    uint32_t bit = UINT32_C(1) << dialog->job.sensor;
    usec_t now = dialog->now.monotonic;
    if (dialog->capabilities->sensors[dialog->job.sensor].absent)
        return false;
    if (!(adapter->reporting & bit))
        return crystalfontz_reporting_plan(&dialog->exchange, adapter->reporting | bit);
    if (now < probe->fresh_until && !probe->faulty) {
        dialog_report_reading(dialog, dialog->job.sensor, probe->celsius);
        return false;
    }
    if (now < probe->fresh_until || now >= adapter->reports_due)
        return exchange_expect(&dialog->exchange, 0, 0, temperature_judge);
    return dialog->job.asked &&
           exchange_expect(&dialog->exchange, PACKET_OVERHEAD + TEMPERATURE_LENGTH,
                           adapter->reports_due - now, temperature_judge);
}
