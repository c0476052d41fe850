#include "protocols/core/dialog.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define LONGEST_SELECT_WAIT ((usec_t)3200)

void exchange_append(struct exchange *exchange, const uint8_t *bytes, size_t length) {
    assert(length <= MAX_EXCHANGE - exchange->length);
    if (length)
        memcpy(exchange->bytes + exchange->length, bytes, length);
    exchange->length += length;
}

void exchange_end_leg(struct exchange *exchange) {
    assert(exchange->leg_count < MAX_LEGS);
    exchange->legs[exchange->leg_count++] = (struct leg){exchange->length, exchange->low_outputs};
    exchange->low_outputs = 0;
}

bool exchange_get_leg(const struct exchange *exchange, size_t index, struct exchange *leg) {
    if (index >= MAX(exchange->leg_count, 1))
        return false;
    *leg = *exchange;
    if (exchange->leg_count == 0)
        return true;
    assert(!exchange->expect && !exchange->patience &&
           exchange->legs[exchange->leg_count - 1].end == exchange->length);
    size_t start = index ? exchange->legs[index - 1].end : 0;
    leg->length = leg->leg_count = 0;
    leg->low_outputs = exchange->legs[index].low_outputs;
    exchange_append(leg, exchange->bytes + start, exchange->legs[index].end - start);
    return true;
}

bool exchange_expect(struct exchange *exchange, size_t expect, usec_t wait, judge_fn *judge) {
    assert(expect <= MAX_HEARD);
    exchange->expect = expect;
    exchange->wait = wait;
    exchange->judge = judge;
    return true;
}

void exchange_lengthen_select_wait(struct exchange *exchange) {
    exchange->select_wait = MIN(4 * exchange->select_wait, LONGEST_SELECT_WAIT);
}

void dialog_consume(struct dialog *dialog, size_t length) {
    assert(length <= dialog->input_length);
    dialog->input_length -= length;
    memmove(dialog->input, dialog->input + length, dialog->input_length);
}

void dialog_drop_zeros(struct dialog *dialog) {
    size_t kept = 0;
    for (size_t i = 0; i < dialog->input_length; i++)
        if (dialog->input[i])
            dialog->input[kept++] = dialog->input[i];
    dialog->input_length = kept;
}

static void note_problem(struct dialog *dialog, const char *format, va_list arguments) {
    dialog->problem.code = PROBLEM_DEVICE_ERROR;
    vsnprintf(dialog->problem.message, sizeof dialog->problem.message, format, arguments);
}

enum verdict dialog_refuse(struct dialog *dialog, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    note_problem(dialog, format, arguments);
    va_end(arguments);
    return VERDICT_REFUSED;
}

enum verdict dialog_lose(struct dialog *dialog, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    note_problem(dialog, format, arguments);
    va_end(arguments);
    return VERDICT_LOST;
}

void dialog_report_reading(struct dialog *dialog, unsigned sensor, double value) {
    assert(sensor < dialog->capabilities->sensor_count);
    dialog->report.capabilities_changed |= dialog->capabilities->sensors[sensor].unconfirmed;
    dialog->capabilities->sensors[sensor].unconfirmed = false;
    dialog->report.sensors |= UINT32_C(1) << sensor;
    dialog->report.readings[sensor] = value;
}

void dialog_report_key(struct dialog *dialog, unsigned key, bool down) {
    struct report *report = &dialog->report;
    assert(key < dialog->capabilities->key_count);
    if (report->key_count < MAX_KEY_REPORTS)
        report->keys[report->key_count++] = (struct key_report){.key = key, .down = down};
}

void dialog_warn(struct dialog *dialog, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(dialog->report.warning, sizeof dialog->report.warning, format, arguments);
    va_end(arguments);
}

void dialog_begin_job(struct dialog *dialog, const struct job *job,
                      struct capabilities *capabilities) {
    dialog->job = *job;
    dialog->step = 0;
    dialog->capabilities = capabilities;
    dialog->problem.code = PROBLEM_NONE;
    dialog->problem.message[0] = '\0';
    fields_clear(&dialog->data);
}

void dialog_begin_exchange(struct dialog *dialog) {
    dialog->exchange = (struct exchange){0};
    dialog->expired = false;
}

void dialog_clear_report(struct dialog *dialog) {
    struct report *report = &dialog->report;
    report->sensors = 0;
    report->key_count = 0;
    report->checked = false;
    report->capabilities_changed = false;
    report->readings_withdrawn = false;
    report->warning[0] = '\0';
}

void dialog_feed(struct dialog *dialog, const uint8_t *bytes, size_t length) {
    size_t kept = MIN(length, MAX_HEARD);
    if (kept == 0)
        return;
    if (dialog->input_length + kept > MAX_HEARD)
        dialog_consume(dialog, dialog->input_length + kept - MAX_HEARD);
    memcpy(dialog->input + dialog->input_length, bytes + length - kept, kept);
    dialog->input_length += kept;
}

enum verdict dialog_judge(struct dialog *dialog, void *state) {
    judge_fn *judge = dialog->exchange.judge;
    enum verdict verdict = judge ? judge(state, dialog) : VERDICT_OK;
    if (verdict == VERDICT_OK) {
        dialog->step++;
        dialog->interrupted = false;
    }
    return verdict;
}
