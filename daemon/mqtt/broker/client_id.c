#include "daemon/mqtt/broker/client_id.h"

#include <inttypes.h>

#include "daemon/mqtt/broker/identity.h"

enum { SUSPICIOUS_EVICTIONS = 3 };

char *client_id_choose(const struct client_id *id, const char *configured) {
    if (id->verdict != ID_SPARE_IN_USE)
        return must_copy_text(configured);
    return must_format("%s-%08" PRIx32, configured, (uint32_t)identity_of_run());
}

void client_id_note_end(struct client_id *id, bool evicted) {
    id->evictions = evicted ? id->evictions + 1 : 0;
    if (id->evictions < SUSPICIOUS_EVICTIONS)
        return;
    id->evictions = 0;
    if (id->verdict == ID_UNSUSPECTED)
        id->verdict = ID_SPARE_IN_USE;
    else if (id->verdict == ID_SPARE_IN_USE)
        id->verdict = ID_INNOCENT;
}

bool client_id_note_denial(struct client_id *id) {
    if (id->verdict != ID_SPARE_IN_USE)
        return false;
    id->verdict = ID_SPARE_FORBIDDEN;
    return true;
}

void client_id_start_over(struct client_id *id) {
    id->evictions = 0;
    if (id->verdict != ID_SPARE_IN_USE)
        id->verdict = ID_UNSUSPECTED;
}
