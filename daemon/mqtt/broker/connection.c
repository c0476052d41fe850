#include "daemon/mqtt/broker/connection.h"

#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/base/resolver.h"
#include "daemon/mqtt/broker/diagnosis.h"

#define FIRST_BACKOFF (100 * MSEC)
#define LAST_BACKOFF (5 * SECOND)
/* A connection that lasts this long ends the fault before it. */
#define STABLE_AFTER (2 * LAST_BACKOFF)

/* From so many short connections in a row, each new one is no longer news. */
enum { FLAPPING = 3 };

static struct {
    const struct connection_handlers *handlers; /* NULL while stopped */
    struct session_handlers session_handlers;
    const struct mqtt_config *config;
    char *will_topic;
    struct tls *tls;
    struct timer timer; /* the next round; while up, the moment it counts as stable */
    usec_t backoff;

    struct lookup *lookup;
    struct addresses addresses;
    size_t address;
    bool version5;
    struct session *session;
    bool up, leaving;

    struct problem fault; /* the most telling of this round */
    struct log_memory faults;
    unsigned short_lives;
} connection;

static void connected_log(void) {
    const struct mqtt_config *config = connection.config;
    log_info(NULL, "connected to the MQTT broker at %s:%u (MQTT %s%s)", config->host, config->port,
             connection.version5 ? "5" : "3.1.1", connection.tls ? ", TLS" : "");
}

static void round_fail(const char *what, const char *why) {
    const struct mqtt_config *config = connection.config;
    log_once(&connection.faults, LOG_WARNING, NULL, "%s the MQTT broker at %s:%u: %s", what,
             config->host, config->port, why);
    timer_after(&connection.timer, connection.backoff);
    connection.backoff = MIN(2 * connection.backoff, LAST_BACKOFF);
}

static void attempt_start(size_t address, bool version5) {
    connection.address = address;
    connection.version5 = version5;
    struct dial dial = {
        .config = connection.config,
        .tls = connection.tls,
        .will_topic = connection.will_topic,
        .address = connection.addresses.numeric[address],
        .version5 = version5,
    };
    connection.session = session_open(&dial, &connection.session_handlers);
}

static void attempt_fail(const struct ending *ending) {
    const char *fault = connection.tls ? tls_fault(connection.tls) : NULL;
    /* One address of a name is often closed, which says less than what another one answered. */
    if (!connection.fault.code || fault || ending_reached_broker(ending))
        problem_set(&connection.fault, PROBLEM_OFFLINE, "%s",
                    fault ? fault : ending_explain(ending, connection.tls));
    if (connection.version5 && !fault && ending_suggests_older_version(ending))
        attempt_start(connection.address, false);
    else if (connection.address + 1 < connection.addresses.count)
        attempt_start(connection.address + 1, true);
    else
        round_fail("cannot connect to", connection.fault.message);
}

static void connection_lose(const struct ending *ending) {
    connection.up = false;
    connection.handlers->down();
    if (timer_is_running(&connection.timer))
        connection.short_lives++;
    round_fail("lost", connection.short_lives < FLAPPING
                           ? ending_explain(ending, connection.tls)
                           : "it keeps closing the connection; if another daemon has the same "
                             "node or client_id, give each its own");
}

static void on_accepted(void) {
    connection.up = true;
    if (connection.short_lives < FLAPPING) {
        connection.backoff = FIRST_BACKOFF;
        connected_log();
    }
    timer_after(&connection.timer, STABLE_AFTER);
    connection.handlers->up();
}

static void on_ended(const struct ending *ending) {
    session_free(connection.session);
    connection.session = NULL;
    if (connection.leaving) {
        connection.leaving = false;
        if (connection.handlers)
            timer_soon(&connection.timer);
    } else if (connection.up) {
        connection_lose(ending);
    } else {
        attempt_fail(ending);
    }
}

static void on_resolved(void *context, const struct addresses *addresses) {
    (void)context;
    connection.lookup = NULL;
    connection.addresses = *addresses;
    connection.fault.code = PROBLEM_NONE;
    if (addresses->count > 0) {
        attempt_start(0, true);
        return;
    }
    AUTO_FREE char *why = must_format("%s; check host in [mqtt]", addresses->error);
    round_fail("cannot find", why);
}

static void faults_forget(void) {
    connection.backoff = FIRST_BACKOFF;
    connection.short_lives = 0;
    log_forget(&connection.faults);
}

static void on_timer(void *context) {
    (void)context;
    if (!connection.up) {
        connection.lookup = lookup_start(connection.config->host, on_resolved, NULL);
        return;
    }
    if (connection.short_lives >= FLAPPING)
        connected_log();
    faults_forget();
}

void connection_configure(const struct mqtt_config *config) {
    connection.config = config;
}

void connection_start(struct tls *tls, const char *will_topic,
                      const struct connection_handlers *handlers) {
    connection.handlers = handlers;
    connection.session_handlers = (struct session_handlers){
        .accepted = on_accepted,
        .received = handlers->received,
        .subscribed = handlers->subscribed,
        .drained = handlers->drained,
        .ended = on_ended,
    };
    connection.will_topic = must_copy_text(will_topic);
    connection.tls = tls;
    faults_forget();
    timer_init(&connection.timer, on_timer, NULL);
    if (!connection.leaving)
        timer_soon(&connection.timer);
}

void connection_stop(void) {
    if (connection.session && !connection.leaving) {
        connection.leaving = true;
        session_leave(connection.session);
    }
    if (connection.up) {
        connection.up = false;
        connection.handlers->down();
    }
    timer_stop(&connection.timer);
    lookup_cancel(connection.lookup);
    tls_free(connection.tls);
    free(connection.will_topic);
    connection.will_topic = NULL;
    connection.lookup = NULL;
    connection.tls = NULL;
    connection.handlers = NULL;
}

bool connection_is_leaving(void) {
    return connection.leaving;
}

struct session *connection_session(void) {
    return connection.up ? connection.session : NULL;
}
