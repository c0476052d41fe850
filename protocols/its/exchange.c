/* Single commands and their answers, and their effect on the shadows. */
#include <string.h>

#include "protocols/its/adapter.h"

/* The manuals give no time for a restart. */
#define BOOT_LIMIT (3 * SECOND)

enum { STATUS_BANKS = ITS_STATUS_BANK1 | ITS_STATUS_BANK2 };

bool its_on_bus(const struct its *adapter) {
    return adapter->setup->address != UNADDRESSED;
}

static bool is_literal(const struct its *adapter) {
    return adapter->status != ITS_UNKNOWN && (adapter->status & ITS_STATUS_LITERAL);
}

unsigned its_current_bank(const struct its *adapter) {
    return adapter->status != ITS_UNKNOWN && (adapter->status & STATUS_BANKS) == ITS_STATUS_BANK2;
}

bool its_send(const struct its *adapter, struct dialog *dialog, const uint8_t *command,
              size_t length, judge_fn *judge) {
    struct exchange *exchange = &dialog->exchange;
    exchange->length = 0;
    exchange_append(exchange, BYTES(ITS_ESCAPE));
    exchange_append(exchange, command, length);
    struct its_answer answer = its_answer_to(exchange, is_literal(adapter));
    size_t room = its_answer_room(answer, is_literal(adapter));
    return exchange_expect(exchange, command[0] == ITS_STATUS ? MAX(room, strlen("DONE")) : room,
                           answer.wait, judge);
}

bool its_string_send(const struct its *adapter, struct dialog *dialog, const uint8_t *string,
                     size_t length, judge_fn *judge) {
    exchange_append(&dialog->exchange, string, length);
    return exchange_expect(&dialog->exchange, 0, adapter->silence, judge);
}

/* What a native command has set in the other bits stays. */
static bool status_plan(const struct its *adapter, struct dialog *dialog, unsigned bank,
                        int cleared) {
    int status = adapter->status;
    if (status == ITS_UNKNOWN)
        status = adapter->power_led ? ITS_STATUS_POWER_LED : 0;
    status = (status & ~cleared) | ITS_STATUS_BANK1 << bank;
    return status != adapter->status &&
           its_send(adapter, dialog, BYTES(ITS_STATUS, status), its_judge);
}

bool its_bank_plan(const struct its *adapter, struct dialog *dialog, unsigned bank) {
    return status_plan(adapter, dialog, bank, STATUS_BANKS);
}

bool its_string_bank_plan(const struct its *adapter, struct dialog *dialog, unsigned bank) {
    return status_plan(adapter, dialog, bank, STATUS_BANKS | ITS_STATUS_DECREMENT);
}

static void shadow_fill(int16_t *shadow, struct its_span span, int value) {
    for (unsigned i = span.start; i < span.start + span.length; i++)
        shadow[i] = (int16_t)value;
}

static void line_forget(struct its *adapter, unsigned index) {
    const struct its_line *line = &adapter->line_map.lines[index];
    shadow_fill(adapter->banks[line->bank].bytes, line->span, ITS_UNKNOWN);
    shadow_fill(adapter->strings[index], (struct its_span){0, line->count}, ITS_UNKNOWN);
}

void its_bank_forget(struct its *adapter, unsigned bank) {
    shadow_fill(adapter->banks[bank].bytes, (struct its_span){0, ITS_BANK_SIZE}, ITS_UNKNOWN);
    for (unsigned i = 0; i < adapter->line_map.count; i++)
        if (adapter->line_map.lines[i].bank == bank)
            line_forget(adapter, i);
}

void its_glass_forget(struct its *adapter) {
    for (unsigned bank = 0; bank < ITS_BANKS; bank++) {
        int16_t *bytes = adapter->banks[bank].bytes;
        for (unsigned i = 0; i < ITS_BANK_SIZE; i++)
            if (bytes[i] != ITS_UNWATCHED)
                bytes[i] = bytes[i] == adapter->segment_order.blank ? ITS_UNWATCHED : ITS_UNKNOWN;
    }
    for (unsigned i = 0; i < adapter->line_map.count; i++)
        line_forget(adapter, i);
}

void its_volatile_forget(struct its *adapter) {
    its_glass_forget(adapter);
    adapter->status = adapter->pwm = adapter->wanted_pwm = ITS_UNKNOWN;
    adapter->selected = false;
    adapter->doubts = 0;
    adapter->boot.phase = BOOT_OVER;
}

/* Brings the shadows up to date with a command that the device has accepted. */
static void effect_note(struct its *adapter, const struct exchange *exchange) {
    int16_t *shadow = adapter->banks[its_current_bank(adapter)].bytes;
    const uint8_t *parameters = exchange->bytes + 2;
    size_t count = exchange->length - 2;
    if (count == 0)
        return;
    switch (exchange->bytes[1]) {
    case ITS_STATUS:
        adapter->status = parameters[0];
        break;
    case ITS_PWM:
        adapter->pwm = parameters[0];
        break;
    case ITS_FILL:
        shadow_fill(shadow, (struct its_span){0, ITS_BANK_SIZE}, parameters[0]);
        break;
    case ITS_WRITE_BYTE:
    case ITS_WRITE_BLOCK:
        for (size_t i = 1; i < count; i++)
            shadow[parameters[0] + i - 1] = parameters[i];
        break;
    default:
        break;
    }
}

