/* The store in a world, on real files and the virtual clock. For one file of each program. */
#pragma once

#include <ftw.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/base/loop.h"
#include "daemon/base/worker.h"
#include "daemon/store/store.h"
#include "tests/support/world.h"

#define EIGHT_O_CLOCK 1769846400
#define LCD "[display lcd]\nprotocol = superlcd\nport = emulator\nsensors = none\n"
#define SIGN                                                                                       \
    "[display sign]\nprotocol = dca2x16\nport = emulator\nline1 = 7seg 4\nline2 = 14seg 10\n"

/* `folder` is the usual `state_dir`, and `path` its file. `elsewhere` does not exist at first. */
static char root[32], folder[48], elsewhere[48], path[64];
static unsigned writes;
static size_t last_request_length;
static usec_t write_time;

/* These stand in for the child process, whose time a test could not own. */
struct worker {
    work_fn *work;
    work_done_fn *done;
    void *context;
    struct buffer request;
    struct timer timer;
};

static void answer(void *context) {
    struct worker *worker = context;
    AUTO_BUFFER response = {0};
    worker->work(worker->request.data, worker->request.length, &response);
    worker->done(worker->context, &response);
}

struct worker *worker_new(work_fn *work, work_done_fn *done, void *context) {
    struct worker worker = {.work = work, .done = done, .context = context};
    return must_copy(&worker, sizeof worker);
}

void worker_call(struct worker *worker, const void *request, size_t length) {
    writes++;
    last_request_length = length;
    buffer_add(&worker->request, request, length);
    timer_init(&worker->timer, answer, worker);
    timer_after(&worker->timer, write_time);
}

bool worker_is_busy(const struct worker *worker) {
    return timer_is_running(&worker->timer);
}

void worker_free(struct worker *worker) {
    if (!worker)
        return;
    timer_stop(&worker->timer);
    buffer_free(&worker->request);
    free(worker);
}

static inline char *read_text(const char *name) {
    struct buffer content = {0};
    assert_true(buffer_read_file(&content, name, SIZE_MAX));
    return buffer_take(&content);
}

static inline bool is_stored(const char *state_dir, const char *text) {
    AUTO_FREE char *name = must_format("%s/state.json", state_dir);
    AUTO_BUFFER content = {0};
    return buffer_read_file(&content, name, SIZE_MAX) && strstr(buffer_text(&content), text);
}

static inline void write_state(const char *text) {
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs(text, file);
    fclose(file);
}

/* Lets no time pass. */
static inline void reload(char *state_dir, const char *config) {
    store_configure(&(struct config){.state_dir = state_dir}, "ours.conf");
    world_reload("%s", config);
}

static inline void start_in(char *state_dir, const char *config) {
    world_build("%s", "");
    reload(state_dir, config);
    world_run(3 * SECOND);
}

static inline void start(const char *config) {
    start_in(folder, config);
}

static inline void stop(void) {
    store_stop();
    assert_int_equal(world_stop(NULL), 0);
}

static inline size_t screen_count(void) {
    return content_screen_count(display_content(world_display("lcd")));
}

/* NULL if there is none. */
static inline const struct screen *screen_named(const char *name) {
    const struct content *content = display_content(world_display("lcd"));
    for (size_t i = 0; i < screen_count(); i++)
        if (strcmp(content_screen(content, i)->name, name) == 0)
            return content_screen(content, i);
    return NULL;
}

static int set_up(void **state) {
    (void)state;
    snprintf(root, sizeof root, "/tmp/displayd-store-XXXXXX");
    assert_non_null(mkdtemp(root));
    snprintf(folder, sizeof folder, "%s/state", root);
    snprintf(elsewhere, sizeof elsewhere, "%s/else/where", root);
    snprintf(path, sizeof path, "%s/state.json", folder);
    signal(SIGXFSZ, SIG_IGN);
    loop_init();
    virtual_clock_set_wall(EIGHT_O_CLOCK);
    virtual_clock_set_boot(NULL);
    writes = 0;
    write_time = 0;
    return mkdir(folder, 0700);
}

static int remove_entry(const char *name, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(name);
}

static inline int remove_tree(const char *name) {
    return nftw(name, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

static int tear_down(void **state) {
    (void)state;
    write_time = 0;
    stop();
    loop_free();
    return remove_tree(root);
}

#define CASE(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)
