/* Writing the state file, which a child process does: it blocks. */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/store/folder.h"

/* Takes the next bytes of the file. Returns whether it wants more. */
typedef bool sink_fn(void *context, const char *bytes, size_t length);
/* Hands over the file's content in pieces. Returns whether the sink took them all. */
typedef bool compose_fn(sink_fn *sink, void *context);

struct write_order {
    struct folder_id folder;
    /*
     * NULL if the content comes with the order. Else the child, which must be forked for this
     * order, composes it from its own copy of the daemon's memory.
     */
    compose_fn *compose;
    uint64_t needless; /* the hash of a composed content that need not be written, or 0 */
};

/* After a failure the old file is as it was. */
struct write_outcome {
    int error; /* an errno, or 0; ESTALE: the folder is not the one that was locked and read */
    uint64_t hash;
};

/* A `work_fn`: from an order, the folder's path with its NUL and any content, to an outcome. */
void state_draft_write(const void *request, size_t length, struct buffer *response);
