/*
 * Runs one job at a time over a link: exchange by exchange, with their time-outs, pauses and
 * refusals. It never sends while the last bytes are still on their way, or the device is deaf.
 */
#pragma once

#include "daemon/port/course.h"

/* Closed at first. */
void wire_init(struct wire *wire, struct display_config *config, const struct gpios *gpios,
               const struct wire_events *events, void *owner);
void wire_clear(struct wire *wire);

/* `ready` or `closed` follows. */
void wire_open(struct wire *wire);
bool wire_is_ready(const struct wire *wire);

/* Only while ready. `finished` follows, perhaps before this returns. */
void wire_run(struct wire *wire, struct peer *peer, const struct job *job);

/* Between jobs: sends nothing until no answer that was given up can come any more. */
void wire_await_owed(struct wire *wire);

/* After a job of a peer that is in step: any poll of its protocol stands until the next. */
void wire_stand_poll(struct wire *wire);

/* The peer is going away. A job of its own is dropped without an event. */
void wire_dismiss(struct wire *wire, struct peer *peer);
