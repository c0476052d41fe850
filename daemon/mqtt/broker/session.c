#include "daemon/mqtt/broker/session.h"

#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "daemon/base/loop.h"
#include "daemon/mqtt/broker/pace.h"

#define CONNECT_TIMEOUT (5 * SECOND)
#define LEAVE_TIMEOUT SECOND
#define LONGEST_TICK (10 * SECOND)

enum { PACKETS_PER_TURN = 32 };

enum phase { PHASE_CONNECTING, PHASE_UP, PHASE_LEAVING, PHASE_ENDED };

struct session {
    const struct session_handlers *handlers;
    struct mosquitto *client;
    enum phase phase;
    bool version5, retain, paused;
    struct limits limits;
    unsigned packets; /* counts those that came in */

    int fd; /* our own duplicate: the library closes its descriptor before it tells us */
    struct watch watch;
    uint32_t events;

    struct timer timer; /* its meaning goes with the phase */
    struct timer acknowledge;
    struct pace pace;
    usec_t batch_at;
    struct timer gather; /* while it runs, input wakes nobody */
    struct ending ending;
};

static void session_end(struct session *session, int error, int cause) {
    if (session->phase == PHASE_ENDED)
        return;
    session->phase = PHASE_ENDED;
    session->ending.error = error;
    session->ending.cause = cause;
    watch_stop(&session->watch);
    timer_soon(&session->timer);
}

static void session_rewatch(struct session *session) {
    if (session->phase == PHASE_ENDED)
        return;
    uint32_t events = session->paused || timer_is_running(&session->gather) ? 0 : EPOLLIN;
    if (client_wants_write(session->client))
        events |= EPOLLOUT;
    if (events != session->events)
        watch_change(&session->watch, events);
    session->events = events;
}

/* After every call into the library, which may close the socket without a word. */
static void session_check(struct session *session, int error) {
    if (error)
        session_end(session, error, errno);
    else if (mosquitto_socket(session->client) < 0 && session->phase != PHASE_LEAVING)
        session_end(session, MOSQ_ERR_CONN_LOST, 0);
}

/* The loop reports that too, and what is still unread may hold the broker's reason. */
static bool session_was_reset(const struct session *session, int error) {
    return error == MOSQ_ERR_ERRNO && (errno == EPIPE || errno == ECONNRESET) &&
           session->phase == PHASE_UP;
}

/* Returns the error if it is about the packet, and has left the connection as it was. */
static int session_sent(struct session *session, int error) {
    bool broken = error == MOSQ_ERR_ERRNO || error == MOSQ_ERR_CONN_LOST ||
                  error == MOSQ_ERR_NO_CONN || error == MOSQ_ERR_TLS;
    session_check(session, broken && !session_was_reset(session, error) ? error : 0);
    session_rewatch(session);
    return broken ? 0 : error;
}

/* The library pings only when called; a broker waits for half a keep-alive longer than agreed. */
static void keepalive_tend(struct session *session) {
    usec_t keepalive = session->limits.keepalive;
    timer_after(&session->timer, keepalive ? MIN(keepalive / 3, LONGEST_TICK) : LONGEST_TICK);
    if (mosquitto_loop_misc(session->client) || mosquitto_socket(session->client) < 0)
        session_end(session, MOSQ_ERR_ERRNO, ETIMEDOUT);
}

static void refusal_note(struct session *session, int reason,
                         const mosquitto_property *properties) {
    AUTO_FREE char *words = NULL;
    mosquitto_property_read_string(properties, MQTT_PROP_REASON_STRING, &words, false);
    session->ending.refusal = reason;
    snprintf(session->ending.words, sizeof session->ending.words, "%s", words ? words : "");
}

static void on_connect(struct mosquitto *client, void *context, int reason, int flags,
                       const mosquitto_property *properties) {
    (void)client, (void)flags;
    struct session *session = context;
    if (reason != 0)
        refusal_note(session, reason, properties);
    if (reason != 0 || session->phase != PHASE_CONNECTING)
        return;
    session->limits = client_read_limits(properties);
    session->limits.retain &= session->retain;
    session->phase = PHASE_UP;
    session->ending.accepted = true;
    session->handlers->accepted();
}

