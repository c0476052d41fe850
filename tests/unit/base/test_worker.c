/* Real child processes and descriptors; only the timers are on the virtual clock. */
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "daemon/base/loop.h"
#include "daemon/base/resolver.h"
#include "daemon/base/worker.h"
#include "tests/support/check.h"
#include "tests/support/virtual_clock.h"

enum { MAX_TURNS = 300000, TURN_PAUSE = 100 };

#define TURN_UNTIL(condition)                                                                      \
    for (int turns = 0; !(condition); turn_once())                                                 \
    assert_true(turns++ < MAX_TURNS)

static struct outcome {
    struct worker *worker;
    unsigned answers, failures;
    struct buffer response;
    callback_fn *then; /* from within `done` */
    struct addresses addresses;
} outcome;

static void turn_once(void) {
    loop_turn(0);
    virtual_clock_run(SECOND);
    usleep(TURN_PAUSE);
}

/* Zombies count, and are left as they are. */
static bool has_children(void) {
    siginfo_t info;
    return waitid(P_ALL, 0, &info, WEXITED | WNOHANG | WNOWAIT) == 0;
}

static void on_done(void *context, const struct buffer *response) {
    assert_ptr_equal(context, &outcome);
    assert_false(worker_is_busy(outcome.worker));
    if (outcome.then)
        outcome.then(NULL);
    buffer_free(&outcome.response);
    if (response)
        buffer_add(&outcome.response, response->data, response->length);
    *(response ? &outcome.answers : &outcome.failures) += 1;
}

static void start(work_fn *work) {
    outcome.worker = worker_new(work, on_done, &outcome);
}

static void stop(void *context) {
    (void)context;
    worker_free(outcome.worker);
    outcome.worker = NULL;
}

static void call(const void *request, size_t length) {
    unsigned before = outcome.answers + outcome.failures;
    worker_call(outcome.worker, request, length);
    assert_true(worker_is_busy(outcome.worker));
    assert_int_equal(outcome.answers + outcome.failures, before);
    TURN_UNTIL(outcome.answers + outcome.failures > before);
}

static int tear_down(void **state) {
    stop(state);
    TURN_UNTIL(!has_children() && timers_next() == NEVER);
    buffer_free(&outcome.response);
    outcome = (struct outcome){0};
    return 0;
}

static void work_echo(const void *request, size_t length, struct buffer *response) {
    buffer_add(response, request, length);
}

/* Raises the signal that it is sent, if any, and answers with its number of calls. */
static void work_count(const void *request, size_t length, struct buffer *response) {
    static int calls;
    if (length > 0)
        raise(*(const int *)request);
    buffer_printf(response, "%d", ++calls);
}

static void work_check_descriptor(const void *request, size_t length, struct buffer *response) {
    (void)length;
    buffer_add_text(response, fcntl(*(const int *)request, F_GETFD) < 0 ? "closed" : "open");
}

static void work_tell_pid(const void *request, size_t length, struct buffer *response) {
    (void)request, (void)length;
    buffer_add(response, &(pid_t){getpid()}, sizeof(pid_t));
}

static void messages_of_any_size_arrive_whole(void **state) {
    (void)state;
    static const size_t sizes[] = {0, 1, 3 << 20, 7};
    start(work_echo);
    uint64_t seed = 1;
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        AUTO_FREE uint8_t *request = must_allocate(sizes[i] + 1);
        for (size_t at = 0; at < sizes[i]; at++)
            request[at] = random_below(&seed, 256);
        call(request, sizes[i]);
        assert_int_equal(outcome.response.length, sizes[i]);
        assert_true(memcmp(buffer_text(&outcome.response), request, sizes[i]) == 0);
    }
    assert_int_equal(outcome.failures, 0);
}

static void a_child_outlasts_the_signals_that_stop_the_daemon(void **state) {
    (void)state;
    start(work_count);
    call(&(int){SIGTERM}, sizeof(int));
    call(&(int){SIGINT}, sizeof(int));
    call(&(int){SIGHUP}, sizeof(int));
    assert_string_equal(outcome.response.data, "3");
}

static void a_child_that_dies_fails_the_call_and_is_replaced(void **state) {
    (void)state;
    start(work_count);
    call(NULL, 0);
    call(&(int){SIGKILL}, sizeof(int));
    assert_int_equal(outcome.failures, 1);
    call(NULL, 0);
    assert_string_equal(outcome.response.data, "1");
}

static void a_child_that_dies_while_idle_fails_nothing(void **state) {
    (void)state;
    start(work_tell_pid);
    call(NULL, 0);
    kill(*(pid_t *)outcome.response.data, SIGKILL);
    TURN_UNTIL(!has_children());
    call(NULL, 0);
    assert_int_equal(outcome.answers, 2);
    assert_int_equal(outcome.failures, 0);
}

