/* What is stored and restored, and when. */
#include <glob.h>
#include <sys/resource.h>

#include "tests/unit/store/storing.h"

#define FIXTURE "tests/fixtures/state-v1.json"
#define ORBITAL "[display lcd]\nprotocol = matrixorbital\nport = emulator\n"

static glob_t find_files(const char *suffix) {
    AUTO_FREE char *pattern = must_format("%s%s", path, suffix);
    glob_t found = {0};
    glob(pattern, 0, NULL, &found);
    return found;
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

static void a_lost_switch_takes_no_other_with_it(void **state) {
    (void)state;
    start(ORBITAL);
    world_do("lcd", "{'outputs': {'1': true, '2': false, '5': true, '6': true}, 'brightness': 9}");
    stop();
    start(ORBITAL "outputs = 5\n");
    assert_int_equal(world_glass("lcd")->switches[SWITCH_OUTPUTS], 1 << 0 | 1 << 4);
    assert_int_equal(world_log_count("not restored"), 1);
    assert_int_equal(world_log_count("outputs: this display has no \"6\""), 1);

    reload(folder, ORBITAL "outputs = 2\n");
    world_run(3 * SECOND);
    assert_int_equal(world_glass("lcd")->switches[SWITCH_OUTPUTS], 1 << 0);
    assert_int_equal(display_preferences(world_display("lcd"))->brightness, 9);
}

static void an_unchanged_state_is_not_written_again(void **state) {
    const char *same = "{'text': 'same', 'brightness': 30}";
    (void)state;
    start(LCD);
    world_do("lcd", "%s", same);
    world_run(20 * SECOND);
    world_do("lcd", "%s", same);
    world_run(20 * SECOND);
    world_post("lcd", "for a moment");
    world_post("lcd", "%s", same);
    world_run(20 * SECOND);
    store_clock_changed();
    reload(folder, LCD);
    world_run(20 * SECOND);
    stop();
    start(LCD);
    world_do("lcd", "%s", same);
    world_run(SECOND);
    assert_int_equal(writes, 1);

    world_post("lcd", "news");
    world_run(SECOND);
    assert_true(is_stored(folder, "news"));
}

static void a_slow_write_is_reported_once_and_awaited(void **state) {
    (void)state;
    start(LCD);
    write_time = 40 * SECOND;
    world_do("lcd", "slow");
    world_run(9 * SECOND);
    assert_int_equal(world_log_count("cannot write"), 0);
    world_run(2 * SECOND);
    assert_int_equal(world_log_count("state.json: the disk has not answered"), 1);
    world_run(40 * SECOND);
    assert_true(is_stored(folder, "slow"));
    assert_int_equal(writes, 1);
    assert_int_equal(world_log_count("stored again"), 1);
}

static void a_write_that_hangs_is_begun_anew_ever_more_rarely(void **state) {
    (void)state;
    start(LCD);
    write_time = 86400 * SECOND;
    world_do("lcd", "kept");
    world_run(3000 * SECOND);
    assert_int_equal(world_log_count("cannot write"), 1);
    assert_int_equal(writes, 6);
    write_time = 0;
    world_run(800 * SECOND);
    assert_true(is_stored(folder, "kept"));
}

static rlim_t address_space_in_use(void) {
    AUTO_FREE char *pages = read_text("/proc/self/statm");
    return strtoull(pages, NULL, 10) * (rlim_t)sysconf(_SC_PAGESIZE);
}

/* Valid, and with a display that has left the config and has `count` of these in its ledger. */
static char *write_large_state(const char *entry, unsigned count) {
    struct buffer text = {0};
    buffer_add_text(&text, "{\"version\": 1, \"displays\": {\"lcd\": {\"screens\": [{\"screen\": "
                           "\"old\", \"text\": \"a\"}]}, \"left\": {\"ledger\": [");
    for (unsigned i = 0; i < count; i++)
        buffer_printf(&text, "%s,", entry);
    buffer_add_text(&text, "\"1:1\"]}}}");
    write_state(text.data);
    return buffer_take(&text);
}

static void check_left_alone_until_it_fits(const char *text, const char *warning) {
    world_do("lcd", "new");
    world_run(20 * SECOND);
    AUTO_FREE char *kept = read_text(path);
    assert_true(strcmp(kept, text) == 0);
    assert_int_equal(world_log_count(warning), 1);
    assert_int_equal(world_log_count("damaged"), 0);

    reload(folder, LCD);
    world_run(SECOND);
    assert_int_equal(screen_count(), 2);
}

static void start_with_little_memory(void) {
    struct rlimit roomy;
    getrlimit(RLIMIT_AS, &roomy);
    setrlimit(RLIMIT_AS, &(struct rlimit){address_space_in_use() + (12 << 20), roomy.rlim_max});
    start(LCD);
    setrlimit(RLIMIT_AS, &roomy);
}

static void a_file_with_too_many_bytes_for_the_memory_is_left_alone(void **state) {
    AUTO_FREE char *entry = must_format("\"%0999d\"", 0);
    AUTO_FREE char *text = write_large_state(entry, 8000);
    (void)state;
    start_with_little_memory();
    check_left_alone_until_it_fits(text, "does not fit in memory");
}

static void a_file_with_too_many_values_for_the_memory_is_left_alone(void **state) {
    AUTO_FREE char *text = write_large_state("0", 150000);
    (void)state;
    start_with_little_memory();
    check_left_alone_until_it_fits(text, "does not fit in memory");
}

static unsigned allocations_left;

static void *allocate_while_any_are_left(size_t size) {
    return allocations_left-- == 0 ? NULL : malloc(size);
}

static void a_file_whose_parser_runs_out_of_memory_is_left_alone(void **state) {
    AUTO_FREE char *text = write_large_state("0", 100);
    (void)state;
    allocations_left = 50;
    cJSON_InitHooks(&(cJSON_Hooks){allocate_while_any_are_left, free});
    start(LCD);
    cJSON_InitHooks(NULL);
    check_left_alone_until_it_fits(text, "no memory");
}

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
        CASE(a_lost_switch_takes_no_other_with_it),
        CASE(an_unchanged_state_is_not_written_again),
        CASE(a_slow_write_is_reported_once_and_awaited),
        CASE(a_write_that_hangs_is_begun_anew_ever_more_rarely),
        CASE(a_file_with_too_many_bytes_for_the_memory_is_left_alone),
        CASE(a_file_with_too_many_values_for_the_memory_is_left_alone),
        CASE(a_file_whose_parser_runs_out_of_memory_is_left_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
