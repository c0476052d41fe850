#include "daemon/store/writer.h"

#include <errno.h>
#include <string.h>

#include "daemon/base/loop.h"
#include "daemon/store/state_file.h"

/* Commands come in bunches, and an SD card wears with every write. */
#define GATHER_TIME (500 * MSEC)
#define WRITE_SPACING (10 * SECOND)
#define OVERDUE_TIME (10 * SECOND)
#define FIRST_PATIENCE (60 * SECOND)
#define FINISH_LIMIT (10 * SECOND)

/* A write at the end may find the folder gone, and the next then goes to the new one. */
enum { FINISH_FLUSHES = 3 };

/* Composing more would hold up the loop, so the child does it. */
enum { MOST_COMPOSED_HERE = 256 * 1024 };

static work_done_fn on_written;

void writer_touch(struct writer *writer) {
    writer->dirty = true;
    if (writer->folder && !writer->worker)
        timer_no_later_than(&writer->timer, MAX(clock_now() + GATHER_TIME, writer->next_allowed));
}

static bool gather(void *content, const char *bytes, size_t length) {
    if (((struct buffer *)content)->length + length > MOST_COMPOSED_HERE)
        return false;
    buffer_add(content, bytes, length);
    return true;
}

/* False if it is known already that the file would stay the same. */
static bool request_write(struct buffer *request, const struct writer *writer) {
    AUTO_BUFFER content = {0};
    struct write_order order = {.folder = writer->folder->id};
    uint64_t needless = writer->failing ? 0 : writer->hash;
    if (!writer->compose(gather, &content)) {
        order.compose = writer->compose;
        order.needless = needless;
        buffer_free(&content);
    } else if (hash_bytes(content.data, content.length) == needless) {
        return false;
    }
    buffer_add(request, &order, sizeof order);
    buffer_add(request, writer->folder->path, strlen(writer->folder->path) + 1);
    buffer_add(request, content.data, content.length);
    return true;
}

static void begin_write(void *context) {
    struct writer *writer = context;
    AUTO_BUFFER request = {0};
    timer_stop(&writer->timer);
    writer->dirty = false;
    if (!request_write(&request, writer))
        return;
    writer->next_allowed = clock_now() + WRITE_SPACING;
    timer_after(&writer->overdue, OVERDUE_TIME);
    timer_after(&writer->abandon, writer->patience);
    writer->worker = worker_new(state_draft_write, on_written, writer);
    worker_call(writer->worker, request.data, request.length);
}

static void drop_worker(struct writer *writer) {
    timer_stop(&writer->overdue);
    timer_stop(&writer->abandon);
    worker_free(writer->worker);
    writer->worker = NULL;
    writer->flush_follows = false;
}

static void note_failure(struct writer *writer, const char *why) {
    writer->failing = true;
    log_once(&writer->faults, LOG_WARNING, NULL,
             "cannot write %s/" STATE_FILE ": %s; what was stored before is kept",
             writer->folder->path, why);
}

static void note_success(struct writer *writer, uint64_t hash) {
    if (writer->failing)
        log_info(NULL, "the state is stored again");
    log_forget(&writer->faults);
    writer->failing = false;
    writer->hash = hash;
    writer->patience = FIRST_PATIENCE;
}

static void on_written(void *context, const struct buffer *response) {
    struct writer *writer = context;
    bool flush_follows = writer->flush_follows;
    struct write_outcome outcome = {.error = ECHILD};
    if (response)
        memcpy(&outcome, response->data, sizeof outcome);
    int error = outcome.error;
    drop_worker(writer);
    if (!error)
        note_success(writer, outcome.hash);
    else if (error == ESTALE)
        note_failure(writer, "its folder has been removed or replaced");
    else
        note_failure(writer, response ? strerror(error) : "the process that writes it failed");
    if (error || writer->dirty)
        writer_touch(writer);
    if (error || !flush_follows || !writer_flush(writer))
        writer->ended(error == ESTALE);
}

static void on_overdue(void *context) {
    struct writer *writer = context;
    note_failure(writer, "the disk has not answered for 10 s");
    writer->ended(false);
}

/* The patience grows, so that a slow disk gets done and a dead one holds few processes. */
static void on_abandon(void *context) {
    struct writer *writer = context;
    drop_worker(writer);
    writer->patience *= 2;
    writer_touch(writer);
}

void writer_init(struct writer *writer, compose_fn *compose, write_end_fn *ended) {
    *writer = (struct writer){.compose = compose, .ended = ended, .patience = FIRST_PATIENCE};
    timer_init(&writer->timer, begin_write, writer);
    timer_init(&writer->overdue, on_overdue, writer);
    timer_init(&writer->abandon, on_abandon, writer);
}

void writer_set_folder(struct writer *writer, const struct folder *folder) {
    drop_worker(writer);
    timer_stop(&writer->timer);
    writer->folder = folder;
}

bool writer_is_settled(const struct writer *writer) {
    return !writer->folder || !(writer->worker || writer->failing);
}

bool writer_flush(struct writer *writer) {
    if (writer->worker)
        writer->flush_follows = true;
    else if (writer->folder && writer->dirty)
        begin_write(writer);
    return timer_is_running(&writer->overdue);
}

void writer_finish(struct writer *writer) {
    usec_t deadline = clock_now() + FINISH_LIMIT;
    for (int i = 0; i < FINISH_FLUSHES && clock_now() < deadline; i++) {
        writer_flush(writer);
        while (writer->worker && clock_now() < deadline)
            loop_turn(deadline);
    }
    if (writer->worker)
        log_warning(NULL, "the disk is too slow: the latest state was not stored");
    writer_set_folder(writer, NULL);
}
