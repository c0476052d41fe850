/*
 * Turns an emulator's answers into hostile ones. Starting from true answers lets the fuzzer get
 * past handshakes and checksums.
 */
#pragma once

#include "tests/fuzz/input.h"

enum damage_kind {
    DAMAGE_PATCH,     /* some bytes are others */
    DAMAGE_PATCH_SUM, /* the same, and one more makes up for it in a sum */
    DAMAGE_PATCH_CRC, /* the same, and the last two are the CRC-16/X-25 of the rest */
    DAMAGE_CUT,       /* it ends early, or never comes */
    DAMAGE_CUT_CRC,   /* it is other from some point on, and ends with the CRC of that */
    DAMAGE_CUT_SUM,   /* from some point on, each byte is the check byte of all before it */
    DAMAGE_EXTEND,    /* it is other from some point on, and of any length */
    DAMAGE_FILL,      /* from some point on, one byte repeats, as on a line that is stuck */
    DAMAGE_KINDS,
};

/* Plans one, to follow those planned before. The input must last until `damage_stop`. */
void damage_plan(struct input *input);
/* Serial input reaches the adapter in pieces of at most this size; 0 for any. */
void damage_split(size_t size);
void damage_stop(void);
