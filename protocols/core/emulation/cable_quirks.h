/* What a real line does that the emulated one does only when asked, whatever device is on it. */
#pragma once

#include "protocols/core/problem.h"

enum { MAX_QUIRK_BYTES = 32 };

struct quirk_bytes {
    uint8_t bytes[MAX_QUIRK_BYTES];
    size_t length;
};

/* All zero for none. */
struct cable_quirks {
    usec_t delay;               /* serial: the host hears everything this much later */
    bool stray_zero;            /* serial: a 00 follows whenever a device stops sending */
    struct quirk_bytes refuses; /* a write that holds these reaches no device */
    struct quirk_bytes refusal; /* serial: what comes back for it */
};

/* Blanks the cable's own quirks out of a list of `NAME=VALUE`, which leaves the device's. */
bool cable_quirks_take(char *list, struct cable_quirks *quirks, struct problem *problem);

bool cable_quirks_refuse(const struct cable_quirks *quirks, const uint8_t *bytes, size_t length);
