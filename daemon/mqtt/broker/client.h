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
    const char *will_topic;
    const char *address; /* numeric, since the library's own lookup would block */
    bool version5;
};

/* Each `int` is a MOSQ_ERR_... */

int client_connect(struct mosquitto *client, const struct dial *dial);

int client_publish(struct mosquitto *client, const struct message *message, bool version5);

/* `identifier` is 0 for none; `options` are MQTT_SUB_OPT_... */
int client_subscribe(struct mosquitto *client, const char *filter, unsigned identifier, int options,
                     int *packet_id);

void client_deliver(const struct mosquitto_message *received, const mosquitto_property *properties,
                    void (*deliver)(const struct message *message));
