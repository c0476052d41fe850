/*
 * A slave on RS-485 restarts without a word, and selecting it again hides that it did. A query of
 * the status or the PWM would cost half a second, so the canary is a byte of memory that a restart
 * would have cleared. Where there is none, the glass has nothing to lose, and the status and the
 * PWM are simply sent again.
 */
#include "protocols/its/adapter.h"

struct canary {
    unsigned bank, address;
    unsigned settles; /* doubts */
};

/* Whether a cleared byte is blank or 00 is not known for LEDs that light on a low bit. */
static unsigned memory_doubts(const struct its *adapter) {
    bool known = adapter->segment_order.source == SEGMENT_ORDER_GIVEN ||
                 adapter->segment_order.source == SEGMENT_ORDER_LEARNT;
    return known && adapter->segment_order.blank == 0 ? DOUBT_ZEROS : DOUBT_ZEROS | DOUBT_ONES;
}

void its_doubt(struct its *adapter) {
    adapter->doubts = adapter->status == ITS_UNKNOWN ? 0 : memory_doubts(adapter);
}

static unsigned byte_settles(int byte) {
    if (byte < 0)
        return 0;
    return (byte != 0x00 ? DOUBT_ZEROS : 0) | (byte != 0xFF ? DOUBT_ONES : 0);
}

/* The byte that settles most, by preference in the bank that is selected. */
static struct canary canary_find(const struct its *adapter, unsigned doubts) {
    struct canary best = {0};
    for (unsigned i = 0; i < ITS_BANKS * ITS_BANK_SIZE && best.settles != doubts; i++) {
        unsigned bank = (its_current_bank(adapter) + i / ITS_BANK_SIZE) % ITS_BANKS;
        unsigned address = i % ITS_BANK_SIZE;
        unsigned settles = byte_settles(adapter->banks[bank].bytes[address]) & doubts;
        if (settles > best.settles)
            best = (struct canary){bank, address, settles};
    }
    return best;
}

static enum verdict doubts_settle(struct its *adapter, struct dialog *dialog, unsigned remaining) {
    adapter->doubts = remaining;
    dialog->report.checked = remaining == 0;
    return VERDICT_OK;
}

static enum verdict canary_judge(void *state, struct dialog *dialog) {
    struct its *adapter = state;
    enum verdict verdict = its_judge(adapter, dialog);
    if (verdict != VERDICT_OK)
        return verdict;
    if (adapter->data[0] !=
        adapter->banks[its_current_bank(adapter)].bytes[dialog->exchange.bytes[2]])
        return dialog_lose(dialog, "the controller has lost what it showed, as after a restart");
    return doubts_settle(adapter, dialog, adapter->doubts & ~byte_settles(adapter->data[0]));
}

static enum verdict resend_judge(void *state, struct dialog *dialog) {
    struct its *adapter = state;
    enum verdict verdict = its_judge(adapter, dialog);
    if (verdict != VERDICT_OK)
        return verdict;
    bool pwm_next = dialog->exchange.bytes[1] == ITS_STATUS && adapter->pwm != ITS_UNKNOWN;
    return doubts_settle(adapter, dialog, pwm_next ? DOUBT_PWM : 0);
}

bool its_doubts_plan(const struct its *adapter, struct dialog *dialog) {
    if (adapter->doubts == 0)
        return false;
    if (adapter->doubts == DOUBT_PWM)
        return its_send(adapter, dialog, BYTES(ITS_PWM, adapter->pwm), resend_judge);
    struct canary canary = canary_find(adapter, adapter->doubts);
    if (canary.settles == 0)
        return its_send(adapter, dialog, BYTES(ITS_STATUS, adapter->status), resend_judge);
    return its_bank_plan(adapter, dialog, canary.bank) ||
           its_send(adapter, dialog, BYTES(ITS_READ_BYTE, canary.address), canary_judge);
}

static enum verdict drawn_bytes_judge(void *state, struct dialog *dialog) {
    struct its *adapter = state;
    enum verdict verdict = its_judge(adapter, dialog);
    int16_t *shadow = adapter->banks[its_current_bank(adapter)].bytes + dialog->exchange.bytes[2];
    for (size_t i = 0; verdict == VERDICT_OK && i < adapter->data_length; i++)
        shadow[i] = adapter->data[i];
    return verdict;
}

bool its_canary_plan(const struct its *adapter, struct dialog *dialog) {
    if (canary_find(adapter, memory_doubts(adapter)).settles == memory_doubts(adapter))
        return false;
    for (unsigned i = 0; i < adapter->line_map.count; i++) {
        const struct its_line *line = &adapter->line_map.lines[i];
        struct its_span span = line->span;
        if (its_draws_by_string(adapter, line) && adapter->banks[line->bank].bytes[span.start] < 0)
            return its_bank_plan(adapter, dialog, line->bank) ||
                   its_send(adapter, dialog, BYTES(ITS_READ_BLOCK, span.start, span.length),
                            drawn_bytes_judge);
    }
    return false;
}
