/* A packet and its answer. Reports may come at any moment between them. */
#include <string.h>

#include "protocols/crystalfontz/adapter.h"

#define ANSWER_TIME (250 * MSEC)

enum { NOTHING_AWAITED = -1 };

enum verdict crystalfontz_overhear(void *state, struct dialog *dialog) {
    struct packet packet;
    while (crystalfontz_packet_take(dialog, NOTHING_AWAITED, &packet))
        crystalfontz_report_take(state, dialog, &packet);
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
    usec_t due = dialog->now.monotonic + CRYSTALFONTZ_REPORT_TIME;
    if (command == CFA_DEFINE_CHARACTER && data[0] == CHARSET_SLOTS - 1) {
        memcpy(adapter->canary, data + 1, CHARSET_ROWS);
        adapter->canary_is_spare = false;
    } else if (command == CFA_REPORT_TEMPERATURES) {
        adapter->probes.mask = data[0] | data[1] << 8 | data[2] << 16 | (uint32_t)data[3] << 24;
        adapter->probes.due = due;
    } else if (command == CFA_REPORT_FANS) {
        adapter->fans = (struct crystalfontz_reporting){data[0], due};
        if (dialog->job.kind == JOB_NATIVE)
            adapter->fans_by_native = data[0];
    }
}

/* The data sheet gives two fan commands the answer of a third, which may be a misprint or not. */
static bool is_answer_to(uint8_t type, uint8_t command) {
    return type == (TYPE_ANSWER | command) ||
           (type == (TYPE_ANSWER | CFA_SET_FAN_FAIL_SAFE) &&
            (command == CFA_SET_FAN_FILTER || command == CFA_READ_FAN_POWER));
}

enum verdict crystalfontz_hear(struct crystalfontz *adapter, struct dialog *dialog,
                               struct packet *answer) {
    uint8_t command = dialog->exchange.bytes[0];
    int awaited = dialog->expired ? NOTHING_AWAITED : TYPE_ANSWER | command;
    while (crystalfontz_packet_take(dialog, awaited, answer)) {
        if (answer->type == (TYPE_ERROR | command))
            return dialog_refuse(dialog, "the module refused command %u", command);
        if (is_answer_to(answer->type, command)) {
            accepted_note(adapter, dialog);
            return VERDICT_OK;
        }
        crystalfontz_report_take(adapter, dialog, answer);
    }
    return VERDICT_WAIT;
}

enum verdict crystalfontz_answer_judge(void *state, struct dialog *dialog) {
    struct packet answer;
    return crystalfontz_hear(state, dialog, &answer);
}

enum verdict crystalfontz_lenient_judge(void *state, struct dialog *dialog) {
    return crystalfontz_answer_judge(state, dialog) == VERDICT_WAIT ? VERDICT_WAIT : VERDICT_OK;
}
