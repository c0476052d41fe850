/* libmosquitto's client object: setting it up, and its messages to and from ours. */
#pragma once

#include <mosquitto.h>
#include <mqtt_protocol.h>

#include "daemon/mqtt/broker/message.h"
#include "daemon/mqtt/broker/tls.h"

/* An MQTT 5 broker withholds larger packets. Smaller ones get `too_large` where that is due. */
enum { MAX_PACKET = 1024 * 1024 };

/* What one attempt to connect is made with. */
struct dial {
    const struct mqtt_config *config;
    struct tls *tls; /* or NULL */
    const char *client_id;
    const char *will_topic;
    const char *address; /* numeric, since the library's own lookup would block */
    bool version5;
    bool retain; /* false for a broker that retains nothing, not even a will */
};

/* What the broker has announced. Its limits on QoS and on aliases cannot be reached from here. */
struct limits {
    bool retain, wildcards, sharing;
    size_t packet_size;
    usec_t keepalive; /* 0 for none */
};

struct limits client_read_limits(const mosquitto_property *properties);

bool client_wants_write(struct mosquitto *client);
/* What OpenSSL has already taken from the socket wakes nobody. */
bool client_has_decrypted(struct mosquitto *client);

/* Each `int` is a MOSQ_ERR_... */

int client_connect(struct mosquitto *client, const struct dial *dial);

int client_publish(struct mosquitto *client, const struct message *message, bool version5,
                   const struct limits *limits);

int client_subscribe(struct mosquitto *client, char *const *filters, size_t count, bool version5,
                     int *packet_id);

void client_deliver(const struct mosquitto_message *received, const mosquitto_property *properties,
                    void (*deliver)(const struct message *message));
