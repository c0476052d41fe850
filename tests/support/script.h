/*
 * An adapter alone, in a conversation of literal bytes:
 *
 *     script_begin(script, (struct job){.kind = JOB_CHECK});
 *     script_sends(script, "FF 04 0A F3");
 *     assert_int_equal(script_hears(script, "FF 05 0A 01 F1"), VERDICT_OK);
 *     script_ends(script);
 *
 * Bytes are written in hex, with 'text' in single quotes and | between legs.
 * Reports pile up in `dialog.report`.
 */
#pragma once

#include "protocols/core/protocol.h"
#include "tests/support/check.h"

struct script {
    struct config *config;
    struct device device;
    struct dialog dialog;
    struct frame frame;       /* what `script_draw` asks for; blank at first */
    struct settings settings; /* powered, at full brightness, at first */
    struct value *arguments;
    const struct native *native;
};

/* `section` is a display's config lines, with `protocol` and `port`. `forget` has been called. */
struct script *script_new(const char *section);
void script_free(struct script *script);

void script_begin(struct script *script, struct job job);
void script_draw(struct script *script);
/* `arguments` is a list of `name=value`. */
void script_native(struct script *script, const char *name, const char *arguments);

/* The next exchange has these bytes; the job has no next exchange. */
void script_sends(struct script *script, const char *bytes);
void script_ends(struct script *script);

/* Input for the judge, which on a bus has also expired; the time runs out; unasked input. */
enum verdict script_hears(struct script *script, const char *bytes);
enum verdict script_expires(struct script *script);
enum verdict script_overhears(struct script *script, const char *bytes);
