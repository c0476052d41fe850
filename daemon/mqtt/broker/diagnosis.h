/* What the end of a session means. */
#pragma once

#include "daemon/mqtt/broker/session.h"

/* Whether anything listens at the address. */
bool ending_reached_broker(const struct ending *ending);

/* A broker without MQTT 5 says so, or just hangs up. */
bool ending_suggests_older_version(const struct ending *ending);

/* A broker without retained messages says so, or in MQTT 3.1.1 just hangs up. */
bool ending_refuses_retain(const struct ending *ending);
bool ending_is_silent(const struct ending *ending);

/* Of a session that was up: whether another client may have taken its id. */
bool ending_suggests_eviction(const struct ending *ending);
/* Whether the broker says that this client may not do what it did. */
bool ending_is_denial(const struct ending *ending);

/* The cause, and what to do about it. Valid until the next call. */
const char *ending_explain(const struct ending *ending, bool tls);
