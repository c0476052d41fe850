/* What a wire and its port count of one peer. */
#pragma once

#include <stdint.h>

struct traffic {
    uint64_t bytes_sent, bytes_received;
    uint64_t timeouts, retries;
};
