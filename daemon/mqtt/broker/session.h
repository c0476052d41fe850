/* One connection to the broker, from the first packet to the last, driven by the loop. */
#pragma once

#include "daemon/base/timer.h"
#include "daemon/mqtt/broker/client.h"

/* Why a session has ended. */
struct ending {
    bool accepted; /* it had been up */
    int refusal;   /* the broker's reason code, or 0 */
    int error;     /* MOSQ_ERR_... */
    int cause;     /* the errno, with MOSQ_ERR_ERRNO */
};

/* All come from the loop, never from within a call. Only `ended` may free the session. */
struct session_handlers {
    void (*accepted)(void);
    void (*received)(const struct message *message);
    void (*subscribed)(int packet_id, bool granted);
    void (*drained)(void); /* it was congested, and is no longer */
    void (*ended)(const struct ending *ending);
};

struct session *session_open(const struct dial *dial, const struct session_handlers *handlers);
/* Takes NULL. */
void session_free(struct session *session);

/* Sends what was published and a DISCONNECT, and ends within a second. Only `ended` follows. */
void session_leave(struct session *session);

/* Whether the broker tells which subscription a message is for. */
bool session_has_identifiers(const struct session *session);

/* The library queues without a limit, so publish only while this is false. */
bool session_is_congested(const struct session *session);

/* NULL, or why this message cannot be sent. A broken connection is reported by `ended` alone. */
const char *session_publish(struct session *session, const struct message *message);
/* While held, what is published is gathered into few TCP segments. */
void session_hold(struct session *session, bool held);

/* The packet's id, or 0 if the filter is not valid. Options need `session_has_identifiers`. */
int session_subscribe(struct session *session, const char *filter, unsigned purposes, int options);
void session_unsubscribe(struct session *session, const char *filter);

/* While paused, nothing is read. */
void session_pause(struct session *session, bool paused);
