/* One connection to the broker, from the first packet to the last, driven by the loop. */
#pragma once

#include "daemon/base/timer.h"
#include "daemon/mqtt/broker/client.h"

/* Why a session has ended. */
struct ending {
    bool accepted;   /* it had been up */
    int refusal;     /* the reason code of the broker's CONNACK or DISCONNECT, or 0 */
    char words[160]; /* what the broker said besides; may be empty */
    int error;       /* MOSQ_ERR_... */
    int cause;       /* the errno, with MOSQ_ERR_ERRNO */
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

bool session_is_version5(const struct session *session);
const struct limits *session_limits(const struct session *session);

/* The library queues without a limit, so publish only while this is false. */
bool session_is_congested(const struct session *session);

/* A MOSQ_ERR_... about this message. A broken connection is reported by `ended` alone. */
int session_publish(struct session *session, const struct message *message);
/* While held, what is published is gathered into few TCP segments. */
void session_hold(struct session *session, bool held);
/* Under load, when it next reads a batch; what is to be sent can gather until then. Else now. */
usec_t session_next_batch(const struct session *session);

/* For valid filters. Returns the packet's id. */
int session_subscribe(struct session *session, char *const *filters, size_t count);
void session_unsubscribe(struct session *session, char *const *filters, size_t count);

/* Nothing is read for this long, so that what comes meanwhile costs one wake-up. */
void session_gather(struct session *session, usec_t time);
/* While paused, nothing is read. */
void session_pause(struct session *session, bool paused);
