/* Decides when the state file is written, and has a child process do it. */
#pragma once

#include "daemon/base/log.h"
#include "daemon/base/timer.h"
#include "daemon/base/worker.h"
#include "daemon/store/state_draft.h"

/* A write has ended, or is no longer worth waiting for. May set another folder. */
typedef void write_end_fn(bool folder_is_gone);

struct writer {
    compose_fn *compose;
    write_end_fn *ended;
    const struct folder *folder; /* NULL: nothing is written */
    uint64_t hash;               /* of the file as last read or written */
    bool dirty;
    bool failing; /* the last write failed or is overdue, so the file is in doubt */
    usec_t next_allowed;
    struct timer timer;
    struct log_memory faults;

    /* The write under way. */
    struct worker *worker;
    bool flush_follows;
    struct timer overdue, abandon;
    usec_t patience;
};

void writer_init(struct writer *writer, compose_fn *compose, write_end_fn *ended);
/* Abandons a write that is under way. */
void writer_set_folder(struct writer *writer, const struct folder *folder);

/* The state may have changed. */
void writer_touch(struct writer *writer);

/* Whether `hash` is surely that of what was last put in the folder. */
bool writer_is_settled(const struct writer *writer);

/* Writes what has changed without delay. Returns whether there is a write to wait for. */
bool writer_flush(struct writer *writer);

/* The same, turning the loop for a bounded time. Leaves the writer without a folder. */
void writer_finish(struct writer *writer);
