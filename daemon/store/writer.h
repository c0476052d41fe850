/* Decides when the state file is written, and has a child process do it. */
#pragma once

#include "daemon/base/log.h"
#include "daemon/base/timer.h"
#include "daemon/base/worker.h"

struct writer {
    void (*compose)(struct buffer *out); /* adds the file's content */
    char *folder;                        /* NULL: nothing is written */
    bool dirty;
    usec_t next_allowed;
    struct timer timer;
    struct worker *worker;
    struct log_memory faults;
};

void writer_init(struct writer *writer, void (*compose)(struct buffer *out));
void writer_set_folder(struct writer *writer, const char *folder);

/* The state has changed. */
void writer_touch(struct writer *writer);

/* Writes what has changed at once, turning the loop for a bounded time, and frees the writer. */
void writer_finish(struct writer *writer);
