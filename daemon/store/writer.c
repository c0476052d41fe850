#include "daemon/store/writer.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/loop.h"
#include "daemon/store/state_file.h"

/* Commands come in bunches, and an SD card wears with every write. */
#define GATHER_TIME (500 * MSEC)
#define WRITE_SPACING (10 * SECOND)
#define FINISH_LIMIT (10 * SECOND)

void writer_touch(struct writer *writer) {
    writer->dirty = true;
    if (writer->folder && !writer->worker)
        timer_no_later_than(&writer->timer, MAX(clock_now() + GATHER_TIME, writer->next_allowed));
}

static void on_written(void *context, const struct buffer *failure) {
    struct writer *writer = context;
    if (failure && failure->length == 0) {
        log_forget(&writer->faults);
    } else {
        log_once(&writer->faults, LOG_WARNING, NULL, "%s; what was stored before is kept",
                 failure ? failure->data : "the process that writes the state file failed");
        writer->dirty = true;
    }
    worker_free(writer->worker);
    writer->worker = NULL;
    if (writer->dirty)
        writer_touch(writer);
}

static void begin_write(void *context) {
    struct writer *writer = context;
    AUTO_BUFFER content = {0};
    AUTO_BUFFER request = {0};
    writer->compose(&content);
    buffer_add(&request, writer->folder, strlen(writer->folder) + 1);
    buffer_add(&request, content.data, content.length);
    timer_stop(&writer->timer);
    writer->dirty = false;
    writer->next_allowed = clock_now() + WRITE_SPACING;
    writer->worker = worker_new(state_file_replace, on_written, writer);
    worker_call(writer->worker, request.data, request.length);
}

void writer_init(struct writer *writer, void (*compose)(struct buffer *out)) {
    *writer = (struct writer){.compose = compose};
    timer_init(&writer->timer, begin_write, writer);
}

void writer_set_folder(struct writer *writer, const char *folder) {
    timer_stop(&writer->timer);
    free(writer->folder);
    writer->folder = must_copy_text(folder);
}

static void await_write(const struct writer *writer, usec_t deadline) {
    while (writer->worker && clock_now() < deadline)
        loop_turn(deadline);
}

void writer_finish(struct writer *writer) {
    usec_t deadline = clock_now() + FINISH_LIMIT;
    await_write(writer, deadline);
    if (writer->folder && writer->dirty && !writer->worker)
        begin_write(writer);
    await_write(writer, deadline);
    if (writer->worker)
        log_warning(NULL, "the disk is too slow: the latest state was not stored");
    worker_free(writer->worker);
    writer->worker = NULL;
    writer_set_folder(writer, NULL);
}
