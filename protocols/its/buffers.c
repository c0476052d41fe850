/*
 * Each bank in use gets the character buffer that its lines need. Defining one wears non-volatile
 * memory and asking for it takes half a second. But the digit pointer is refused inside a buffer,
 * so a few quick probes show whether one is still where it was, or that there is none.
 */
#include "protocols/its/adapter.h"

enum {
    SMALLEST_BUFFER = 2 * ITS_BLOCK,
    MAX_PROBES = ITS_BANK_SIZE / SMALLEST_BUFFER,
    MAX_DEFINITIONS = 3,
    POINTER_TRIES = 2, /* one refusal could be noise */
};

enum line_kind its_mode_kind(enum its_mode mode) {
    return mode == ITS_MODE_14SEG ? LINE_14SEG : mode == ITS_MODE_16SEG ? LINE_16SEG : LINE_17SEG;
}

static enum its_mode kind_mode(enum line_kind kind) {
    return kind == LINE_14SEG   ? ITS_MODE_14SEG
           : kind == LINE_16SEG ? ITS_MODE_16SEG
                                : ITS_MODE_17SEG;
}

struct its_buffer its_buffer_decode(const uint8_t *answer) {
    unsigned first = answer[0], last = answer[1], mode = answer[2];
    if (last <= first || last >= ITS_BANK_SIZE || mode < ITS_MODE_14SEG || mode > ITS_MODE_17SEG)
        return (struct its_buffer){0};
    return (struct its_buffer){{first, last - first + 1}, mode};
}

static bool buffer_is_for(const struct its_bank *bank, struct its_buffer buffer,
                          const struct its_line *line) {
    unsigned length = buffer.span.length;
    bool by_prose = line->kind == LINE_17SEG && length == 3 * ITS_BLOCK * its_line_groups(line);
    return length > 0 && buffer.span.start == line->span.start &&
           buffer.mode == kind_mode(line->kind) &&
           (length == line->span.length || length == bank->granted_length || by_prose);
}

bool its_buffer_check(const struct its *adapter, unsigned bank, struct its_buffer buffer,
                      struct problem *problem) {
    const struct its_line *user = its_line_map_font_line(&adapter->line_map, bank);
    if (user && !buffer_is_for(&adapter->banks[bank], buffer, user))
        return problem_invalid(problem, "line%u needs another character buffer in bank %u",
                               its_line_map_number(&adapter->line_map, user), bank + 1);
    const struct its_line *other = its_line_map_find(&adapter->line_map, bank, buffer.span, user);
    if (other)
        return problem_invalid(problem, "the character buffer at %u to %u overlaps line%u",
                               buffer.span.start, buffer.span.start + buffer.span.length - 1,
                               its_line_map_number(&adapter->line_map, other));
    return true;
}

static enum verdict bank_enter(struct its_bank *bank, enum its_bank_phase phase) {
    bank->phase = phase;
    bank->phase_step = 0;
    return VERDICT_OK;
}

static enum verdict bank_accept(struct its *adapter, unsigned index, struct its_buffer buffer) {
    struct its_bank *bank = &adapter->banks[index];
    bank->buffer = buffer;
    bank->buffer_known = true;
    return bank_enter(bank, its_line_map_font_line(&adapter->line_map, index) ? BANK_POINTER_ZERO
                                                                              : BANK_READY);
}

/* Both sides of a buffer's edges; without one, an address in any that there could be. */
static unsigned probes_list(struct its_span buffer, uint8_t addresses[MAX_PROBES]) {
    unsigned count = 0, end = buffer.start + buffer.length;
    if (buffer.length == 0) {
        for (; count < MAX_PROBES; count++)
            addresses[count] = (count + 1) * SMALLEST_BUFFER - 1;
        return count;
    }
    if (buffer.start > 0)
        addresses[count++] = buffer.start - 1;
    addresses[count++] = buffer.start;
    addresses[count++] = end - 1;
    if (end < ITS_BANK_SIZE)
        addresses[count++] = end;
    return count;
}

static enum verdict probe_judge(void *state, struct dialog *dialog) {
    struct its *adapter = state;
    struct its_bank *bank = &adapter->banks[its_current_bank(adapter)];
    enum verdict verdict = its_hear(adapter, dialog);
    if (verdict != VERDICT_OK && verdict != VERDICT_REFUSED)
        return verdict;
    bool inside = its_span_has(bank->buffer.span, dialog->exchange.bytes[2]);
    if (inside != (verdict == VERDICT_REFUSED))
        return bank_enter(bank, BANK_QUERY);
    uint8_t addresses[MAX_PROBES];
    if (++bank->phase_step < probes_list(bank->buffer.span, addresses))
        return VERDICT_OK;
    bank->definitions = 0;
    return bank_accept(adapter, its_current_bank(adapter), bank->buffer);
}

/* The device has the buffer that it makes of our definition, and it is of no use. */
static enum verdict buffer_refuse(struct dialog *dialog, const struct problem *problem) {
    return dialog_refuse(dialog, "%s, as the controller sizes it; move that line",
                         problem->message);
}

