#include "daemon/port/strays.h"

#include "daemon/base/clock.h"

/* A byte at 1200 baud, and the 16 ms for which a USB adapter holds it. */
#define STRAY_TIME (30 * MSEC)

void strays_begin_exchange(struct strays *strays) {
    strays->held = false;
    strays->run = 0;
}

void strays_note_input(struct strays *strays, const uint8_t *bytes, size_t length) {
    strays->run += length;
    if (length)
        strays->ends_in_zero = bytes[length - 1] == 0;
}

static bool is_complete(enum verdict verdict) {
    return verdict == VERDICT_OK || verdict == VERDICT_REFUSED;
}

static enum verdict judge_input(struct dialog *dialog, void *state) {
    return dialog->input_length ? dialog_judge(dialog, state) : VERDICT_WAIT;
}

/* On any other line, an answer that is complete without its last 00 gives the line away. */
enum verdict strays_judge(struct strays *strays, struct dialog *dialog, void *state,
                          const uint8_t *bytes, size_t length) {
    bool zero = bytes[length - 1] == 0;
    if (strays->held)
        dialog_feed(dialog, BYTES(0));
    dialog_feed(dialog, bytes, length - zero);
    enum verdict verdict = zero || !strays->known ? judge_input(dialog, state) : VERDICT_WAIT;
    strays->known |= zero && is_complete(verdict);
    strays->held = zero && strays->known;
    if (zero && !strays->known && verdict == VERDICT_WAIT) {
        dialog_feed(dialog, BYTES(0));
        verdict = dialog_judge(dialog, state);
    }
    strays->expected_until = is_complete(verdict) ? clock_now() + STRAY_TIME : 0;
    if (is_complete(verdict))
        strays->run = 0;
    return verdict;
}

/* An answer that was waiting for a 00, or lacks the one that was held back, has no stray one. */
enum verdict strays_judge_expired(struct strays *strays, struct dialog *dialog, void *state) {
    bool unjudged = dialog->input_length > 0 && !strays->held;
    enum verdict verdict = dialog_judge(dialog, state);
    if (unjudged || (strays->held && verdict == VERDICT_WAIT))
        strays->known = false;
    if (is_complete(verdict))
        strays->run = 0;
    return verdict;
}

void strays_feed_unasked(struct strays *strays, struct dialog *dialog, const uint8_t *bytes,
                         size_t length) {
    if (length == 0)
        return;
    bool is_lone_zero = length == 1 && bytes[0] == 0 && dialog->input_length == 0;
    strays->known |= is_lone_zero && clock_now() < strays->expected_until;
    strays->expected_until = 0;
    if (!is_lone_zero || !strays->known)
        dialog_feed(dialog, bytes, length);
}

/* The 00 may be why it made no sense. If it was not, the next answer will tell. */
void strays_note_garble(struct strays *strays) {
    strays->known |= strays->run > 1 && strays->ends_in_zero;
    strays->run = 0;
}
