/* A raw serial server on 127.0.0.1, whatever host the port names. A new client replaces the old. */
#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <string.h>
#include <unistd.h>

#include "tests/emulator/emulated_port.h"

enum { CHUNK = 4096, BACKLOG = 4 };

struct server {
    int listener, client; /* -1 for none */
    struct watch listener_watch, client_watch;
};

static void server_drop_client(struct server *server) {
    watch_stop(&server->client_watch);
    if (server->client >= 0)
        close(server->client);
    server->client = -1;
}

static void server_on_input(void *context, uint32_t events) {
    (void)events;
    struct emulated_port *port = context;
    struct server *server = port->state;
    uint8_t bytes[CHUNK];
    ssize_t length = recv(server->client, bytes, sizeof(bytes), 0);
    if (length > 0)
        emulated_port_receive(port, bytes, length);
    else if (length == 0 || errno != EAGAIN)
        server_drop_client(server);
}

static void server_on_client(void *context, uint32_t events) {
    (void)events;
    struct emulated_port *port = context;
    struct server *server = port->state;
    int client = accept4(server->listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (client < 0)
        return;
    server_drop_client(server);
    server->client = client;
    setsockopt(client, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    if (!watch_start(&server->client_watch, client, EPOLLIN, server_on_input, port))
        server_drop_client(server);
}

static void server_deliver(struct emulated_port *port) {
    const struct server *server = port->state;
    uint8_t bytes[CHUNK];
    for (size_t length; (length = cable_read(port->cable, bytes, sizeof(bytes))) > 0;)
        if (server->client >= 0)
            send(server->client, bytes, length, MSG_NOSIGNAL);
}

static bool server_plug(struct emulated_port *port, struct problem *problem) {
    struct server *server = port->state;
    struct sockaddr_in address = {.sin_family = AF_INET,
                                  .sin_port = htons(port->config->tcp_port),
                                  .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    server->client = -1;
    server->listener = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (server->listener < 0 ||
        setsockopt(server->listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) < 0 ||
        bind(server->listener, (struct sockaddr *)&address, sizeof(address)) < 0 ||
        listen(server->listener, BACKLOG) < 0 ||
        !watch_start(&server->listener_watch, server->listener, EPOLLIN, server_on_client, port))
        return problem_invalid(problem, "cannot listen: %s", strerror(errno));
    return true;
}

static void server_unplug(struct emulated_port *port) {
    struct server *server = port->state;
    watch_stop(&server->listener_watch);
    close(server->listener);
    server_drop_client(server);
}

const struct endpoint tcp_endpoint = {
    .state_size = sizeof(struct server),
    .plug = server_plug,
    .unplug = server_unplug,
    .deliver = server_deliver,
};