static enum verdict query_judge(void *state, struct dialog *dialog) {
    struct its *adapter = state;
    unsigned index = its_current_bank(adapter);
    enum verdict verdict = its_judge(adapter, dialog);
    if (verdict != VERDICT_OK)
        return verdict;
    struct its_bank *bank = &adapter->banks[index];
    struct its_buffer buffer = its_buffer_decode(adapter->data);
    const struct its_line *line = its_line_map_font_line(&adapter->line_map, index);
    struct problem problem;
    if (its_buffer_check(adapter, index, buffer, &problem)) {
        bank->definitions = 0;
        return bank_accept(adapter, index, buffer);
    }
    bank->buffer_known = false;
    if (line && buffer_is_for(bank, buffer, line))
        return buffer_refuse(dialog, &problem);
    if (bank->definitions == MAX_DEFINITIONS)
        return dialog_refuse(dialog, "%s, and the controller did not keep it when it was defined",
                             problem.message);
    bank->definitions++;
    return bank_enter(bank, BANK_DEFINE);
}

static enum verdict definition_judge(void *state, struct dialog *dialog) {
    struct its *adapter = state;
    unsigned index = its_current_bank(adapter);
    enum verdict verdict = its_hear(adapter, dialog);
    if (verdict == VERDICT_REFUSED)
        problem_prefix(&dialog->problem, "defining the character buffer of bank %u: ", index + 1);
    if (verdict != VERDICT_OK)
        return verdict;
    struct its_buffer buffer = its_buffer_decode(adapter->data);
    adapter->banks[index].granted_length = buffer.span.length;
    struct problem problem;
    if (!its_buffer_check(adapter, index, buffer, &problem))
        return buffer_refuse(dialog, &problem);
    return bank_accept(adapter, index, buffer);
}

static bool definition_plan(const struct its *adapter, struct dialog *dialog,
                            const struct its_line *line) {
    if (!line)
        return its_send(adapter, dialog, BYTES(ITS_BUFFER, 0, ITS_MODE_14SEG), definition_judge);
    uint8_t place = line->span.start / ITS_BLOCK << 4 | its_line_groups(line);
    return its_send(adapter, dialog, BYTES(ITS_BUFFER, place, kind_mode(line->kind)),
                    definition_judge);
}

static unsigned pointer_to_try(const struct its_bank *bank, const struct its_line *line) {
    if (bank->phase == BANK_POINTER_BEYOND)
        return bank->pointer_base + its_line_groups(line) * ITS_BLOCK;
    return bank->phase == BANK_POINTER_ONE;
}

/*
 * The character pointer counts from 0, from 1 or else from the buffer's address. If it may go
 * beyond the last indicator, it counts bytes.
 */
static enum verdict pointer_judge(void *state, struct dialog *dialog) {
    struct its *adapter = state;
    struct its_bank *bank = &adapter->banks[its_current_bank(adapter)];
    enum verdict verdict = its_hear(adapter, dialog);
    if (verdict != VERDICT_OK && verdict != VERDICT_REFUSED)
        return verdict;
    if (verdict == VERDICT_REFUSED && ++bank->phase_step < POINTER_TRIES)
        return VERDICT_OK;
    bool taken = verdict == VERDICT_OK;
    if (bank->phase == BANK_POINTER_BEYOND) {
        bank->pointer_in_bytes = taken;
        return bank_enter(bank, BANK_READY);
    }
    if (!taken && bank->phase == BANK_POINTER_ZERO)
        return bank_enter(bank, BANK_POINTER_ONE);
    bank->pointer_base = taken ? dialog->exchange.bytes[2] : bank->buffer.span.start;
    return bank_enter(bank, BANK_POINTER_BEYOND);
}

static bool phase_plan(const struct its *adapter, struct dialog *dialog, unsigned index) {
    const struct its_bank *bank = &adapter->banks[index];
    const struct its_line *line = its_line_map_font_line(&adapter->line_map, index);
    if (bank->phase == BANK_DEFINE)
        return definition_plan(adapter, dialog, line);
    if (bank->phase >= BANK_POINTER_ZERO)
        return its_send(adapter, dialog, BYTES(ITS_CHARACTER_POINTER, pointer_to_try(bank, line)),
                        pointer_judge);
    if (bank->phase == BANK_QUERY || (line && !bank->buffer_known))
        return its_send(adapter, dialog, BYTES(ITS_BUFFER), query_judge);
    uint8_t addresses[MAX_PROBES];
    probes_list(bank->buffer.span, addresses);
    return its_send(adapter, dialog, BYTES(ITS_DIGIT_POINTER, addresses[bank->phase_step]),
                    probe_judge);
}

bool its_buffers_plan(const struct its *adapter, struct dialog *dialog) {
    for (unsigned i = 0; i < adapter->line_map.count; i++) {
        unsigned bank = adapter->line_map.lines[i].bank;
        if (adapter->banks[bank].phase != BANK_READY)
            return its_bank_plan(adapter, dialog, bank) || phase_plan(adapter, dialog, bank);
    }
    return false;
}
