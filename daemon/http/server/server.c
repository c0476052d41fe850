#include "daemon/http/server/server.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <string.h>

#include "daemon/base/log.h"
#include "daemon/base/loop.h"
#include "daemon/http/server/clients.h"
#include "daemon/http/server/dispatch.h"
#include "daemon/http/server/tls_library.h"

/* While a client pauses in its handshake, libmicrohttpd asks to be run again at once, forever. */
#define TLS_SHORTEST_WAIT (2 * MSEC)
#define TLS_PRIORITIES "NORMAL:-VERS-TLS1.0:-VERS-TLS1.1"

enum {
    CONNECTION_MEMORY = 32 * 1024, /* a request's headers must fit, and its cookies a second time */
    LAST_RUNS = 8,                 /* resuming a connection and sending its answer takes several */
};

static struct {
    struct MHD_Daemon *instance;
    usec_t shortest_wait;
    struct watch watch;
    struct timer timer;
} server;

static void server_run(void *unused) {
    (void)unused;
    timer_stop(&server.timer);
    MHD_run(server.instance);
    /* It may hold work that no descriptor announces, such as a pipelined request. */
    MHD_UNSIGNED_LONG_LONG wait;
    if (MHD_get_timeout(server.instance, &wait) == MHD_YES)
        timer_no_later_than(&server.timer, clock_now() + MAX(wait * MSEC, server.shortest_wait));
}

static void server_on_ready(void *unused, uint32_t events) {
    (void)events;
    server_run(unused);
}

static void server_wake(void *unused) {
    (void)unused;
    timer_soon(&server.timer);
}

/*
 * A %00 would cut the path short, and so name something else. The query's parts come here too, and
 * keep theirs, as in UTF-16: only the first slash tells the path from them.
 */
static size_t path_unescape(void *unused, struct MHD_Connection *connection, char *text) {
    (void)unused, (void)connection;
    size_t length = MHD_http_unescape(text);
    for (char *nul = text; *text == '/' && (nul = memchr(nul, '\0', text + length - nul));)
        *nul = '?';
    return length;
}

struct MHD_Daemon *server_prepare(const struct http_config *config, struct problem *problem) {
    struct MHD_OptionItem tls_options[] = {
        {config->tls_cert ? MHD_OPTION_HTTPS_MEM_CERT : MHD_OPTION_END, 0, config->tls_cert},
        {MHD_OPTION_HTTPS_MEM_KEY, 0, config->tls_key},
        {MHD_OPTION_HTTPS_PRIORITIES, 0, TLS_PRIORITIES},
        {MHD_OPTION_END, 0, NULL},
    };
    unsigned flags = MHD_USE_EPOLL | MHD_USE_NO_LISTEN_SOCKET | MHD_ALLOW_SUSPEND_RESUME |
                     (config->tls_cert ? MHD_USE_TLS : 0);
    if (config->tls_cert && !tls_library_start()) {
        problem_invalid(problem, "cannot serve HTTPS: GnuTLS does not start");
        return NULL;
    }
    // clang-format off
    struct MHD_Daemon *instance = MHD_start_daemon(flags, 0, NULL, NULL, dispatch_step, NULL,
        MHD_OPTION_NOTIFY_COMPLETED, dispatch_finish, NULL,
        MHD_OPTION_NOTIFY_CONNECTION, clients_notify, NULL,
        MHD_OPTION_UNESCAPE_CALLBACK, path_unescape, NULL,
        MHD_OPTION_CONNECTION_LIMIT, 2U * MAX_CONNECTIONS, /* never reached: ours comes first */
        MHD_OPTION_CONNECTION_MEMORY_LIMIT, (size_t)CONNECTION_MEMORY,
        MHD_OPTION_ARRAY, tls_options,
        MHD_OPTION_END);
    // clang-format on
    if (!instance && config->tls_cert)
        problem_invalid(problem, "cannot serve HTTPS: `tls_cert` must be a PEM certificate, and "
                                 "`tls_key` its PEM key, without a passphrase");
    else if (!instance)
        problem_invalid(problem, "cannot start the HTTP server: %s", strerror(errno));
    return instance;
}

void server_discard(struct MHD_Daemon *instance) {
    if (instance)
        MHD_stop_daemon(instance);
}

void server_start(struct MHD_Daemon *instance) {
    server_stop();
    server.instance = instance;
    bool tls = MHD_get_daemon_info(instance, MHD_DAEMON_INFO_FLAGS)->flags & MHD_USE_TLS;
    server.shortest_wait = tls ? TLS_SHORTEST_WAIT : 0;
    timer_init(&server.timer, server_run, NULL);
    clients_init(server_wake);
    int fd = MHD_get_daemon_info(instance, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd;
    if (!watch_start(&server.watch, fd, EPOLLIN, server_on_ready, NULL))
        log_error(NULL, "cannot watch the HTTP connections: %s", strerror(errno));
}

void server_stop(void) {
    if (!server.instance)
        return;
    for (unsigned run = 0; run < LAST_RUNS; run++)
        MHD_run(server.instance);
    /* Stopping with a suspended connection aborts. */
    clients_drop_all();
    MHD_run(server.instance);
    watch_stop(&server.watch);
    MHD_stop_daemon(server.instance);
    timer_stop(&server.timer);
    server.instance = NULL;
}

void server_add_connection(int fd, const struct sockaddr *peer, socklen_t length) {
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    MHD_add_connection(server.instance, fd, peer, length);
    server_run(NULL);
}
