/*
 * Which screens are a feed's. The marks are in the ledger, so they also serve for a feed that
 * leaves between two runs.
 */
#pragma once

#include "daemon/config/config.h"
#include "daemon/display/display.h"

/* A feed has just set this screen. The mark holds until its text is replaced. */
void mark_set(const struct display *display, const char *screen);
bool mark_holds(const struct display *display, const struct screen *screen);

/* The section with this fingerprint has had a message. */
void mark_section(const char *display, uint64_t fingerprint);
bool mark_has_section(const char *display, uint64_t fingerprint);

typedef uint64_t fingerprint_fn(const struct feed_config *feed);

/* Drops the marks of all screens and sections but those of `feeds`, even of screens that are gone.
 */
void marks_keep_only(const struct display *display, const struct feed_config *feeds, size_t count,
                     fingerprint_fn *fingerprint);
