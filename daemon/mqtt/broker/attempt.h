/* What to ask of a broker: first all, then less for as long as its refusals suggest it. */
#pragma once

#include "daemon/mqtt/broker/session.h"

struct attempt {
    size_t address; /* which of the host's */
    bool version5, retain;
    bool guessed; /* only a hang-up has suggested that the broker retains nothing */
};

struct attempt attempt_first(const struct mqtt_config *config, size_t address);

/* False if nothing less is worth trying at this address. */
bool attempt_lower(struct attempt *attempt, const struct mqtt_config *config,
                   const struct ending *ending);
