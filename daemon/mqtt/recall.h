/*
 * Tells a replay that is news from one that a display's state includes, or has overtaken.
 *
 * The ledger holds what the broker retains on each topic, and numbers the values that were
 * replaced. The next number is the *stamp*, which goes to the broker in the display's claim. A
 * broker that falls back to an older save brings the stamp of that save, so it may be replaying any
 * value from that number on. Where those are not all known, every replay counts as old.
 *
 * A broker without a stamp has either lost everything, or is back at a save from before its first.
 * So what it had until then counts as old too, but only until it must have saved again.
 */
#pragma once

#include "daemon/base/timer.h"
#include "daemon/mqtt/guard/claim.h"

/* A message, as hashes. Released ledgers hold these for commands, so they must not change. */
struct fact {
    uint64_t subject;
    uint64_t value; /* 0 for a topic that was cleared */
};

/* `reader` tells apart those who take the same topic, and may be NULL. */
struct fact fact_of(const struct message *message, const char *reader);

struct recall {
    const char *display;
    enum source source;
    bool unstamped; /* the broker is not known to have a stamp */
    struct timer saved;

    /* While it is open: the numbers of the values that the broker may have gone back to. */
    bool open;
    uint64_t from, to;
    bool beyond_horizon; /* it may have gone back to values that never came here */
};

/* Before the replays of a connection, and again if they bring a stamp. NULL for none. */
void recall_open(struct recall *recall, const uint64_t *stamp);
/* They have all been judged. */
void recall_close(struct recall *recall);
/* The claim that followed has come back, or never will. */
void recall_confirm(struct recall *recall);
/* Also before it is freed. */
void recall_disconnect(struct recall *recall);

uint64_t recall_stamp(const struct recall *recall);

enum age {
    AGE_NEW,
    AGE_KNOWN,       /* it is what the broker was known to retain */
    AGE_ROLLED_BACK, /* it has been replaced, or may have been */
};

/* Of a replay, which it notes as well. */
enum age recall_judge(const struct recall *recall, struct fact fact);
bool recall_knows(const struct recall *recall, struct fact fact);
/* The broker retains this now. */
void recall_note(const struct recall *recall, struct fact fact);

/*
 * For commands where the broker hides which live ones it retains: each is assumed to be, and what
 * it replaces stays in doubt until a survey. `recall_assume` returns whether one was retained
 * there.
 */
bool recall_assume(const struct recall *recall, struct fact fact);
void recall_correct(const struct recall *recall, struct fact fact);
/* A survey has covered all before this stamp. */
void recall_end_doubts(const struct recall *recall, uint64_t stamp);
