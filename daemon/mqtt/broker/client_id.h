/*
 * A broker drops a client when another connects with its id, often without a word. So after a few
 * such drops in a row a spare id is tried: that ends the fight, or shows that there was none. The
 * configured id comes first, because an ACL may depend on it.
 */
#pragma once

#include "protocols/core/basics.h"

enum id_verdict {
    ID_UNSUSPECTED,
    ID_SPARE_IN_USE,
    ID_SPARE_FORBIDDEN, /* the id may be at fault, but no other is allowed */
    ID_INNOCENT,        /* the spare was dropped as well */
};

/* Starts zeroed. */
struct client_id {
    enum id_verdict verdict;
    unsigned evictions; /* in a row */
};

/* The caller frees it. */
char *client_id_choose(const struct client_id *id, const char *configured);

/* A connection has ended; `evicted` if it was short and may have been taken over. */
void client_id_note_end(struct client_id *id, bool evicted);
/* The broker has denied something. Whether that was to the spare, which is then given up. */
bool client_id_note_denial(struct client_id *id);
/* A connection has lasted, or the broker is away: what went before says nothing any more. */
void client_id_start_over(struct client_id *id);
