#include "daemon/mqtt/broker/client.h"

#include <string.h>

/*
 * The session is clean, so a higher QoS would redeliver nothing. It would only put a burst behind
 * the broker's window of unacknowledged messages, where Mosquitto drops all but the first 1,000.
 */
enum { QOS = 0 };

enum { KEEPALIVE_SECONDS = 30 };

#define AUTO_PROPERTIES CLEANUP(mosquitto_property_free_all) mosquitto_property

static void version5_choose(struct mosquitto *client) {
    AUTO_PROPERTIES *properties = NULL;
    mosquitto_int_option(client, MOSQ_OPT_PROTOCOL_VERSION, MQTT_PROTOCOL_V5);
    mosquitto_property_add_int32(&properties, MQTT_PROP_MAXIMUM_PACKET_SIZE, MAX_PACKET);
    /* No asynchronous connect takes properties. This call keeps them, then fails for its host. */
    mosquitto_connect_bind_v5(client, NULL, 0, KEEPALIVE_SECONDS, NULL, properties);
}

int client_connect(struct mosquitto *client, const struct dial *dial) {
    const struct mqtt_config *config = dial->config;
    mosquitto_int_option(client, MOSQ_OPT_TCP_NODELAY, 1);
    if (dial->version5)
        version5_choose(client);
    int error = mosquitto_will_set(client, dial->will_topic, strlen(OFFLINE), OFFLINE, QOS,
                                   /*retain*/ true);
    if (!error && config->username)
        error = mosquitto_username_pw_set(client, config->username, config->password);
    if (!error && dial->tls)
        error = mosquitto_void_option(client, MOSQ_OPT_SSL_CTX, tls_begin(dial->tls));
    if (!error && dial->tls)
        error = mosquitto_int_option(client, MOSQ_OPT_SSL_CTX_WITH_DEFAULTS, 0);
    if (error)
        return error;
    return mosquitto_connect_async(client, dial->address, config->port, KEEPALIVE_SECONDS);
}

int client_publish(struct mosquitto *client, const struct message *message, bool version5) {
    AUTO_PROPERTIES *properties = NULL;
    if (version5 && message->correlation)
        mosquitto_property_add_binary(&properties, MQTT_PROP_CORRELATION_DATA, message->correlation,
                                      message->correlation_length);
    return mosquitto_publish_v5(client, NULL, message->topic, message->length, message->payload,
                                QOS, message->retain, properties);
}

int client_subscribe(struct mosquitto *client, const char *filter, unsigned identifier, int options,
                     int *packet_id) {
    AUTO_PROPERTIES *properties = NULL;
    if (identifier)
        mosquitto_property_add_varint(&properties, MQTT_PROP_SUBSCRIPTION_IDENTIFIER, identifier);
    return mosquitto_subscribe_v5(client, packet_id, filter, QOS, options, properties);
}

/* A broker may send one copy for several subscriptions, with all their identifiers. */
static unsigned purposes_read(const mosquitto_property *properties) {
    unsigned purposes = 0;
    uint32_t identifier = 0;
    while ((properties = mosquitto_property_read_varint(
                properties, MQTT_PROP_SUBSCRIPTION_IDENTIFIER, &identifier, purposes != 0)) &&
           identifier != 0)
        purposes |= identifier;
    return purposes ? purposes : PURPOSE_ANY;
}

void client_deliver(const struct mosquitto_message *received, const mosquitto_property *properties,
                    void (*deliver)(const struct message *message)) {
    AUTO_FREE char *response_topic = NULL;
    AUTO_FREE void *correlation = NULL;
    uint16_t correlation_length = 0;
    mosquitto_property_read_string(properties, MQTT_PROP_RESPONSE_TOPIC, &response_topic, false);
    mosquitto_property_read_binary(properties, MQTT_PROP_CORRELATION_DATA, &correlation,
                                   &correlation_length, false);
    deliver(&(struct message){
        .topic = received->topic,
        .payload = received->payload ? received->payload : "",
        .length = received->payloadlen,
        .retain = received->retain,
        .correlation = correlation_length ? correlation : NULL,
        .correlation_length = correlation_length,
        .response_topic = response_topic,
        .purposes = purposes_read(properties),
    });
}
