/* What the end of a session means. */
#pragma once

#include "daemon/mqtt/broker/session.h"

/* Whether anything listens at the address. */
bool ending_reached_broker(const struct ending *ending);

/* A broker without MQTT 5 says so, or just hangs up. */
bool ending_suggests_older_version(const struct ending *ending);

/* The cause, and what to do about it. Valid until the next call. */
const char *ending_explain(const struct ending *ending, bool tls);