/* The library's own errors come this way too, below the broker's. It drops a reason string. */
static void on_disconnect(struct mosquitto *client, void *context, int reason,
                          const mosquitto_property *properties) {
    (void)client;
    if (reason >= MQTT_RC_UNSPECIFIED)
        refusal_note(context, reason, properties);
}

static void on_message(struct mosquitto *client, void *context,
                       const struct mosquitto_message *message,
                       const mosquitto_property *properties) {
    (void)client;
    struct session *session = context;
    session->packets++;
    client_deliver(message, properties, session->handlers->received);
}

static void on_subscribe(struct mosquitto *client, void *context, int packet_id, int count,
                         const int *reasons) {
    (void)client;
    struct session *session = context;
    session->packets++;
    session->handlers->subscribed(packet_id, count > 0 && reasons[0] < MQTT_RC_UNSPECIFIED);
}

static void on_unsubscribe(struct mosquitto *client, void *context, int packet_id) {
    (void)client, (void)packet_id;
    struct session *session = context;
    session->packets++;
}

static void session_read(struct session *session, bool to_the_end) {
    unsigned first = session->packets;
    for (unsigned count = 1; session->phase != PHASE_ENDED; count++) {
        unsigned before = session->packets;
        errno = 0;
        session_check(session, mosquitto_loop_read(session->client, 1));
        bool more = session->packets != before &&
                    (to_the_end || (count < PACKETS_PER_TURN && !session->paused));
        if (!more && !client_has_decrypted(session->client))
            break;
    }
    if (session->phase == PHASE_UP)
        keepalive_tend(session);
    timer_soon(&session->acknowledge);
    usec_t now = clock_now(), wait = pace_note_read(&session->pace, session->packets - first, now);
    session->batch_at = wait == NEVER ? now : now + wait;
    timer_at(&session->gather, wait == NEVER ? NEVER : session->batch_at);
}

/* Mosquitto leaves Nagle's algorithm on, so a delayed ACK would hold its next packet for 40 ms. */
static void on_acknowledge(void *context) {
    const struct session *session = context;
    setsockopt(session->fd, IPPROTO_TCP, TCP_QUICKACK, &(int){1}, sizeof(int));
}

/* Closing with input unread would reset the connection, and could cost our last packets. */
static void session_discard_input(struct session *session) {
    char bytes[4096];
    ssize_t length = recv(session->fd, bytes, sizeof bytes, MSG_DONTWAIT);
    if (length == 0 || (length < 0 && errno != EAGAIN))
        session_end(session, 0, 0);
}

static int socket_error(int fd) {
    int error = 0;
    getsockopt(fd, SOL_SOCKET, SO_ERROR, &error, &(socklen_t){sizeof error});
    return error;
}

static void on_ready(void *context, uint32_t events) {
    struct session *session = context;
    bool broken = events & (EPOLLERR | EPOLLHUP);
    int cause = broken ? socket_error(session->fd) : 0;
    bool congested = session_is_congested(session);
    /* Only reading moves a TLS handshake on, whichever event it waited for. */
    if (session->phase == PHASE_LEAVING)
        session_discard_input(session);
    else if ((events & EPOLLIN) || broken || session->phase == PHASE_CONNECTING)
        session_read(session, broken);
    if (session->phase != PHASE_ENDED && client_wants_write(session->client))
        session_check(session, mosquitto_loop_write(session->client, 1));
    /* With TLS the library overlooks a refused connection, and has swallowed its errno. */
    if (broken)
        session_end(session, MOSQ_ERR_ERRNO, session->ending.accepted ? ECONNRESET : ECONNREFUSED);
    if (cause) {
        session->ending.error = MOSQ_ERR_ERRNO;
        session->ending.cause = cause;
    }
    session_rewatch(session);
    if (congested && !session_is_congested(session))
        session->handlers->drained();
}

static void on_gathered(void *context) {
    struct session *session = context;
    if (session->phase != PHASE_ENDED)
        on_ready(session, session->paused ? 0 : EPOLLIN);
}

