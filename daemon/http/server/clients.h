/*
 * Connections: how many there may be, and how long they may keep the server waiting.
 *
 * A client is either suspended, because it waits for the daemon, or the daemon waits for it. Only
 * the second kind times out, or has to make room for a newcomer.
 */
#pragma once

#include <microhttpd.h>

#include "daemon/base/timer.h"

enum {
    MAX_CONNECTIONS = 512,
    MAX_SURPLUS = 32, /* further ones, kept just long enough to be told so */
};

/* For each step: a request's headers, its body, and taking the answer or the next events. */
#define CLIENT_TIMEOUT (30 * SECOND)
/* The same, when a newcomer needs its place. */
#define CLIENT_GRACE SECOND

struct client;

/* `wake` is called when libmicrohttpd has work that no descriptor will announce. */
void clients_init(callback_fn *wake);
/* For MHD_OPTION_NOTIFY_CONNECTION. */
void clients_notify(void *unused, struct MHD_Connection *connection, void **context,
                    enum MHD_ConnectionNotificationCode code);
void clients_drop_all(void);
/* Those within the limit. */
size_t clients_count(void);

struct client *client_of(struct MHD_Connection *connection);
int client_socket(const struct client *client);

/* Whether it has, or can now be given, one of the MAX_CONNECTIONS places. */
bool client_admit(struct client *client);
/* It has finished a step, and its time starts again. */
void client_renew(struct client *client);

/* Only from a callback of its connection. False if it has been dropped. */
bool client_suspend(struct client *client);
/* Also when it is not suspended. */
void client_resume(struct client *client);

/* Cuts the connection. The client is freed later, when libmicrohttpd has noticed. */
void client_drop(struct client *client);
