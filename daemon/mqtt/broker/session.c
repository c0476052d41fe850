#include "daemon/mqtt/broker/session.h"

#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <openssl/ssl.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "daemon/base/loop.h"
#include "daemon/mqtt/broker/pace.h"

#define CONNECT_TIMEOUT (5 * SECOND)
#define LEAVE_TIMEOUT SECOND
/* The library pings only when called; a broker waits for half a keep-alive longer than agreed. */
#define KEEPALIVE_TICK (10 * SECOND)

enum { PACKETS_PER_TURN = 32 };

enum phase { PHASE_CONNECTING, PHASE_UP, PHASE_LEAVING, PHASE_ENDED };

struct session {
    const struct session_handlers *handlers;
    struct mosquitto *client;
    enum phase phase;
    bool version5, identifiers, paused;
    unsigned packets; /* counts those that came in */

    int fd; /* our own duplicate: the library closes its descriptor before it tells us */
    struct watch watch;
    uint32_t events;

    struct timer timer; /* its meaning goes with the phase */
    struct timer acknowledge;
    struct pace pace;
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

static bool session_wants_write(const struct session *session) {
    if (mosquitto_socket(session->client) < 0)
        return false;
    /* During the handshake the library always wants to, for the CONNECT that waits. */
    const SSL *ssl = mosquitto_ssl_get(session->client);
    if (ssl && !SSL_is_init_finished(ssl))
        return SSL_want_write(ssl);
    return mosquitto_want_write(session->client);
}

static void session_rewatch(struct session *session) {
    if (session->phase == PHASE_ENDED)
        return;
    uint32_t events = session->paused || timer_is_running(&session->gather) ? 0 : EPOLLIN;
    if (session_wants_write(session))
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

/* Returns the error if it is about the packet, and has left the connection as it was. */
static int session_sent(struct session *session, int error) {
    bool broken = error == MOSQ_ERR_ERRNO || error == MOSQ_ERR_CONN_LOST ||
                  error == MOSQ_ERR_NO_CONN || error == MOSQ_ERR_TLS;
    session_check(session, broken ? error : 0);
    session_rewatch(session);
    return broken ? 0 : error;
}

static void on_connect(struct mosquitto *client, void *context, int reason, int flags,
                       const mosquitto_property *properties) {
    (void)client, (void)flags;
    struct session *session = context;
    session->ending.refusal = reason;
    if (reason != 0 || session->phase != PHASE_CONNECTING)
        return;
    uint8_t available = session->version5;
    mosquitto_property_read_byte(properties, MQTT_PROP_SUBSCRIPTION_ID_AVAILABLE, &available,
                                 false);
    session->identifiers = available;
    session->phase = PHASE_UP;
    session->ending.accepted = true;
    timer_after(&session->timer, KEEPALIVE_TICK);
    session->handlers->accepted();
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

/* What OpenSSL has already taken from the socket wakes nobody. */
static bool session_has_decrypted(const struct session *session) {
    const SSL *ssl = mosquitto_ssl_get(session->client);
    return ssl && SSL_pending(ssl) > 0;
}

static void session_read(struct session *session) {
    unsigned first = session->packets;
    for (unsigned count = 1; session->phase != PHASE_ENDED; count++) {
        unsigned before = session->packets;
        errno = 0;
        session_check(session, mosquitto_loop_read(session->client, 1));
        bool more = session->packets != before && count < PACKETS_PER_TURN && !session->paused;
        if (!more && !session_has_decrypted(session))
            break;
    }
    timer_soon(&session->acknowledge);
    timer_after(&session->gather,
                pace_note_read(&session->pace, session->packets - first, clock_now()));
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
    else if ((events & EPOLLIN) || session->phase == PHASE_CONNECTING)
        session_read(session);
    if (session->phase != PHASE_ENDED && session_wants_write(session))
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
    timer_after(&session->timer, KEEPALIVE_TICK);
    if (session->phase != PHASE_UP || mosquitto_loop_misc(session->client) ||
        mosquitto_socket(session->client) < 0)
        session_end(session, MOSQ_ERR_ERRNO, ETIMEDOUT);
    session_rewatch(session);
}

static int session_start(struct session *session, const struct dial *dial) {
    session->client = mosquitto_new(dial->config->client_id, /*clean_session*/ true, session);
    if (!session->client)
        return MOSQ_ERR_INVAL;
    mosquitto_connect_v5_callback_set(session->client, on_connect);
    mosquitto_message_v5_callback_set(session->client, on_message);
    mosquitto_subscribe_callback_set(session->client, on_subscribe);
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
    *session = (struct session){.handlers = handlers, .version5 = dial->version5, .fd = -1};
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

bool session_has_identifiers(const struct session *session) {
    return session->identifiers;
}

bool session_is_congested(const struct session *session) {
    return session->phase != PHASE_UP || mosquitto_want_write(session->client);
}

const char *session_publish(struct session *session, const struct message *message) {
    timer_stop(&session->acknowledge); /* this packet carries the ACK */
    int error = session_sent(session, client_publish(session->client, message, session->version5));
    return error ? mosquitto_strerror(error) : NULL;
}

void session_hold(struct session *session, bool held) {
    setsockopt(session->fd, IPPROTO_TCP, TCP_CORK, &(int){held}, sizeof(int));
}

int session_subscribe(struct session *session, const char *filter, unsigned purposes, int options) {
    int packet_id = 0;
    int error = client_subscribe(session->client, filter, session->identifiers ? purposes : 0,
                                 session->identifiers ? options : 0, &packet_id);
    return session_sent(session, error) ? 0 : packet_id;
}

void session_unsubscribe(struct session *session, const char *filter) {
    session_sent(session, mosquitto_unsubscribe(session->client, NULL, filter));
}

void session_pause(struct session *session, bool paused) {
    session->paused = paused;
    session_rewatch(session);
}