static bool input_is(const struct dialog *dialog, const void *bytes, size_t length) {
    return dialog->input_length == length && memcmp(dialog->input, bytes, length) == 0;
}

/* The new value, `D` or `DONE`, in the message mode of before or of after. */
static enum verdict status_hear(const struct its *adapter, struct dialog *dialog) {
    uint8_t status = dialog->exchange.bytes[2];
    bool literal =
        adapter->status == ITS_UNKNOWN || is_literal(adapter) || (status & ITS_STATUS_LITERAL);
    if (input_is(dialog, &status, 1) || input_is(dialog, "DONE", strlen("DONE")))
        return VERDICT_OK;
    if (input_is(dialog, "D", 1) && (!literal || dialog->expired))
        return VERDICT_OK;
    if (!dialog->expired && dialog->input_length < strlen("DONE") &&
        input_is(dialog, "DONE", dialog->input_length))
        return VERDICT_WAIT;
    return its_surprise_judge(dialog, literal);
}

static enum verdict data_keep(struct its *adapter, const struct dialog *dialog, size_t length) {
    adapter->data_length = MIN(length, sizeof adapter->data);
    memcpy(adapter->data, dialog->input, adapter->data_length);
    return VERDICT_OK;
}

bool its_banner_take(struct its_boot *boot, const uint8_t *bytes, size_t length) {
    if (length > sizeof boot->banner - boot->banner_length)
        return false;
    memcpy(boot->banner + boot->banner_length, bytes, length);
    boot->banner_length += length;
    boot->phase = its_ends_banner(boot->banner, boot->banner_length) ? BOOT_OVER : BOOT_BANNER;
    return its_has_banner(boot->banner, boot->banner_length);
}

/* Takes the answer and as much of a banner as has come, and leaves the rest to boot.c. */
static enum verdict restart_hear(struct its *adapter, struct dialog *dialog,
                                 struct its_answer answer) {
    bool sure = answer.restart == RESTART_ALWAYS;
    if (!dialog->expired && (sure || dialog->input_length < answer.length))
        return VERDICT_WAIT;
    if (dialog->input_length < answer.length)
        return its_surprise_judge(dialog, is_literal(adapter));
    struct its_boot boot = {
        .phase = its_on_bus(adapter) ? BOOT_CALL
                 : sure              ? BOOT_BANNER
                                     : BOOT_UNSURE,
        .deadline = dialog->now.monotonic + BOOT_LIMIT,
    };
    size_t rest = dialog->input_length - answer.length;
    if (rest > 0 && !its_banner_take(&boot, dialog->input + answer.length, rest))
        return its_surprise_judge(dialog, is_literal(adapter));
    its_volatile_forget(adapter);
    adapter->boot = boot;
    return data_keep(adapter, dialog, answer.length);
}

static enum verdict answer_hear(struct its *adapter, struct dialog *dialog) {
    const struct exchange *exchange = &dialog->exchange;
    if (exchange->bytes[1] == ITS_STATUS && exchange->length > 2)
        return status_hear(adapter, dialog);
    struct its_answer answer = its_answer_to(exchange, is_literal(adapter));
    if (answer.restart != RESTART_NEVER)
        return restart_hear(adapter, dialog, answer);
    bool on_track = dialog->input_length <= answer.length &&
                    (!answer.bytes || input_is(dialog, answer.bytes, dialog->input_length));
    if (on_track && dialog->input_length == answer.length)
        return answer.bytes ? VERDICT_OK : data_keep(adapter, dialog, answer.length);
    if (on_track && !dialog->expired)
        return VERDICT_WAIT;
    return its_surprise_judge(dialog, is_literal(adapter));
}

/*
 * After damage the device may be taking a string, or waiting half a second for a byte that was
 * dropped. A bus is not held up that long, nor is a device that is simply not there: at worst the
 * next command is misread once.
 */
static usec_t recovery_pause(const struct its *adapter, const struct dialog *dialog) {
    bool waiting = dialog->expired && !its_on_bus(adapter) && dialog->job.kind != JOB_HELLO;
    return waiting ? ITS_LONG_TIMEOUT : adapter->silence;
}

enum verdict its_hear(void *state, struct dialog *dialog) {
    struct its *adapter = state;
    enum verdict verdict = answer_hear(adapter, dialog);
    if (verdict == VERDICT_OK) {
        dialog_consume(dialog, dialog->input_length);
        effect_note(adapter, &dialog->exchange);
    } else if (verdict == VERDICT_LOST || (verdict == VERDICT_WAIT && dialog->expired)) {
        dialog->exchange.pause = recovery_pause(adapter, dialog);
    }
    return verdict;
}

enum verdict its_judge(void *state, struct dialog *dialog) {
    enum verdict verdict = its_hear(state, dialog);
    if (verdict != VERDICT_REFUSED)
        return verdict;
    dialog->exchange.pause = recovery_pause(state, dialog);
    return VERDICT_LOST;
}

enum verdict its_stage_judge(void *state, struct dialog *dialog) {
    struct its *adapter = state;
    enum verdict verdict = its_judge(adapter, dialog);
    adapter->stage += verdict == VERDICT_OK;
    return verdict;
}
