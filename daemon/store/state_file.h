/* Reading the state file, which blocks. docs/state.md has its format. */
#pragma once

#include "daemon/api/json_reader.h"
#include "daemon/base/buffer.h"

#define STATE_FILE "state.json"

enum { STATE_VERSION = 1 };

/* Between these, each display is written on a line of its own, and so can be read by itself. */
#define STATE_HEAD "{\"version\":1,\"displays\":{\n"
#define STATE_TAIL "}}\n"

/*
 * The file's `displays` object, or an empty one if there is no file or it was damaged and has been
 * set aside. NULL if it must not be replaced: it is of a later version, or could not be read.
 * `hash` is that of the bytes last read or written, or 0. A file with the same has no news, and
 * counts as empty.
 */
cJSON *state_file_read(const char *folder, uint64_t *hash);

/* The `displays` of another daemon's file, or NULL. Changes and logs nothing. */
cJSON *state_file_peek(const char *folder);