static void on_timer(void *context) {
    struct session *session = context;
    if (session->phase == PHASE_ENDED) {
        struct ending ending = session->ending;
        session->handlers->ended(&ending);
        return;
    }
    if (session->phase == PHASE_UP)
        keepalive_tend(session);
    else
        session_end(session, MOSQ_ERR_ERRNO, ETIMEDOUT);
    session_rewatch(session);
}

static int session_start(struct session *session, const struct dial *dial) {
    session->client = mosquitto_new(dial->client_id, /*clean_session*/ true, session);
    if (!session->client)
        return MOSQ_ERR_INVAL;
    mosquitto_connect_v5_callback_set(session->client, on_connect);
    mosquitto_message_v5_callback_set(session->client, on_message);
    mosquitto_subscribe_callback_set(session->client, on_subscribe);
    mosquitto_unsubscribe_callback_set(session->client, on_unsubscribe);
    mosquitto_disconnect_v5_callback_set(session->client, on_disconnect);
    int error = client_connect(session->client, dial);
    /* 2.0.21 begins the handshake here, and hides a port's instant refusal behind a TLS error. */
    if (error == MOSQ_ERR_TLS) {
        errno = ECONNREFUSED;
        return MOSQ_ERR_ERRNO;
    }
    if (error)
        return error;
    session->fd = fcntl(mosquitto_socket(session->client), F_DUPFD_CLOEXEC, 0);
    session->events = EPOLLIN | EPOLLOUT;
    bool watched = session->fd >= 0 &&
                   watch_start(&session->watch, session->fd, session->events, on_ready, session);
    return watched ? 0 : MOSQ_ERR_ERRNO;
}

struct session *session_open(const struct dial *dial, const struct session_handlers *handlers) {
    struct session *session = must_allocate(sizeof *session);
    *session = (struct session){
        .handlers = handlers, .version5 = dial->version5, .retain = dial->retain, .fd = -1};
    timer_init(&session->timer, on_timer, session);
    timer_init(&session->acknowledge, on_acknowledge, session);
    timer_init(&session->gather, on_gathered, session);
    timer_after(&session->timer, CONNECT_TIMEOUT);
    mosquitto_lib_init();
    session_check(session, session_start(session, dial));
    return session;
}

void session_free(struct session *session) {
    if (!session)
        return;
    timer_stop(&session->timer);
    timer_stop(&session->acknowledge);
    timer_stop(&session->gather);
    watch_stop(&session->watch);
    mosquitto_destroy(session->client);
    mosquitto_lib_cleanup();
    if (session->fd >= 0)
        close(session->fd);
    free(session);
}

void session_leave(struct session *session) {
    if (session->phase != PHASE_UP) {
        session_end(session, 0, 0);
        return;
    }
    session->phase = PHASE_LEAVING;
    session->paused = false;
    timer_after(&session->timer, LEAVE_TIMEOUT);
    session_sent(session, mosquitto_disconnect(session->client));
}

bool session_is_version5(const struct session *session) {
    return session->version5;
}

const struct limits *session_limits(const struct session *session) {
    return &session->limits;
}

bool session_is_congested(const struct session *session) {
    return session->phase != PHASE_UP || mosquitto_want_write(session->client);
}

int session_publish(struct session *session, const struct message *message) {
    timer_stop(&session->acknowledge); /* this packet carries the ACK */
    return session_sent(
        session, client_publish(session->client, message, session->version5, &session->limits));
}

usec_t session_next_batch(const struct session *session) {
    return MAX(session->batch_at, clock_now());
}

void session_hold(struct session *session, bool held) {
    setsockopt(session->fd, IPPROTO_TCP, TCP_CORK, &(int){held}, sizeof(int));
}

int session_subscribe(struct session *session, char *const *filters, size_t count) {
    int packet_id = 0;
    session_sent(session,
                 client_subscribe(session->client, filters, count, session->version5, &packet_id));
    return packet_id;
}

void session_unsubscribe(struct session *session, char *const *filters, size_t count) {
    session_sent(session,
                 mosquitto_unsubscribe_multiple(session->client, NULL, count, filters, NULL));
}

void session_gather(struct session *session, usec_t time) {
    timer_after(&session->gather, time);
    session_rewatch(session);
}

void session_pause(struct session *session, bool paused) {
    session->paused = paused;
    session_rewatch(session);
}
