/*
 * On an RS-485 bus without bias, a 00 follows each answer when its sender lets go of the line.
 *
 * A 00 can also be data. So on a line that is known to do this, an answer is judged only when a 00
 * has come, and without it. That 00 is the stray one if the answer is complete, and data if not.
 */
#pragma once

#include "protocols/core/dialog.h"

/* Starts zeroed. */
struct strays {
    bool known;
    bool held;             /* a 00 came last, and is not in the dialog's input */
    usec_t expected_until; /* a 00 that comes first, and by then, belongs to the last answer */
    size_t run;            /* bytes since the last exchange began or was accepted */
    bool ends_in_zero;
};

void strays_begin_exchange(struct strays *strays);
/* Sees all input first, but for an echo. */
void strays_note_input(struct strays *strays, const uint8_t *bytes, size_t length);

/* `dialog_feed` and `dialog_judge`, for a piece of an answer. */
enum verdict strays_judge(struct strays *strays, struct dialog *dialog, void *state,
                          const uint8_t *bytes, size_t length);
/* `dialog_judge`, when the time for an exchange is up. */
enum verdict strays_judge_expired(struct strays *strays, struct dialog *dialog, void *state);
/* `dialog_feed`, for input that no exchange waits for. */
void strays_feed_unasked(struct strays *strays, struct dialog *dialog, const uint8_t *bytes,
                         size_t length);

/* The line has fallen silent after something that made no sense. */
void strays_note_garble(struct strays *strays);
