#include "daemon/http/routes/event_stream.h"

#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#include "daemon/base/loop.h"
#include "daemon/display/fleet.h"
#include "daemon/http/routes/event_queue.h"

enum {
    BLOCK_SIZE = 1024, /* a reader that has stalled holds about three of these */
    /* Left alone, the kernel would hold megabytes of stale frames for a slow reader. */
    SOCKET_BUFFER = 32 * 1024,
};

struct stream {
    struct client *client;
    bool frames;
    bool ended;
    /* It starts with the latest of each display; this many are behind it, or GREETED. */
    size_t greeting;
    uint64_t taken; /* from the event queue */
    struct buffer unsent;
    struct watch hangup; /* libmicrohttpd does not watch a suspended connection */
    struct list_node node;
};

#define GREETED SIZE_MAX
#define STREAM_TYPE "text/event-stream"

static struct list streams; /* those that have not ended */
static struct timer heartbeat;

static void stream_end(struct stream *stream) {
    if (stream->ended)
        return;
    stream->ended = true;
    list_remove(&streams, &stream->node);
    if (streams.count == 0) {
        timer_stop(&heartbeat);
        event_queue_trim(event_queue_newest(true));
    }
}

static void stream_drop(struct stream *stream) {
    stream_end(stream);
    watch_stop(&stream->hangup);
    client_drop(stream->client);
}

static void stream_on_hangup(void *context, uint32_t events) {
    (void)events;
    stream_drop(context);
}

static void stream_free(void *context) {
    struct stream *stream = context;
    stream_end(stream);
    watch_stop(&stream->hangup);
    buffer_free(&stream->unsent);
    free(stream);
}

/* After the event queue has grown. */
static void streams_wake(void) {
    uint64_t horizon = event_queue_horizon();
    uint64_t taken_by_all = event_queue_newest(true);
    LIST_FOR_EACH (struct stream, stream, &streams) {
        if (stream->taken >= event_queue_newest(stream->frames))
            continue;
        if (stream->taken < horizon) {
            stream_drop(stream);
        } else {
            client_resume(stream->client);
            taken_by_all = MIN(taken_by_all, stream->taken);
        }
    }
    event_queue_trim(taken_by_all);
}

static void streams_beat(void *unused) {
    (void)unused;
    timer_after(&heartbeat, HEARTBEAT_INTERVAL);
    event_queue_record_heartbeat();
    streams_wake();
}

void streams_publish(const struct event *event) {
    if (streams.count == 0)
        return;
    if (event->kind == EVENT_REMOVED || event->kind == EVENT_ADDED) {
        /* The displays get other numbers. */
        LIST_FOR_EACH (struct stream, stream, &streams)
            if (stream->greeting != GREETED)
                stream->greeting = 0;
    }
    event_queue_record(event);
    streams_wake();
}

/* All states, then all frames. */
static void stream_greet(struct stream *stream, size_t wanted) {
    size_t count = fleet_count();
    size_t total = stream->frames ? 2 * count : count;
    for (; stream->greeting < total && stream->unsent.length < wanted; stream->greeting++) {
        bool state = stream->greeting < count;
        latest_write(&stream->unsent, fleet_at(stream->greeting - (state ? 0 : count)),
                     state ? LATEST_STATE : LATEST_FRAME);
    }
    if (stream->greeting >= total)
        stream->greeting = GREETED;
}

static ssize_t stream_read(void *context, uint64_t position, char *bytes, size_t room) {
    (void)position;
    struct stream *stream = context;
    client_renew(stream->client);
    if (!stream->ended) {
        size_t wanted = MIN(room, (size_t)BLOCK_SIZE);
        stream_greet(stream, wanted);
        event_queue_take(&stream->taken, stream->frames, &stream->unsent, wanted);
    }
    size_t length = MIN(room, stream->unsent.length);
    if (length > 0) {
        memcpy(bytes, stream->unsent.data, length);
        buffer_drop(&stream->unsent, length);
        if (stream->unsent.length == 0)
            buffer_free(&stream->unsent);
        return (ssize_t)length;
    }
    /* Unless it is suspended, libmicrohttpd asks again at once. */
    return !stream->ended && client_suspend(stream->client) ? 0 : MHD_CONTENT_READER_END_OF_STREAM;
}

static struct stream *stream_new(struct client *client, bool frames) {
    struct stream *stream = must_allocate(sizeof *stream);
    *stream =
        (struct stream){.client = client, .frames = frames, .taken = event_queue_newest(true)};
    if (streams.count == 0) {
        timer_init(&heartbeat, streams_beat, NULL);
        timer_after(&heartbeat, HEARTBEAT_INTERVAL);
    }
    list_append(&streams, &stream->node, stream);
    int fd = client_socket(client);
    setsockopt(fd, SOL_SOCKET, SO_SNDBUF, &(int){SOCKET_BUFFER}, sizeof(int));
    if (!watch_start(&stream->hangup, fd, EPOLLRDHUP, stream_on_hangup, stream))
        stream_drop(stream);
    return stream;
}

static bool stream_check(const struct call *call, bool *frames, struct problem *problem) {
    const char *text = call_argument(call, "frames");
    if (text && !parse_boolean(text, frames))
        return problem_invalid(problem, "frames: \"%.40s\" is neither true nor false", text);
    return streams.count < MAX_STREAMS ||
           problem_set(problem, PROBLEM_QUEUE_FULL, "all %d event streams are in use", MAX_STREAMS);
}

void stream_get(struct call *call) {
    bool frames = false;
    struct problem problem;
    if (!stream_check(call, &frames, &problem)) {
        call_refuse(call, &problem);
        return;
    }
    if (call->head) {
        /* libmicrohttpd would send a stream's last chunk, and so spoil the next answer. */
        call->answer = answer_from_buffer(&(struct buffer){0}, STREAM_TYPE);
        return;
    }
    struct stream *stream = stream_new(client_of(call->connection), frames);
    call->answer =
        answer_from_response(MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, BLOCK_SIZE,
                                                               stream_read, stream, stream_free),
                             STREAM_TYPE, "no-store");
    answer_add_header(&call->answer, "X-Accel-Buffering", "no"); /* for nginx */
}

void streams_end(void) {
    LIST_FOR_EACH (struct stream, stream, &streams) {
        stream_end(stream);
        client_resume(stream->client);
    }
}

size_t streams_count(void) {
    return streams.count;
}
