#include "daemon/mqtt/broker/client.h"

#include <openssl/ssl.h>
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
    int error =
        mosquitto_will_set(client, dial->will_topic, strlen(OFFLINE), OFFLINE, QOS, dial->retain);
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

bool client_wants_write(struct mosquitto *client) {
    if (mosquitto_socket(client) < 0)
        return false;
    /* During the handshake the library always wants to, for the CONNECT that waits. */
    const SSL *ssl = mosquitto_ssl_get(client);
    if (ssl && !SSL_is_init_finished(ssl))
        return SSL_want_write(ssl);
    return mosquitto_want_write(client);
}

bool client_has_decrypted(struct mosquitto *client) {
    const SSL *ssl = mosquitto_ssl_get(client);
    return ssl && SSL_pending(ssl) > 0;
}

static bool feature_is_available(const mosquitto_property *properties, int feature) {
    uint8_t available = true;
    mosquitto_property_read_byte(properties, feature, &available, false);
    return available;
}

struct limits client_read_limits(const mosquitto_property *properties) {
    uint32_t packet_size = UINT32_MAX;
    uint16_t keepalive = KEEPALIVE_SECONDS;
    mosquitto_property_read_int32(properties, MQTT_PROP_MAXIMUM_PACKET_SIZE, &packet_size, false);
    mosquitto_property_read_int16(properties, MQTT_PROP_SERVER_KEEP_ALIVE, &keepalive, false);
    return (struct limits){
        .retain = feature_is_available(properties, MQTT_PROP_RETAIN_AVAILABLE),
        .wildcards = feature_is_available(properties, MQTT_PROP_WILDCARD_SUB_AVAILABLE),
        .sharing = feature_is_available(properties, MQTT_PROP_SHARED_SUB_AVAILABLE),
        .packet_size = packet_size,
        .keepalive = keepalive * SECOND,
    };
}

/* With the length that goes before it. */
static size_t prefixed_size(size_t length) {
    size_t size = length + 1;
    while (length >>= 7)
        size++;
    return size;
}

/* In MQTT 5. The library's own count leaves the first byte out. */
static size_t packet_size(const struct message *message) {
    size_t properties = message->correlation ? 3 + message->correlation_length : 0;
    return 1 +
           prefixed_size(2 + strlen(message->topic) + prefixed_size(properties) + message->length);
}

int client_publish(struct mosquitto *client, const struct message *message, bool version5,
                   const struct limits *limits) {
    if (packet_size(message) > limits->packet_size)
        return MOSQ_ERR_OVERSIZE_PACKET;
    AUTO_PROPERTIES *properties = NULL;
    if (version5 && message->correlation)
        mosquitto_property_add_binary(&properties, MQTT_PROP_CORRELATION_DATA, message->correlation,
                                      message->correlation_length);
    return mosquitto_publish_v5(client, NULL, message->topic, message->length, message->payload,
                                QOS, message->retain && limits->retain, properties);
}

int client_subscribe(struct mosquitto *client, char *const *filters, size_t count, bool version5,
                     int *packet_id) {
    return mosquitto_subscribe_multiple(client, packet_id, count, filters, QOS,
                                        version5 ? MQTT_SUB_OPT_RETAIN_AS_PUBLISHED : 0, NULL);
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
    });
}
