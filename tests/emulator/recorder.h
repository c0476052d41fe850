/* What an emulator's glass has shown, and when. Each record starts when it is first taken. */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/base/timer.h"
#include "protocols/core/emulation/emulator.h"

struct recorder {
    const struct emulator *emulator;
    struct buffer changes, pictures; /* each the start of a JSON array, or empty */
    struct glass glass;              /* as of the last change */
    struct timer rest;
};

void recorder_init(struct recorder *recorder, const struct emulator *emulator);
void recorder_clear(struct recorder *recorder);

/* The glass may have changed at that time; a byte has gone over the wire. */
void recorder_note_glass(struct recorder *recorder, usec_t time);
void recorder_note_byte(struct recorder *recorder, usec_t time);

/* Each puts its record into `out` as a member, and starts it afresh. */
void recorder_take_changes(struct recorder *recorder, struct buffer *out);
void recorder_take_pictures(struct recorder *recorder, struct buffer *out);
