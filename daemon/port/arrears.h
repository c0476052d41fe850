/*
 * Answers that were given up, and may yet come.
 *
 * While there are any, an answer may be that of an earlier exchange, and then its own is owed too.
 * But late answers are as far apart as their exchanges were, which is a time-out or more. So two
 * answers that follow each other at no such distance prove that nothing is owed.
 */
#pragma once

#include "protocols/core/basics.h"

enum { MAX_ARREARS = 64 };

/* Starts zeroed. */
struct arrears {
    struct owed {
        usec_t sent_by, until;
    } owed[MAX_ARREARS]; /* the oldest first */
    size_t count;

    /* The last answer, if nothing else has come since, and at most one exchange had none. */
    usec_t answered_at; /* or 0 */
    unsigned silences;
    usec_t gaps[MAX_ARREARS]; /* between the exchanges that it may belong to */
    size_t gap_count;

    bool heard; /* an answer or a garble, while something was owed; the owner resets it */
};

/* Each for an exchange that expects an answer, and left by that time. */
void arrears_note_exchange(struct arrears *arrears, usec_t sent_by);
void arrears_note_silence(struct arrears *arrears, usec_t sent_by);
/* Its answer has begun. */
void arrears_note_answer(struct arrears *arrears);
/* Input that made no sense, or that nothing waited for. */
void arrears_note_garble(struct arrears *arrears);

/* The silence to add after an exchange that took all its time, or the next would prove nothing. */
usec_t arrears_stagger(const struct arrears *arrears, usec_t duration);

/* When the last that is owed will have come; 0 if there is none. */
usec_t arrears_end(const struct arrears *arrears);
void arrears_clear(struct arrears *arrears);
