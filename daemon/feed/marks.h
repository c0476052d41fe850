/*
 * Which screens are a feed's. The marks are in the ledger, so they also serve for a feed that
 * leaves between two runs.
 */
#pragma once

#include "daemon/display/display.h"

/* A feed has just set this screen. The mark holds until its text is replaced. */
void mark_set(const struct display *display, const char *screen);
bool mark_holds(const struct display *display, const struct screen *screen);
void mark_clear(const char *display, const char *screen);

/* The section with this fingerprint has had a message. */
void mark_section(const char *display, uint64_t fingerprint);
bool mark_has_section(const char *display, uint64_t fingerprint);

/* That of a section is its fingerprint. */
uint64_t mark_key(const char *screen);
/* Drops all other marks, even of screens that are gone. */
void marks_keep_only(const char *display, const uint64_t *keys, size_t count);
