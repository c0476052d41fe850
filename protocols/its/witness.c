/*
 * A slave on RS-485 restarts without a word, and selecting it again hides that it did. A query of
 * the status or the PWM would cost half a second, so the witness is a byte of memory that a restart
 * would have cleared. Where there is none, the glass has nothing to lose, and the status and the
 * PWM are simply sent again.
 */
#include "protocols/its/adapter.h"

struct witness {
    unsigned bank, address;
    unsigned settles; /* doubts */
};

/* Whether a cleared byte is blank or 00 is not known for LEDs that light on a low bit. */
static unsigned memory_doubts(const struct its *its) {
    bool known = its->wiring.source == WIRING_GIVEN || its->wiring.source == WIRING_LEARNT;
    return known && its->wiring.blank == 0 ? DOUBT_ZEROS : DOUBT_ZEROS | DOUBT_ONES;
}

void its_doubt(struct its *its) {
    its->doubts = its->status == ITS_UNKNOWN ? 0 : memory_doubts(its);
}

static unsigned byte_settles(int byte) {
    if (byte < 0)
        return 0;
    return (byte != 0x00 ? DOUBT_ZEROS : 0) | (byte != 0xFF ? DOUBT_ONES : 0);
}

/* The byte that settles most, by preference in the bank that is selected. */
static struct witness witness_find(const struct its *its, unsigned doubts) {
    struct witness best = {0};
    for (unsigned i = 0; i < ITS_BANKS * ITS_BANK_SIZE && best.settles != doubts; i++) {
        unsigned bank = (its_current_bank(its) + i / ITS_BANK_SIZE) % ITS_BANKS;
        unsigned address = i % ITS_BANK_SIZE;
        unsigned settles = byte_settles(its->banks[bank].bytes[address]) & doubts;
        if (settles > best.settles)
            best = (struct witness){bank, address, settles};
    }
    return best;
}

static enum verdict settle(struct its *its, struct dialog *dialog, unsigned remaining) {
    its->doubts = remaining;
    dialog->report.checked = remaining == 0;
    return VERDICT_OK;
}

static enum verdict judge_witness(void *state, struct dialog *dialog) {
    struct its *its = state;
    enum verdict verdict = its_judge(its, dialog);
    if (verdict != VERDICT_OK)
        return verdict;
    if (its->data[0] != its->banks[its_current_bank(its)].bytes[dialog->exchange.bytes[2]])
        return dialog_lose(dialog, "the controller has lost what it showed, as after a restart");
    return settle(its, dialog, its->doubts & ~byte_settles(its->data[0]));
}

static enum verdict judge_resent(void *state, struct dialog *dialog) {
    struct its *its = state;
    enum verdict verdict = its_judge(its, dialog);
    if (verdict != VERDICT_OK)
        return verdict;
    bool pwm_next = dialog->exchange.bytes[1] == ITS_STATUS && its->pwm != ITS_UNKNOWN;
    return settle(its, dialog, pwm_next ? DOUBT_PWM : 0);
}

bool its_plan_doubts(const struct its *its, struct dialog *dialog) {
    if (its->doubts == 0)
        return false;
    if (its->doubts == DOUBT_PWM)
        return its_send(its, dialog, BYTES(ITS_PWM, its->pwm), judge_resent);
    struct witness witness = witness_find(its, its->doubts);
    if (witness.settles == 0)
        return its_send(its, dialog, BYTES(ITS_STATUS, its->status), judge_resent);
    return its_plan_bank(its, dialog, witness.bank) ||
           its_send(its, dialog, BYTES(ITS_READ_BYTE, witness.address), judge_witness);
}

static enum verdict judge_drawn_bytes(void *state, struct dialog *dialog) {
    struct its *its = state;
    enum verdict verdict = its_judge(its, dialog);
    int16_t *shadow = its->banks[its_current_bank(its)].bytes + dialog->exchange.bytes[2];
    for (size_t i = 0; verdict == VERDICT_OK && i < its->data_length; i++)
        shadow[i] = its->data[i];
    return verdict;
}

bool its_plan_witness(const struct its *its, struct dialog *dialog) {
    if (witness_find(its, memory_doubts(its)).settles == memory_doubts(its))
        return false;
    for (unsigned i = 0; i < its->layout.count; i++) {
        const struct its_line *line = &its->layout.lines[i];
        struct its_span span = line->span;
        if (its_draws_by_string(its, line) && its->banks[line->bank].bytes[span.start] < 0)
            return its_plan_bank(its, dialog, line->bank) ||
                   its_send(its, dialog, BYTES(ITS_READ_BLOCK, span.start, span.length),
                            judge_drawn_bytes);
    }
    return false;
}
