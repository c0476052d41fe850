#include "daemon/http/server/listener.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/base/loop.h"

#define ACCEPT_PAUSE (250 * MSEC)

struct address {
    struct sockaddr_storage storage;
    socklen_t length;
};

static struct {
    int fd;
    struct address address;
    accepted_fn *accepted;
    struct watch watch;
    struct timer pause;
    struct log_memory faults;
} listener = {.fd = -1};

static bool address_parse(struct address *address, const struct http_config *config) {
    char port[sizeof "65535"];
    snprintf(port, sizeof port, "%u", config->port);
    struct addrinfo hints = {.ai_flags = AI_NUMERICHOST | AI_NUMERICSERV,
                             .ai_socktype = SOCK_STREAM};
    struct addrinfo *found;
    if (getaddrinfo(config->host, port, &hints, &found) != 0) {
        errno = EADDRNOTAVAIL;
        return false;
    }
    memcpy(&address->storage, found->ai_addr, found->ai_addrlen);
    address->length = found->ai_addrlen;
    freeaddrinfo(found);
    return true;
}

static bool address_equal(const struct address *a, const struct address *b) {
    return a->length == b->length && memcmp(&a->storage, &b->storage, a->length) == 0;
}

static void listener_resume(void *unused) {
    (void)unused;
    watch_change(&listener.watch, EPOLLIN);
}

static void listener_accept(void *unused, uint32_t events) {
    (void)unused, (void)events;
    struct address peer = {.length = sizeof peer.storage};
    struct sockaddr *name = (struct sockaddr *)&peer.storage;
    int fd = accept4(listener.fd, name, &peer.length, SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (fd >= 0) {
        listener.accepted(fd, name, peer.length);
    } else if (errno == EMFILE || errno == ENFILE || errno == ENOBUFS || errno == ENOMEM) {
        /* The connection stays in the queue, and would wake the loop without end. */
        log_once(&listener.faults, LOG_WARNING, NULL, "cannot accept an HTTP connection: %s",
                 strerror(errno));
        watch_change(&listener.watch, 0);
        timer_after(&listener.pause, ACCEPT_PAUSE);
    }
}

/* False with errno. */
static bool listener_bind(const struct address *address) {
    int family = address->storage.ss_family;
    int fd = socket(family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd < 0)
        return false;
    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    if (family == AF_INET6)
        setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, &(int){0}, sizeof(int));
    if (bind(fd, (const struct sockaddr *)&address->storage, address->length) < 0 ||
        listen(fd, SOMAXCONN) < 0) {
        int error = errno;
        close(fd);
        errno = error;
        return false;
    }
    listener_close();
    listener.fd = fd;
    listener.address = *address;
    timer_init(&listener.pause, listener_resume, NULL);
    return watch_start(&listener.watch, fd, EPOLLIN, listener_accept, NULL);
}

/* False with errno. */
static bool listener_move(const struct address *address) {
    bool open = listener.fd >= 0;
    if ((open && address_equal(address, &listener.address)) || listener_bind(address))
        return true;
    if (!open || errno != EADDRINUSE)
        return false;

    /* Our own socket may be in the way, as from 127.0.0.1:8470 to 0.0.0.0:8470. */
    struct address earlier = listener.address;
    listener_close();
    if (listener_bind(address))
        return true;
    int error = errno;
    if (!listener_bind(&earlier))
        log_error(NULL, "cannot listen for HTTP at the earlier address: %s", strerror(errno));
    errno = error;
    return false;
}

static const char *listen_advice(int error) {
    switch (error) {
    case EADDRINUSE:
        return "; stop the other program, or change `listen` in [http]";
    case EADDRNOTAVAIL:
        return "; `listen` in [http] must be an address of this machine";
    case EACCES:
        return "; a port below 1024 needs CAP_NET_BIND_SERVICE";
    default:
        return "";
    }
}

bool listener_open(const struct http_config *config, accepted_fn *accepted,
                   struct problem *problem) {
    struct address address = {0};
    listener.accepted = accepted;
    if (address_parse(&address, config) && listener_move(&address))
        return true;
    return problem_invalid(problem, "cannot listen for HTTP on %s port %u: %s%s", config->host,
                           config->port, strerror(errno), listen_advice(errno));
}

void listener_close(void) {
    if (listener.fd < 0)
        return;
    timer_stop(&listener.pause);
    watch_stop(&listener.watch);
    close(listener.fd);
    listener.fd = -1;
}
