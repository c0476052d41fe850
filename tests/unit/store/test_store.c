/* Stored state, on real files and the virtual clock. */
#include <glob.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "daemon/base/loop.h"
#include "daemon/base/worker.h"
#include "daemon/store/store.h"
#include "tests/support/world.h"

#define FIXTURE "tests/fixtures/state-v1.json"
#define EIGHT_O_CLOCK 1769846400
#define LCD "[display lcd]\nprotocol = superlcd\nport = emulator\nsensors = none\n"
#define SIGN                                                                                       \
    "[display sign]\nprotocol = dca2x16\nport = emulator\nline1 = 7seg 4\nline2 = 14seg 10\n"

static char folder[32], path[64];
static unsigned writes;

/* These stand in for the child process, whose time a test could not own. */
struct worker {
    work_fn *work;
    work_done_fn *done;
    void *context;
    struct buffer response;
    struct timer timer;
};

static void answer(void *context) {
    struct worker *worker = context;
    AUTO_BUFFER response = worker->response;
    worker->done(worker->context, &response);
}

struct worker *worker_new(work_fn *work, work_done_fn *done, void *context) {
    struct worker worker = {.work = work, .done = done, .context = context};
    return must_copy(&worker, sizeof worker);
}

void worker_call(struct worker *worker, const void *request, size_t length) {
    writes++;
    worker->work(request, length, &worker->response);
    timer_init(&worker->timer, answer, worker);
    timer_soon(&worker->timer);
}

bool worker_is_busy(const struct worker *worker) {
    return timer_is_running(&worker->timer);
}

void worker_free(struct worker *worker) {
    free(worker);
}

static char *read_text(const char *name) {
    struct buffer content = {0};
    assert_true(buffer_read_file(&content, name, SIZE_MAX));
    return buffer_take(&content);
}

static void write_state(const char *text) {
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs(text, file);
    fclose(file);
}

static void start(const char *config) {
    world_build("%s", "");
    store_configure(&(struct config){.state_dir = folder});
    world_reload("%s", config);
    world_run(3 * SECOND);
}

static void stop(void) {
    store_stop();
    assert_int_equal(world_stop(NULL), 0);
}

static int make_folder(void **state) {
    (void)state;
    snprintf(folder, sizeof folder, "/tmp/displayd-store-XXXXXX");
    assert_non_null(mkdtemp(folder));
    snprintf(path, sizeof path, "%s/state.json", folder);
    virtual_clock_set_wall(EIGHT_O_CLOCK);
    writes = 0;
    return 0;
}

static glob_t find_files(const char *suffix) {
    AUTO_FREE char *pattern = must_format("%s%s", path, suffix);
    glob_t found = {0};
    glob(pattern, 0, NULL, &found);
    return found;
}

static int remove_folder(void **state) {
    (void)state;
    stop();
    glob_t found = find_files("*");
    for (size_t i = 0; i < found.gl_pathc; i++)
        unlink(found.gl_pathv[i]);
    globfree(&found);
    return rmdir(folder);
}

static size_t screen_count(void) {
    return content_screen_count(display_content(world_display("lcd")));
}

static void a_version_1_file_opens_whole(void **state) {
    AUTO_FREE char *fixture = read_text(FIXTURE);
    (void)state;
    write_state(fixture);
    start(LCD SIGN);
    assert_string_equal(world_line("lcd", 1), "       Kuche");
    assert_int_equal(world_glass("lcd")->brightness, 0);
    assert_int_equal(world_glass("lcd")->switches[SWITCH_OUTPUTS], 1 << 2);
    assert_contains(world_line("sign", 2), "T21.5C");
    assert_int_equal(writes, 0);

    world_do("lcd", "{'power': true}");
    world_run(SECOND);
    AUTO_FREE char *written = read_text(path);
    AUTO_JSON *before = cJSON_Parse(fixture);
    AUTO_JSON *after = cJSON_Parse(written);
    cJSON *tea = cJSON_GetArrayItem(
        cJSON_GetObjectItem(cJSON_GetObjectItem(before, "displays")->child, "screens"), 1);
    cJSON_SetNumberHelper(cJSON_GetObjectItem(tea, "line1")->child, 120); /* what was left of it */
    if (!cJSON_Compare(before, after, true))
        fail_msg("written back as %s", written);
}

static void expiry_and_countdowns_go_on_while_the_daemon_is_down(void **state) {
    (void)state;
    start(LCD);
    world_do("lcd", "{'screen': 'short', 'text': 'gone', 'ttl': 30}");
    world_do("lcd", "{'line1': {'countdown': 100}, 'ttl': 90, 'priority': 1}");
    world_do("lcd", "{'notify': {'text': 'never stored', 'duration': 0}}");
    stop();
    virtual_clock_run(57 * SECOND);
    start(LCD);
    assert_int_equal(screen_count(), 1);
    assert_string_equal(world_line("lcd", 1), "0:40");
    world_run(29 * SECOND);
    assert_int_equal(screen_count(), 1);
    world_run(SECOND);
    assert_int_equal(screen_count(), 0);
}

