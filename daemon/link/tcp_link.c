/* A serial port that a server such as ser2net offers as a raw TCP stream. */
#include "daemon/link/stream.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "daemon/base/resolver.h"

/* Allows for Wi-Fi, and for a server that gathers bytes before it sends them. */
#define LATENCY (500 * MSEC)
#define JITTER (20 * MSEC)

#define LOOKUP_TIMEOUT (15 * SECOND)
/* For each address. The kernel's later retries are too far apart to find a server that is back. */
#define CONNECT_TIMEOUT (2 * SECOND)

struct tcp_link {
    struct stream stream;
    int socket; /* or -1 */

    /* While opening. */
    struct lookup *lookup;
    struct addresses addresses;
    size_t tried;
    struct watch connecting;
    struct timer timeout;
};

/* A server that has lost power is noticed within 10 s, whether or not we are sending. */
static void socket_tune(int socket) {
    static const struct {
        int level, name, value;
    } options[] = {
        {IPPROTO_TCP, TCP_NODELAY, 1},          {SOL_SOCKET, SO_KEEPALIVE, 1},
        {IPPROTO_TCP, TCP_KEEPIDLE, 5},         {IPPROTO_TCP, TCP_KEEPINTVL, 1},
        {IPPROTO_TCP, TCP_USER_TIMEOUT, 10000},
    };
    for (size_t i = 0; i < COUNT_OF(options); i++)
        setsockopt(socket, options[i].level, options[i].name, &options[i].value, sizeof(int));
}

static void tcp_drop_socket(struct tcp_link *tcp) {
    timer_stop(&tcp->timeout);
    watch_stop(&tcp->connecting);
    stream_stop(&tcp->stream);
    if (tcp->socket < 0)
        return;
    /* With a reset, so that unsent bytes do not reach the device long after we gave up. */
    setsockopt(tcp->socket, SOL_SOCKET, SO_LINGER, &(struct linger){.l_onoff = 1},
               sizeof(struct linger));
    close(tcp->socket);
    tcp->socket = -1;
}

static void tcp_try_next(struct tcp_link *tcp, int error);

static void tcp_on_connected(void *context, uint32_t events) {
    (void)events;
    struct tcp_link *tcp = context;
    int error = 0;
    getsockopt(tcp->socket, SOL_SOCKET, SO_ERROR, &error, &(socklen_t){sizeof(error)});
    if (error != 0) {
        tcp_try_next(tcp, error);
        return;
    }
    timer_stop(&tcp->timeout);
    watch_stop(&tcp->connecting);
    stream_start(&tcp->stream, tcp->socket);
}

/* Returns an errno, or 0 if the connection is on its way. */
static int tcp_connect(struct tcp_link *tcp, const char *numeric_host) {
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICHOST}, *address;
    char service[sizeof("65535")];
    snprintf(service, sizeof(service), "%u", tcp->stream.link.config->tcp_port);
    if (getaddrinfo(numeric_host, service, &hints, &address) != 0)
        return EADDRNOTAVAIL;

    tcp->socket = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (tcp->socket >= 0)
        socket_tune(tcp->socket);
    bool started = tcp->socket >= 0 &&
                   (connect(tcp->socket, address->ai_addr, address->ai_addrlen) == 0 ||
                    errno == EINPROGRESS) &&
                   watch_start(&tcp->connecting, tcp->socket, EPOLLOUT, tcp_on_connected, tcp);
    int error = started ? 0 : errno;
    freeaddrinfo(address);
    return error;
}

/* `error` is why the last address failed. */
static void tcp_try_next(struct tcp_link *tcp, int error) {
    while (tcp->tried < tcp->addresses.count) {
        tcp_drop_socket(tcp);
        error = tcp_connect(tcp, tcp->addresses.numeric[tcp->tried++]);
        if (error == 0) {
            timer_after(&tcp->timeout, CONNECT_TIMEOUT);
            return;
        }
    }
    stream_fail(&tcp->stream, "%s: cannot connect: %s; is the serial server running there?",
                tcp->stream.link.config->port, strerror(error));
}

static void tcp_fail_lookup(struct tcp_link *tcp, const char *why) {
    const struct display_config *config = tcp->stream.link.config;
    stream_fail(&tcp->stream, "%s: cannot look up %s: %s", config->port, config->tcp_host, why);
}

static void tcp_on_resolved(void *context, const struct addresses *addresses) {
    struct tcp_link *tcp = context;
    tcp->lookup = NULL;
    tcp->addresses = *addresses;
    tcp->tried = 0;
    if (addresses->count > 0)
        tcp_try_next(tcp, 0);
    else
        tcp_fail_lookup(tcp, addresses->error);
}

static void tcp_on_timeout(void *context) {
    struct tcp_link *tcp = context;
    if (tcp->lookup)
        tcp_fail_lookup(tcp, "no name server answers");
    else
        tcp_try_next(tcp, ETIMEDOUT);
}

static void tcp_open(struct link *link) {
    struct tcp_link *tcp = (struct tcp_link *)link;
    tcp->lookup = lookup_start(link->config->tcp_host, tcp_on_resolved, tcp);
    timer_after(&tcp->timeout, LOOKUP_TIMEOUT);
}

static void tcp_close(struct link *link) {
    struct tcp_link *tcp = (struct tcp_link *)link;
    lookup_cancel(tcp->lookup);
    tcp->lookup = NULL;
    tcp_drop_socket(tcp);
}

static const struct link_ops tcp_ops = {
    .open = tcp_open,
    .close = tcp_close,
    .send = stream_send,
    .collect = stream_collect,
};

struct link *tcp_link_new(void) {
    struct tcp_link *tcp = must_allocate(sizeof(*tcp));
    tcp->stream.link = (struct link){.ops = &tcp_ops, .latency = LATENCY, .jitter = JITTER};
    tcp->stream.is_socket = true;
    tcp->stream.hang_up = "the server closed the connection; does another client use its port?";
    tcp->socket = -1;
    timer_init(&tcp->timeout, tcp_on_timeout, tcp);
    return &tcp->stream.link;
}
