#include "daemon/mqtt/broker/connection.h"

#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/base/resolver.h"
#include "daemon/mqtt/broker/attempt.h"
#include "daemon/mqtt/broker/client_id.h"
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
    struct timer renewal;
    usec_t backoff;

    struct lookup *lookup;
    struct addresses addresses;
    struct attempt attempt;
    bool guess_worked; /* once; a hang-up has many causes, so it must twice */
    struct client_id id;
    bool spare_excused;
    struct session *session;
    bool up, leaving, denied;

    struct problem fault; /* the most telling of this round */
    struct log_memory faults;
    unsigned short_lives;
} connection;

static void connected_log(void) {
    const struct mqtt_config *config = connection.config;
    log_info(NULL, "connected to the MQTT broker at %s:%u (MQTT %s%s%s)", config->host,
             config->port, connection.attempt.version5 ? "5" : "3.1.1",
             connection.tls ? ", TLS" : "",
             session_limits(connection.session)->retain ? "" : ", no retained messages");
}

static void round_fail(const char *what, const char *why) {
    const struct mqtt_config *config = connection.config;
    log_once(&connection.faults, LOG_WARNING, NULL, "%s the MQTT broker at %s:%u: %s", what,
             config->host, config->port, why);
    timer_after(&connection.timer, connection.backoff);
    connection.backoff = MIN(2 * connection.backoff, LAST_BACKOFF);
}

static void attempt_start(struct attempt attempt) {
    AUTO_FREE char *client_id = client_id_choose(&connection.id, connection.config->client_id);
    connection.attempt = attempt;
    struct dial dial = {
        .config = connection.config,
        .tls = connection.tls,
        .client_id = client_id,
        .will_topic = connection.will_topic,
        .address = connection.addresses.numeric[attempt.address],
        .version5 = attempt.version5,
        .retain = attempt.retain,
    };
    connection.session = session_open(&dial, &connection.session_handlers);
}

static void attempt_fail(const struct ending *ending) {
    const char *fault = connection.tls ? tls_fault(connection.tls) : NULL;
    struct attempt attempt = connection.attempt;
    /* One address of a name is often closed, which says less than what another one answered. */
    if (!connection.fault.code || fault || ending_reached_broker(ending))
        problem_set(&connection.fault, PROBLEM_OFFLINE, "%s",
                    fault ? fault : ending_explain(ending, connection.tls));
    if (!fault && attempt_lower(&attempt, connection.config, ending)) {
        attempt_start(attempt);
    } else if (ending_is_denial(ending) && client_id_note_denial(&connection.id)) {
        attempt_start(attempt_first(connection.config, attempt.address));
    } else if (attempt.address + 1 < connection.addresses.count) {
        attempt_start(attempt_first(connection.config, attempt.address + 1));
    } else {
        client_id_start_over(&connection.id);
        connection.guess_worked = false;
        connection.denied = false;
        round_fail("cannot connect to", connection.fault.message);
    }
}

static const char *loss_explain(const struct ending *ending) {
    if (ending_suggests_eviction(ending) && connection.id.verdict == ID_SPARE_FORBIDDEN)
        return "it keeps closing the connection; if another daemon has the same node or "
               "client_id, give each its own";
    if (ending_suggests_eviction(ending) && connection.id.verdict == ID_INNOCENT)
        return "it keeps closing the connection and gives no reason; see its log, and check its "
               "ACL and its limits";
    return ending_explain(ending, connection.tls);
}

static void connection_drop(void) {
    if (!connection.up)
        return;
    connection.up = false;
    timer_stop(&connection.renewal);
    connection.handlers->down();
}

static void connection_lose(const struct ending *ending) {
    bool was_short = timer_is_running(&connection.timer);
    connection.short_lives += was_short;
    client_id_note_end(&connection.id, was_short && ending_suggests_eviction(ending));
    connection.denied = ending_is_denial(ending) && !client_id_note_denial(&connection.id);
    connection_drop();
    round_fail("lost", loss_explain(ending));
}

static void connection_leave(void) {
    timer_stop(&connection.timer);
    if (connection.session && !connection.leaving) {
        connection.leaving = true;
        session_leave(connection.session);
    }
    connection_drop();
}

static void on_renewal(void *context) {
    (void)context;
    connection_leave();
}

static void on_accepted(void) {
    connection.guess_worked = connection.attempt.guessed && !connection.guess_worked;
    if (connection.guess_worked) {
        timer_soon(&connection.renewal);
        return;
    }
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
    timer_stop(&connection.renewal);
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
        attempt_start(attempt_first(connection.config, 0));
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

static void spare_id_log(void) {
    if (connection.id.verdict != ID_SPARE_IN_USE || connection.spare_excused)
        return;
    connection.spare_excused = true;
    log_warning(NULL,
                "the MQTT broker kept closing the connection of client %s, and holds it under "
                "another id; if another daemon has the same node or client_id, give each its own",
                connection.config->client_id);
}

static void on_timer(void *context) {
    (void)context;
    if (!connection.up) {
        connection.lookup = lookup_start(connection.config->host, on_resolved, NULL);
        return;
    }
    if (connection.short_lives >= FLAPPING)
        connected_log();
    spare_id_log();
    client_id_start_over(&connection.id);
    connection.denied = false;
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
    connection.id = (struct client_id){0};
    connection.spare_excused = connection.guess_worked = connection.denied = false;
    faults_forget();
    timer_init(&connection.renewal, on_renewal, NULL);
    timer_init(&connection.timer, on_timer, NULL);
    if (!connection.leaving)
        timer_soon(&connection.timer);
}

void connection_renew(void) {
    if (connection.up)
        timer_soon(&connection.renewal);
}

bool connection_give_up_spare_id(void) {
    if (!client_id_note_denial(&connection.id))
        return false;
    connection_renew();
    return true;
}

void connection_excuse_spare_id(void) {
    connection.spare_excused = true;
}

const char *connection_trouble(void) {
    if (connection.denied)
        return ACL_TROUBLE;
    return connection.id.verdict == ID_INNOCENT ? "it keeps hanging up, perhaps over its ACL"
                                                : NULL;
}

void connection_stop(void) {
    connection_leave();
    timer_stop(&connection.renewal);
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
