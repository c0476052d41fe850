#include "daemon/mqtt/broker/pace.h"

#define PACKET_WEIGHT MSEC
#define BUSY_LEVEL (32 * PACKET_WEIGHT)
#define FULL_LEVEL (48 * PACKET_WEIGHT)
#define GATHER_TIME (2 * MSEC)

/* A read this large was worth its wake-up, and more is probably waiting. */
enum { FULL_BATCH = 16 };

usec_t pace_note_read(struct pace *pace, unsigned packets, usec_t now) {
    pace->level = MIN(MAX(pace->level, now) + packets * PACKET_WEIGHT, now + FULL_LEVEL);
    return pace->level > now + BUSY_LEVEL && packets < FULL_BATCH ? GATHER_TIME : NEVER;
}
