/* The module restarts without a word, but loses its last user-defined character: the canary. */
#include <string.h>

#include "protocols/crystalfontz/adapter.h"

enum { CANARY_SLOT = CHARSET_SLOTS - 1, CANARY_ADDRESS = 0x40 + CANARY_SLOT * CHARSET_ROWS };
enum { DOT_BITS = 5, DOTS = (1 << DOT_BITS) - 1 };

static enum verdict new_canary_judge(void *state, struct dialog *dialog) {
    struct crystalfontz *adapter = state;
    enum verdict verdict = crystalfontz_answer_judge(state, dialog);
    adapter->canary_is_spare |= verdict == VERDICT_OK;
    return verdict;
}

bool crystalfontz_canary_plan(struct dialog *dialog) {
    uint8_t data[1 + CHARSET_ROWS] = {CANARY_SLOT};
    uint64_t bits = ~(uint64_t)dialog->now.wall;
    for (unsigned row = 0; row < CHARSET_ROWS; row++, bits >>= DOT_BITS)
        data[1 + row] = bits & DOTS;
    return crystalfontz_ask(&dialog->exchange, CFA_DEFINE_CHARACTER, data, sizeof data, 0,
                            new_canary_judge);
}

static enum verdict canary_judge(void *state, struct dialog *dialog) {
    const struct crystalfontz *adapter = state;
    struct packet answer;
    enum verdict verdict = crystalfontz_hear(state, dialog, &answer);
    if (verdict != VERDICT_OK)
        return verdict == VERDICT_WAIT ? verdict : VERDICT_OK;
    for (unsigned row = 0; row < CHARSET_ROWS; row++)
        if ((answer.data[1 + row] ^ adapter->canary[row]) & DOTS)
            return dialog_lose(dialog, "the module restarted");
    return VERDICT_OK;
}

static enum verdict adoption_judge(void *state, struct dialog *dialog) {
    struct crystalfontz *adapter = state;
    struct packet answer;
    enum verdict verdict = crystalfontz_hear(state, dialog, &answer);
    if (verdict != VERDICT_OK)
        return verdict == VERDICT_WAIT ? verdict : VERDICT_OK;
    memcpy(adapter->canary, answer.data + 1, CHARSET_ROWS);
    adapter->canary_is_spare = false;
    return VERDICT_OK;
}

static bool read_plan(struct exchange *exchange, judge_fn *judge) {
    return crystalfontz_ask(exchange, CFA_READ_MEMORY, BYTES(CANARY_ADDRESS), 1 + CHARSET_ROWS,
                            judge);
}

bool crystalfontz_canary_check_plan(struct exchange *exchange) {
    return read_plan(exchange, canary_judge);
}

bool crystalfontz_canary_adopt_plan(struct exchange *exchange) {
    return read_plan(exchange, adoption_judge);
}
