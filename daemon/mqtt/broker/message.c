#include "daemon/mqtt/broker/message.h"

#include <string.h>

bool message_says(const struct message *message, const char *text) {
    return message->length == strlen(text) && memcmp(message->payload, text, message->length) == 0;
}

static size_t text_size(const char *text) {
    return text ? strlen(text) + 1 : 0;
}

size_t message_size(const struct message *message) {
    return text_size(message->topic) + message->length + message->correlation_length +
           text_size(message->response_topic);
}

static const void *bytes_place(char **place, const void *bytes, size_t length) {
    if (!bytes)
        return NULL;
    *place += length;
    return memcpy(*place - length, bytes, length);
}

struct message message_copy(const struct message *message, char *bytes) {
    struct message copy = *message;
    copy.topic = bytes_place(&bytes, copy.topic, text_size(copy.topic));
    copy.payload = bytes_place(&bytes, copy.payload, copy.length);
    copy.correlation = bytes_place(&bytes, copy.correlation, copy.correlation_length);
    copy.response_topic = bytes_place(&bytes, copy.response_topic, text_size(copy.response_topic));
    return copy;
}
