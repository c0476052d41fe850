/* A `state_dir` that is wrong, changes, turns up late or belongs to another daemon. */
#include "daemon/display/fleet.h"
#include "daemon/store/folder.h"
#include "daemon/store/ledger.h"
#include "tests/unit/store/storing.h"

#define ONE_LINE "[display lcd]\nprotocol = bifc\nport = emulator\n"

static void store_good_state(void) {
    start(LCD SIGN);
    world_do("lcd", "{'line1': 'good', 'line2': 'older', 'priority': 3, 'brightness': 40,"
                    " 'outputs': {'1': true, '2': true}}");
    world_send("lcd", "{'screen': 'tea', 'line1': {'countdown': 900}, 'ttl': 900}");
    world_send("lcd", "{'screen': 'replaced', 'line2': 'older'}");
    world_do("sign", "12");
    ledger_put("lcd", 100, 1);
    ledger_put("lcd", 200, 1);
    stop();
}

static void change_state(void) {
    world_do("lcd", "{'line2': 'newer', 'outputs': {'2': false, '3': true}}");
    world_send("lcd", "{'screen': 'replaced', 'text': 'newer'}");
    ledger_put("lcd", 200, 2);
}

static void check_both_are_shown(void) {
    assert_string_equal(world_line("lcd", 1), "good");
    assert_string_equal(world_line("lcd", 2), "newer");
    assert_contains(world_line("sign", 1), "12");
    assert_int_equal(display_preferences(world_display("lcd"))->brightness, 40);
    assert_int_equal(world_glass("lcd")->switches[SWITCH_OUTPUTS], 1 << 1 | 1 << 3);
    assert_int_equal(screen_count(), 3);
    assert_int_equal(screen_named("main")->priority, 3);
    assert_int_equal(screen_named("replaced")->slide.lines[1].kind, ITEM_NONE);
    assert_in_range(screen_named("tea")->expires_at - clock_now(), 700 * SECOND, 897 * SECOND);
    assert_int_equal(ledger_get("lcd", 100), 1);
    assert_int_equal(ledger_get("lcd", 200), 2);
}

static void check_both_are_stored(void) {
    stop();
    start(LCD SIGN);
    check_both_are_shown();
}

static void check_both_are_kept(void) {
    world_run(11 * SECOND);
    check_both_are_shown();
    check_both_are_stored();
}

static void a_mistyped_folder_is_corrected_by_a_reload(void **state) {
    (void)state;
    store_good_state();
    start_in(elsewhere, LCD SIGN);
    change_state();
    world_run(20 * SECOND);
    reload(folder, LCD SIGN);
    check_both_are_kept();
}

static void a_folder_is_first_named_by_a_reload(void **state) {
    (void)state;
    store_good_state();
    start_in(NULL, LCD SIGN);
    change_state();
    reload(folder, LCD SIGN);
    check_both_are_kept();
}

static void displays_that_have_left_are_merged_too(void **state) {
    (void)state;
    store_good_state();
    start_in(elsewhere, LCD SIGN);
    change_state();
    reload(folder, "");
    world_run(20 * SECOND);
    check_both_are_stored();
}

static void a_display_that_the_same_reload_corrects_loses_nothing(void **state) {
    (void)state;
    store_good_state();
    start_in(elsewhere, ONE_LINE);
    reload(folder, LCD);
    world_run(3 * SECOND);
    assert_string_equal(world_line("lcd", 2), "older");
    assert_int_equal(world_log_count("not restored"), 0);
}

static void a_stop_right_after_the_reload_loses_nothing(void **state) {
    (void)state;
    store_good_state();
    start_in(elsewhere, LCD SIGN);
    change_state();
    reload(folder, LCD SIGN);
    store_wind_down();
    fleet_wind_down();
    check_both_are_stored();
}

static void the_old_folder_gets_the_last_changes(void **state) {
    (void)state;
    start(LCD);
    write_time = 2 * SECOND;
    world_do("lcd", "being written");
    world_run(SECOND);
    world_post("lcd", "last");
    reload(elsewhere, LCD);
    world_run(20 * SECOND);
    assert_true(is_stored(folder, "last"));
    assert_true(is_stored(elsewhere, "last"));
}

static void a_folder_that_hangs_can_be_left(void **state) {
    (void)state;
    start(LCD);
    write_time = 86400 * SECOND;
    world_do("lcd", "kept");
    world_run(SECOND);
    reload(elsewhere, LCD);
    write_time = 0;
    world_run(15 * SECOND);
    assert_true(is_stored(elsewhere, "kept"));
}

