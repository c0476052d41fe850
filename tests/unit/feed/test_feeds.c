/* Which screens leave with a `[screen]` section. */
#include "daemon/store/ledger.h"
#include "tests/unit/feed/feeding.h"

static void configure_feeds(size_t count) {
    sections_set(count ? "[screen weather]\ndisplay = lcd\ntopic = weather\nttl = 60" : "");
    world_run(SECOND);
}

static void start_feeding(void) {
    start(LCD);
    configure_feeds(1);
    publish("weather", "sunny");
    assert_non_null(screen_named("weather"));
}

static void check_a_screen_of_that_name_stays(void) {
    world_do("lcd", "{'screen': 'weather', 'text': 'sunny'}");
    configure_feeds(0);
    sections_set(NULL);
    stop();
    start(LCD);
    configure_feeds(0);
    assert_non_null(screen_named("weather"));
}

static void a_screen_leaves_with_its_section(void **state) {
    (void)state;
    start_feeding();
    world_do("lcd", "{'screen': 'weather', 'line2': 'added'}");
    ledger_put("lcd", hash_text("another fact"), hash_text("its value"));
    configure_feeds(0);
    assert_null(screen_named("weather"));
    assert_int_equal(ledger_get("lcd", hash_text("another fact")), hash_text("its value"));
    check_a_screen_of_that_name_stays();
}

static void a_section_that_left_while_expired_has_no_claim(void **state) {
    (void)state;
    start_feeding();
    world_run(61 * SECOND);
    configure_feeds(0);
    check_a_screen_of_that_name_stays();
}

static void nor_has_one_that_left_while_the_daemon_was_down(void **state) {
    (void)state;
    start_feeding();
    sections_set(NULL);
    stop();
    virtual_clock_run(61 * SECOND);
    start(LCD);
    configure_feeds(0);
    check_a_screen_of_that_name_stays();
}

static void nor_has_one_that_the_first_release_stored(void **state) {
    (void)state;
    start(LCD);
    ledger_put("lcd", hash_text("feed weather"), 1);
    ledger_put("lcd", hash_text("feed shown"), 1);
    world_do("lcd", "{'screen': 'shown', 'text': 'fed'}");
    configure_feeds(0);
    assert_null(screen_named("shown"));
    check_a_screen_of_that_name_stays();
}

static void a_screen_that_a_user_has_replaced_stays(void **state) {
    (void)state;
    start_feeding();
    world_do("lcd", "{'screen': 'weather', 'text': 'mine'}");
    configure_feeds(0);
    assert_non_null(screen_named("weather"));
}

static void a_refused_message_claims_no_screen(void **state) {
    AUTO_FREE char *too_long = must_format("%02000d", 0);
    (void)state;
    start(LCD);
    world_do("lcd", "{'screen': 'weather', 'text': 'mine'}");
    configure_feeds(1);
    publish("weather", too_long);
    assert_int_equal(world_log_count("cannot show"), 1);
    configure_feeds(0);
    assert_non_null(screen_named("weather"));
}

static void a_file_that_turns_up_late_brings_no_screen_of_a_section_that_left(void **state) {
    (void)state;
    start_feeding();
    world_send("lcd", "own");
    sections_set(NULL);
    stop();
    start_in(elsewhere, LCD);
    configure_feeds(0);
    reload(folder, LCD);
    world_run(SECOND);
    assert_non_null(screen_named("main"));
    assert_null(screen_named("weather"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FEED_CASE(a_screen_leaves_with_its_section),
        FEED_CASE(a_section_that_left_while_expired_has_no_claim),
        FEED_CASE(nor_has_one_that_left_while_the_daemon_was_down),
        FEED_CASE(nor_has_one_that_the_first_release_stored),
        FEED_CASE(a_screen_that_a_user_has_replaced_stays),
        FEED_CASE(a_refused_message_claims_no_screen),
        FEED_CASE(a_file_that_turns_up_late_brings_no_screen_of_a_section_that_left),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
