#include "daemon/http/server/clients.h"

#include <stdlib.h>
#include <sys/socket.h>

#include "daemon/base/list.h"

enum standing { AWAITED, SURPLUS, SUSPENDED, DROPPED, STANDINGS };

struct client {
    struct MHD_Connection *connection;
    enum standing standing;
    usec_t since;
    struct list_node node;
};

static struct list clients[STANDINGS]; /* each in the order of `since` */
static struct timer expiry;
static callback_fn *wake_server;

static struct client *clients_oldest(enum standing standing) {
    return list_item(clients[standing].first);
}

static void client_join(struct client *client, enum standing standing) {
    client->standing = standing;
    client->since = clock_now();
    list_append(&clients[standing], &client->node, client);
    if (standing == AWAITED || standing == SURPLUS)
        timer_no_later_than(&expiry, client->since + CLIENT_TIMEOUT);
}

static void client_move(struct client *client, enum standing standing) {
    list_remove(&clients[client->standing], &client->node);
    client_join(client, standing);
}

/* libmicrohttpd's own time-out would start again with every byte, however slowly they come. */
static void clients_expire(void *unused) {
    (void)unused;
    for (enum standing standing = AWAITED; standing <= SURPLUS; standing++) {
        struct client *client;
        while ((client = clients_oldest(standing)) && client->since + CLIENT_TIMEOUT <= clock_now())
            client_drop(client);
        if (client)
            timer_no_later_than(&expiry, client->since + CLIENT_TIMEOUT);
    }
}

void clients_init(callback_fn *wake) {
    wake_server = wake;
    timer_init(&expiry, clients_expire, NULL);
}

static bool clients_make_room(void) {
    if (clients_count() < MAX_CONNECTIONS)
        return true;
    struct client *oldest = clients_oldest(AWAITED);
    if (!oldest || clock_now() - oldest->since < CLIENT_GRACE)
        return false;
    client_drop(oldest);
    return true;
}

static struct client *client_new(struct MHD_Connection *connection) {
    struct client *client = must_allocate(sizeof *client);
    client->connection = connection;
    client_join(client, clients_make_room() ? AWAITED : SURPLUS);
    if (clients[SURPLUS].count > MAX_SURPLUS)
        client_drop(clients_oldest(SURPLUS));
    return client;
}

static void client_free(struct client *client) {
    list_remove(&clients[client->standing], &client->node);
    free(client);
    if (clients[AWAITED].count + clients[SURPLUS].count == 0)
        timer_stop(&expiry);
}

void clients_notify(void *unused, struct MHD_Connection *connection, void **context,
                    enum MHD_ConnectionNotificationCode code) {
    (void)unused;
    if (code == MHD_CONNECTION_NOTIFY_STARTED)
        *context = client_new(connection);
    else
        client_free(*context);
}

void clients_drop_all(void) {
    for (enum standing standing = AWAITED; standing < DROPPED; standing++)
        while (clients[standing].first)
            client_drop(clients_oldest(standing));
}

size_t clients_count(void) {
    return clients[AWAITED].count + clients[SUSPENDED].count;
}

struct client *client_of(struct MHD_Connection *connection) {
    return MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
}

int client_socket(const struct client *client) {
    return MHD_get_connection_info(client->connection, MHD_CONNECTION_INFO_CONNECTION_FD)
        ->connect_fd;
}

bool client_admit(struct client *client) {
    if (client->standing == SURPLUS && clients_make_room())
        client_move(client, AWAITED);
    return client->standing == AWAITED;
}

void client_renew(struct client *client) {
    if (client->standing == AWAITED)
        client_move(client, AWAITED);
}

bool client_suspend(struct client *client) {
    if (client->standing == AWAITED) {
        client_move(client, SUSPENDED);
        MHD_suspend_connection(client->connection);
    }
    return client->standing == SUSPENDED;
}

void client_resume(struct client *client) {
    if (client->standing != SUSPENDED)
        return;
    client_move(client, AWAITED);
    MHD_resume_connection(client->connection);
    wake_server(NULL);
}

void client_drop(struct client *client) {
    client_resume(client);
    client_move(client, DROPPED);
    shutdown(client_socket(client), SHUT_RDWR);
}
