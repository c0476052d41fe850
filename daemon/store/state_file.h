/* The state file on disk. Everything here blocks. docs/state.md has its format. */
#pragma once

#include "daemon/api/json_reader.h"
#include "daemon/base/buffer.h"

enum { STATE_VERSION = 1 };

/*
 * The file's `displays` object, or an empty one if there is no file or it was damaged and has been
 * set aside. NULL if it must not be replaced: it is of a later version, or could not be read.
 */
cJSON *state_file_read(const char *folder);

/*
 * A `work_fn`. The request is the folder, a NUL, and the new content. The response says what went
 * wrong, in which case the old file is as it was; it is empty on success.
 */
void state_file_replace(const void *request, size_t length, struct buffer *response);
