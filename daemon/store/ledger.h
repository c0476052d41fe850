/*
 * Small facts about each display that must last as long as its state does, such as which retained
 * commands that state already includes. Keys and values are hashes, and mean nothing to the store.
 */
#pragma once

#include "daemon/base/timer.h"

/* Beyond either, what was written longest ago is forgotten. */
enum { LEDGER_MAX_DISPLAYS = 512, LEDGER_MAX_ENTRIES = 1024 /* of one display */ };

struct ledger_entry {
    uint64_t key, value;
};

/* 0 if there is none. */
uint64_t ledger_get(const char *display, uint64_t key);
/*
 * A value of 0 removes the entry. Under a key of more than 32 bits, the value 1 and those with the
 * key's upper half are the marks of `feed/marks.c`, which sweeps them.
 */
void ledger_put(const char *display, uint64_t key, uint64_t value);

/* Oldest first, so that `ledger_put` in this order restores them. Valid until the next change. */
const struct ledger_entry *ledger_entries(const char *display, size_t *count);

/* Called after each real change. NULL for nobody. */
void ledger_on_change(callback_fn *callback, void *context);

/* Forgets everything, without calling back. */
void ledger_free(void);