static void a_clock_that_is_set_after_the_start_corrects_what_was_restored(void **state) {
    (void)state;
    start(LCD);
    world_do("lcd", "{'screen': 'stale', 'text': 'a', 'ttl': 600}");
    world_send("lcd", "{'screen': 'renewed', 'text': 'b', 'ttl': 600}");
    world_do("lcd", "{'line1': {'countdown': 3600}, 'priority': 1}");
    stop();
    virtual_clock_set_wall(0);
    start(LCD);
    assert_int_equal(screen_count(), 3);
    world_send("lcd", "{'screen': 'renewed', 'line2': 'c'}");
    virtual_clock_set_wall(EIGHT_O_CLOCK + 1804);
    store_clock_changed();
    world_run(500 * MSEC);
    assert_int_equal(screen_count(), 2);
    assert_contains(world_line("lcd", 1), "29:5");
}

static void it_is_written_within_a_second_but_at_most_every_ten(void **state) {
    (void)state;
    start(LCD);
    world_post("lcd", "first");
    world_run(SECOND);
    assert_int_equal(writes, 1);
    for (unsigned i = 0; i < 590; i++) {
        world_post("lcd", "update %u", i);
        world_run(100 * MSEC);
    }
    assert_int_equal(writes, 6);
    world_do("lcd", "{'line2': {'clock': '%%T'}}");
    world_run(600 * SECOND);
    assert_int_equal(writes, 7);
    AUTO_FREE char *written = read_text(path);
    assert_contains(written, "update 589");
}

static void a_damaged_file_is_set_aside(void **state) {
    const char *damaged = "{\"version\": 1, \"displays\": {\"lc";
    (void)state;
    write_state(damaged);
    start(LCD);
    assert_int_equal(world_log_count("is damaged"), 1);
    world_do("lcd", "new");
    world_run(SECOND);
    glob_t found = find_files(".damaged-*");
    assert_int_equal(found.gl_pathc, 1);
    AUTO_FREE char *kept = read_text(found.gl_pathv[0]);
    globfree(&found);
    assert_string_equal(kept, damaged);
    assert_int_equal(writes, 1);
}

static void a_newer_file_is_left_untouched(void **state) {
    (void)state;
    write_state("{\"version\": 2}");
    start(LCD);
    assert_int_equal(world_log_count("from a newer displayd"), 1);
    world_do("lcd", "new");
    stop();
    AUTO_FREE char *kept = read_text(path);
    assert_string_equal(kept, "{\"version\": 2}");
    start(LCD);
}

static void a_full_disk_loses_nothing_and_is_tried_again(void **state) {
    struct rlimit roomy;
    (void)state;
    start(LCD);
    world_do("lcd", "old");
    world_run(SECOND);
    getrlimit(RLIMIT_FSIZE, &roomy);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){20, roomy.rlim_max});
    world_post("lcd", "new");
    world_run(60 * SECOND);
    setrlimit(RLIMIT_FSIZE, &roomy);
    AUTO_FREE char *kept = read_text(path);
    assert_contains(kept, "\"text\":\"old\"");
    assert_int_equal(world_log_count("cannot write"), 1);
    world_run(11 * SECOND);
    AUTO_FREE char *written = read_text(path);
    assert_contains(written, "\"text\":\"new\"");
}

static void state_waits_for_a_display_that_left_and_fits_one_that_changed(void **state) {
    (void)state;
    start(LCD);
    world_do("lcd", "{'line1': '12', 'line2': 'no room', 'backlight': true, 'brightness': 20}");
    world_reload(SIGN);
    world_do("sign", "1");
    stop();
    start("[display lcd]\nprotocol = bifc\nport = emulator\n");
    assert_contains(world_line("lcd", 1), "12");
    assert_int_equal(display_preferences(world_display("lcd"))->brightness, 20);
    assert_int_equal(world_log_count("not restored"), 2);
}

#define CASE(test) cmocka_unit_test_setup_teardown(test, make_folder, remove_folder)

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_version_1_file_opens_whole),
        CASE(expiry_and_countdowns_go_on_while_the_daemon_is_down),
        CASE(a_clock_that_is_set_after_the_start_corrects_what_was_restored),
        CASE(it_is_written_within_a_second_but_at_most_every_ten),
        CASE(a_damaged_file_is_set_aside),
        CASE(a_newer_file_is_left_untouched),
        CASE(a_full_disk_loses_nothing_and_is_tried_again),
        CASE(state_waits_for_a_display_that_left_and_fits_one_that_changed),
    };
    signal(SIGXFSZ, SIG_IGN);
    loop_init();
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    loop_free();
    return failures;
}