static void a_child_that_cannot_start_fails_the_call(void **state) {
    (void)state;
    struct rlimit limit;
    getrlimit(RLIMIT_NOFILE, &limit);
    setrlimit(RLIMIT_NOFILE, &(struct rlimit){0, limit.rlim_max});
    start(work_echo);
    worker_call(outcome.worker, "a", 1);
    setrlimit(RLIMIT_NOFILE, &limit);
    assert_int_equal(outcome.failures, 0);
    TURN_UNTIL(outcome.failures == 1);
    call("b", 1);
    assert_string_equal(outcome.response.data, "b");
}

static void a_child_holds_none_of_our_descriptors(void **state) {
    (void)state;
    int fd = fcntl(STDERR_FILENO, F_DUPFD, 100);
    start(work_check_descriptor);
    call(&fd, sizeof(fd));
    assert_int_equal(close(fd), 0);
    assert_string_equal(outcome.response.data, "closed");
}

static void a_stuck_child_is_killed_and_reaped_without_a_callback(void **state) {
    start(work_count);
    worker_call(outcome.worker, &(int){SIGSTOP}, sizeof(int));
    siginfo_t info;
    assert_int_equal(waitid(P_ALL, 0, &info, WSTOPPED), 0);
    stop(state);
    TURN_UNTIL(!has_children());
    assert_int_equal(outcome.answers + outcome.failures, 0);
}

static void call_again(void *context) {
    (void)context;
    worker_call(outcome.worker, "second", 6);
    outcome.then = stop;
}

static void done_may_call_again_or_free_the_worker(void **state) {
    (void)state;
    start(work_echo);
    outcome.then = call_again;
    worker_call(outcome.worker, "first", 5);
    TURN_UNTIL(outcome.answers == 2);
    assert_string_equal(outcome.response.data, "second");
    assert_null(outcome.worker);
}

static void on_resolved(void *context, const struct addresses *addresses) {
    assert_ptr_equal(context, &outcome);
    outcome.addresses = *addresses;
    outcome.answers++;
}

/* Returns whether that took a child. */
static bool resolve(const char *host) {
    outcome.answers = 0;
    lookup_start(host, on_resolved, &outcome);
    assert_int_equal(outcome.answers, 0);
    bool forked = has_children();
    TURN_UNTIL(outcome.answers == 1);
    return forked;
}

static void a_numeric_host_needs_no_child(void **state) {
    (void)state;
    assert_false(resolve("127.0.0.1"));
    assert_int_equal(outcome.addresses.count, 1);
    assert_string_equal(outcome.addresses.numeric[0], "127.0.0.1");
    assert_false(resolve("0:0::1"));
    assert_string_equal(outcome.addresses.numeric[0], "::1");
}

static void a_name_is_looked_up_in_a_child(void **state) {
    (void)state;
    assert_true(resolve("localhost"));
    unsigned loopbacks = 0;
    for (size_t i = 0; i < outcome.addresses.count; i++)
        loopbacks += strcmp(outcome.addresses.numeric[i], "127.0.0.1") == 0;
    assert_int_equal(loopbacks, 1);
}

static void a_failed_lookup_says_why(void **state) {
    (void)state;
    resolve("empty..label"); /* cannot be put in a query, so no name server is asked */
    assert_int_equal(outcome.addresses.count, 0);
    assert_true(strlen(outcome.addresses.error) > 0);
}

static void a_cancelled_lookup_never_calls_back(void **state) {
    (void)state;
    lookup_cancel(lookup_start("127.0.0.1", on_resolved, &outcome));
    lookup_cancel(lookup_start("localhost", on_resolved, &outcome));
    TURN_UNTIL(!has_children());
    assert_int_equal(outcome.answers, 0);
}

#define TEST(function) cmocka_unit_test_teardown(function, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(messages_of_any_size_arrive_whole),
        TEST(a_child_outlasts_the_signals_that_stop_the_daemon),
        TEST(a_child_that_dies_fails_the_call_and_is_replaced),
        TEST(a_child_that_dies_while_idle_fails_nothing),
        TEST(a_child_that_cannot_start_fails_the_call),
        TEST(a_child_holds_none_of_our_descriptors),
        TEST(a_stuck_child_is_killed_and_reaped_without_a_callback),
        TEST(done_may_call_again_or_free_the_worker),
        TEST(a_numeric_host_needs_no_child),
        TEST(a_name_is_looked_up_in_a_child),
        TEST(a_failed_lookup_says_why),
        TEST(a_cancelled_lookup_never_calls_back),
    };
    loop_init();
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    loop_free();
    return failures;
}