static void a_reload_brings_back_nothing_that_was_removed(void **state) {
    AUTO_FREE char *respelt = must_format("%s/.", folder);
    char *const state_dirs[] = {folder, respelt, NULL, folder};
    (void)state;
    start(LCD);
    for (size_t i = 0; i < COUNT_OF(state_dirs); i++) {
        world_do("lcd", "gone");
        world_run(11 * SECOND);
        world_do("lcd", "{'remove': true}");
        reload(state_dirs[i], LCD);
        world_run(11 * SECOND);
        assert_int_equal(screen_count(), 0);
    }
    assert_int_equal(world_log_count("locked"), 0);
}

/* `bad` is what stands in the file's place at the start. NULL is a folder, which root cannot read.
 */
static void check_mending(const char *bad) {
    store_good_state();
    AUTO_FREE char *good = read_text(path);
    assert_int_equal(remove(path), 0);
    if (bad)
        write_state(bad);
    else
        mkdir(path, 0700);
    start(LCD SIGN);
    change_state();
    world_run(20 * SECOND);
    assert_int_equal(remove(path), 0);
    write_state(good);
    reload(folder, LCD SIGN);
    check_both_are_kept();
}

static void an_unreadable_file_is_used_once_it_is_mended(void **state) {
    (void)state;
    check_mending(NULL);
}

static void a_newer_file_can_be_replaced_by_an_old_one(void **state) {
    (void)state;
    check_mending("{\"version\": 2}");
}

static void a_damaged_file_can_be_put_back_mended(void **state) {
    (void)state;
    check_mending("{\"vers");
}

static void a_folder_that_takes_the_place_of_another_is_read_before_it_is_written(void **state) {
    AUTO_FREE char *away = must_format("%s/away", root);
    (void)state;
    store_good_state();
    assert_int_equal(rename(folder, away), 0);
    start(LCD SIGN);
    assert_int_equal(remove_tree(folder), 0);
    assert_int_equal(rename(away, folder), 0);
    change_state();
    world_run(SECOND);
    check_both_are_kept();
}

static void a_folder_that_cannot_be_made_is_tried_again(void **state) {
    (void)state;
    write_state("in the way");
    start_in(path, LCD);
    world_do("lcd", "kept");
    world_run(60 * SECOND);
    assert_int_equal(world_log_count("cannot make or open"), 1);
    unlink(path);
    world_run(11 * SECOND);
    assert_true(is_stored(path, "kept"));
}

static struct folder claim_as(const char *config_path) {
    struct folder claimed = {0};
    struct problem problem;
    assert_int_equal(folder_claim(&claimed, folder, config_path, &problem), CLAIM_HELD);
    return claimed;
}

static void a_daemon_that_finds_the_lock_taken_stores_in_a_subfolder_from_then_on(void **state) {
    (void)state;
    store_good_state();
    AUTO_FREE char *before = read_text(path);
    struct folder other = claim_as("other.conf");
    start(LCD SIGN);
    assert_int_equal(world_log_count("is locked by another displayd, so this one stores in"), 1);
    change_state();
    folder_release(&other);
    check_both_are_stored();

    other = claim_as("other.conf");
    assert_string_equal(other.path, folder);
    folder_release(&other);
    AUTO_FREE char *after = read_text(path);
    assert_string_equal(after, before);
}

static void a_daemon_waits_for_the_lock_of_one_with_the_same_config(void **state) {
    (void)state;
    store_good_state();
    struct folder twin = claim_as("ours.conf");
    start(LCD SIGN);
    writes = 0;
    change_state();
    world_run(60 * SECOND);
    assert_int_equal(world_log_count("locked by another displayd with the same config"), 1);
    assert_int_equal(writes, 0);
    folder_release(&twin);
    check_both_are_kept();
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_mistyped_folder_is_corrected_by_a_reload),
        CASE(a_folder_is_first_named_by_a_reload),
        CASE(displays_that_have_left_are_merged_too),
        CASE(a_display_that_the_same_reload_corrects_loses_nothing),
        CASE(a_stop_right_after_the_reload_loses_nothing),
        CASE(the_old_folder_gets_the_last_changes),
        CASE(a_folder_that_hangs_can_be_left),
        CASE(a_reload_brings_back_nothing_that_was_removed),
        CASE(an_unreadable_file_is_used_once_it_is_mended),
        CASE(a_newer_file_can_be_replaced_by_an_old_one),
        CASE(a_damaged_file_can_be_put_back_mended),
        CASE(a_folder_that_takes_the_place_of_another_is_read_before_it_is_written),
        CASE(a_folder_that_cannot_be_made_is_tried_again),
        CASE(a_daemon_that_finds_the_lock_taken_stores_in_a_subfolder_from_then_on),
        CASE(a_daemon_waits_for_the_lock_of_one_with_the_same_config),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
