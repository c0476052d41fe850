#include "daemon/mqtt/broker/diagnosis.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

static bool ending_is_hang_up(const struct ending *ending) {
    /* The library reports an end of file in the middle of a packet as errno 0. */
    if (ending->error == MOSQ_ERR_ERRNO)
        return ending->cause == 0 || ending->cause == ECONNRESET || ending->cause == EPIPE ||
               ending->cause == EPROTO;
    return ending->error == MOSQ_ERR_CONN_LOST || ending->error == MOSQ_ERR_TLS;
}

static bool ending_is_garbled(const struct ending *ending) {
    return ending->error == MOSQ_ERR_PROTOCOL || ending->error == MOSQ_ERR_MALFORMED_PACKET;
}

bool ending_reached_broker(const struct ending *ending) {
    return ending->refusal || ending_is_hang_up(ending) || ending_is_garbled(ending);
}

bool ending_suggests_older_version(const struct ending *ending) {
    if (ending->refusal)
        return ending->refusal == MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION ||
               ending->refusal == CONNACK_REFUSED_PROTOCOL_VERSION;
    return ending_reached_broker(ending);
}

bool ending_refuses_retain(const struct ending *ending) {
    return ending->refusal == MQTT_RC_RETAIN_NOT_SUPPORTED;
}

bool ending_is_silent(const struct ending *ending) {
    return !ending->refusal && ending_is_hang_up(ending);
}

bool ending_suggests_eviction(const struct ending *ending) {
    return ending->refusal == MQTT_RC_SESSION_TAKEN_OVER || ending_is_silent(ending);
}

bool ending_is_denial(const struct ending *ending) {
    switch (ending->refusal) {
    case CONNACK_REFUSED_IDENTIFIER_REJECTED:
    case CONNACK_REFUSED_BAD_USERNAME_PASSWORD:
    case CONNACK_REFUSED_NOT_AUTHORIZED:
    case MQTT_RC_CLIENTID_NOT_VALID:
    case MQTT_RC_BAD_USERNAME_OR_PASSWORD:
    case MQTT_RC_NOT_AUTHORIZED:
        return true;
    default:
        return false;
    }
}

static const char *dismissal_advice(int reason) {
    switch (reason) {
    case MQTT_RC_NOT_AUTHORIZED:
        return "its ACL must let this user read and write the daemon's topics";
    case MQTT_RC_QUOTA_EXCEEDED:
    case MQTT_RC_MESSAGE_RATE_TOO_HIGH:
    case MQTT_RC_CONNECTION_RATE_EXCEEDED:
    case MQTT_RC_PACKET_TOO_LARGE:
        return "raise that limit in the broker";
    default:
        return "connecting again";
    }
}

static const char *refusal_advice(int reason) {
    switch (reason) {
    case CONNACK_REFUSED_BAD_USERNAME_PASSWORD:
    case CONNACK_REFUSED_NOT_AUTHORIZED:
    case MQTT_RC_BAD_USERNAME_OR_PASSWORD:
    case MQTT_RC_NOT_AUTHORIZED:
        return "check username and password in [mqtt]";
    case CONNACK_REFUSED_IDENTIFIER_REJECTED:
    case MQTT_RC_CLIENTID_NOT_VALID:
        return "set another client_id in [mqtt]";
    case CONNACK_REFUSED_PROTOCOL_VERSION:
    case MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION:
        return "check version in [mqtt]";
    default:
        return "see the broker's log";
    }
}

static const char *ending_cause(const struct ending *ending) {
    if (ending->refusal >= MQTT_RC_UNSPECIFIED)
        return mosquitto_reason_string(ending->refusal);
    if (ending->refusal)
        return mosquitto_connack_string(ending->refusal);
    if (ending_is_hang_up(ending))
        return "it closed the connection";
    if (ending_is_garbled(ending))
        return "its answer is not MQTT";
    if (ending->error == MOSQ_ERR_ERRNO)
        return ending->cause == ETIMEDOUT ? "it does not answer" : strerror(ending->cause);
    return mosquitto_strerror(ending->error);
}

static const char *ending_advice(const struct ending *ending, bool tls) {
    if (ending->accepted)
        return dismissal_advice(ending->refusal);
    if (ending->refusal)
        return refusal_advice(ending->refusal);
    if (ending_reached_broker(ending))
        return tls ? "check that this port speaks TLS, and whether it wants a cert_file"
                   : "check the port, and whether it needs tls = true";
    if (ending->error == MOSQ_ERR_ERRNO)
        return "check that it is running, and host and port in [mqtt]";
    return "check client_id, username and password in [mqtt]";
}

const char *ending_explain(const struct ending *ending, bool tls) {
    static char text[512];
    const char *cause = ending_cause(ending);
    int length = strlen(cause);
    if (cause[length - 1] == '.')
        length--;
    AUTO_FREE char *words = ending->words[0] ? must_format(" (\"%s\")", ending->words) : NULL;
    snprintf(text, sizeof text, "%.*s%s; %s", length, cause, words ? words : "",
             ending_advice(ending, tls));
    return text;
}
