#include "daemon/mqtt/broker/outbox.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/log.h"
#include "daemon/mqtt/broker/connection.h"

enum {
    FULL_BYTES = 256 * 1024,
    ROOM_BYTES = 16 * 1024, /* below this, chores are done and commands are read again */
    LETTERS_PER_TURN = 128,
    CHORES_PER_TURN = 8,
};

struct letter {
    struct message message; /* points into `bytes` */
    bool is_result;
    size_t size;
    struct list_node node;
    char bytes[];
};

static void on_flush(void *context);

static struct {
    struct list letters, chores;
    size_t size;
    struct timer flush;
    struct log_memory faults;
    bool oversized; /* the broker's limit has kept a letter back, on this connection */
} outbox = {.flush.callback = on_flush};

static void letter_post(const struct message *message, bool is_result) {
    size_t size = sizeof(struct letter) + message_size(message);
    struct letter *letter = must_allocate(size);
    *letter = (struct letter){.is_result = is_result, .size = size};
    letter->message = message_copy(message, letter->bytes);
    list_append(&outbox.letters, &letter->node, letter);
    outbox.size += size;
    if (outbox.size >= FULL_BYTES && connection_session())
        session_pause(connection_session(), true);
    outbox_wake();
}

static void letter_free(struct letter *letter) {
    list_remove(&outbox.letters, &letter->node);
    outbox.size -= letter->size;
    free(letter);
}

static void oversize_log(const struct letter *letter, const struct session *session) {
    if (!outbox.oversized)
        log_once(&outbox.faults, LOG_WARNING, NULL,
                 "cannot publish to %s, and perhaps to more: the MQTT broker takes no packet over "
                 "%zu bytes; raise its maximum packet size",
                 letter->message.topic, session_limits(session)->packet_size);
    outbox.oversized = true;
}

static void letter_send(struct letter *letter, struct session *session) {
    int error = session_publish(session, &letter->message);
    if (error == MOSQ_ERR_OVERSIZE_PACKET)
        oversize_log(letter, session);
    else if (error)
        log_once(&outbox.faults, LOG_WARNING, NULL, "cannot publish to %s: %s",
                 letter->message.topic, mosquitto_strerror(error));
    letter_free(letter);
}

static void letters_send(struct session *session) {
    bool several = outbox.letters.count > 1;
    if (several)
        session_hold(session, true);
    unsigned count = 0;
    LIST_FOR_EACH (struct letter, letter, &outbox.letters) {
        if (count++ == LETTERS_PER_TURN || session_is_congested(session))
            break;
        letter_send(letter, session);
    }
    if (several)
        session_hold(session, false);
}

static void chores_run(void) {
    for (unsigned i = 0; i < CHORES_PER_TURN && outbox.size < ROOM_BYTES; i++) {
        struct chore *chore = list_item(outbox.chores.first);
        if (!chore)
            return;
        outbox_cancel(chore);
        chore->run(chore->context);
    }
}

static void on_flush(void *context) {
    (void)context;
    struct session *session = connection_session();
    if (!session || session_is_congested(session))
        return;
    chores_run();
    letters_send(session);
    if (outbox.size < ROOM_BYTES)
        session_pause(session, false);
    if (outbox.letters.count > 0 || outbox.chores.count > 0)
        timer_soon(&outbox.flush);
}

void outbox_wake(void) {
    if (connection_session())
        timer_no_later_than(&outbox.flush, session_next_batch(connection_session()));
}

bool outbox_flush(void) {
    if (connection_session())
        letters_send(connection_session());
    return outbox.letters.count == 0;
}

bool outbox_has_kept_back(void) {
    return outbox.oversized;
}

void outbox_schedule(struct chore *chore) {
    if (chore->due || !connection_session())
        return;
    chore->due = true;
    list_append(&outbox.chores, &chore->node, chore);
    outbox_wake();
}

void outbox_cancel(struct chore *chore) {
    if (chore->due)
        list_remove(&outbox.chores, &chore->node);
    chore->due = false;
}

void outbox_post_result(const struct message *message) {
    letter_post(message, true);
}

static void text_post(const char *topic, const char *payload, bool retain) {
    struct message message = {
        .topic = topic, .payload = payload, .length = strlen(payload), .retain = retain};
    if (connection_session())
        letter_post(&message, false);
}

void outbox_post_event(const char *topic, const char *payload) {
    if (outbox.size < FULL_BYTES)
        text_post(topic, payload, false);
}

void outbox_post_retained(const char *topic, const char *payload) {
    text_post(topic, payload, true);
}

void outbox_disconnect(void) {
    timer_stop(&outbox.flush);
    outbox.oversized = false;
    LIST_FOR_EACH (struct chore, chore, &outbox.chores) {
        outbox_cancel(chore);
    }
    LIST_FOR_EACH (struct letter, letter, &outbox.letters) {
        if (!letter->is_result)
            letter_free(letter);
    }
}

void outbox_empty(void) {
    struct session *session = connection_session();
    LIST_FOR_EACH (struct letter, letter, &outbox.letters) {
        if (session)
            letter_send(letter, session);
        else
            letter_free(letter);
    }
}
