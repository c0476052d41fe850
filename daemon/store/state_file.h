/* The state file on disk. Everything here blocks. docs/state.md has its format. */
#pragma once

#include "daemon/api/json_reader.h"
#include "daemon/base/buffer.h"
#include "daemon/store/folder.h"

#define STATE_FILE "state.json"

enum { STATE_VERSION = 1 };

/*
 * The file's `displays` object, or an empty one if there is no file or it was damaged and has been
 * set aside. NULL if it must not be replaced: it is of a later version, or could not be read.
 * `hash` is that of the bytes last read or written, or 0. A file with the same has no news, and
 * counts as empty.
 */
cJSON *state_file_read(const char *folder, uint64_t *hash);

/* The `displays` of another daemon's file, or NULL. Changes and logs nothing. */
cJSON *state_file_peek(const char *folder);

/* The start of a request to `state_file_replace`. The new content follows it. */
void state_file_address(struct buffer *request, const struct folder *folder);

/*
 * A `work_fn`. The response is an errno as an int, or 0. After a failure the old file is as it was.
 * ESTALE says that the folder is no longer the one that was locked and read.
 */
void state_file_replace(const void *request, size_t length, struct buffer *response);
