/* What a [screen] still knows after a reload or a restart. */
#include "tests/unit/feed/feeding.h"

#define TOPICS SCREEN "topic.artist = a\ntopic.title = t\n"
#define SONG TOPICS "text = {artist}: {title}\n"
#define ROOMS SCREEN "topic = rooms/+\nper_topic = on\ntext = {t} {h}\n"

static void a_topic_that_is_not_retained_keeps_its_value(void **state) {
    (void)state;
    start_with(SONG);
    publish("a", "Abba");
    publish("t", "SOS");
    restart_with(SECOND, SONG);
    replay_old("t", "SOS");
    assert_shows("Abba: SOS");
    publish("t", "Waterloo");
    assert_shows("Abba: Waterloo");
}

static void each_topic_keeps_its_own_time(void **state) {
    (void)state;
    start_with(SONG "ttl = 60");
    publish("a", "Abba");
    world_run(30 * SECOND);
    publish("t", "SOS");
    restart_with(10 * SECOND, SONG "ttl = 60");
    replay_old("a", "Abba");
    world_run(15 * SECOND);
    assert_shows("Abba: SOS");
    world_run(2 * SECOND);
    assert_shows("--: SOS");
    restart_with(0, SONG "ttl = 60");
    replay_old("a", "Abba");
    publish("t", "Waterloo");
    assert_shows("--: Waterloo");
}

static void a_topic_falls_silent_while_the_daemon_is_down(void **state) {
    (void)state;
    start_with(SONG "ttl = 60");
    publish("a", "Abba");
    world_run(30 * SECOND);
    publish("t", "SOS");
    restart_with(40 * SECOND, SONG "ttl = 60");
    assert_shows("--: SOS");
    restart_with(40 * SECOND, SONG "ttl = 60");
    replay_old("a", "Abba");
    replay_old("t", "SOS");
    assert_int_equal(screen_count(), 0);
    publish("a", "Queen");
    assert_shows("Queen: --");
}

static void an_old_replay_fills_what_was_not_stored(void **state) {
    (void)state;
    start_with(SONG);
    publish("t", "SOS");
    replay_old("t", "older");
    replay_old("a", "Abba");
    assert_shows("--: SOS");
    publish("t", "Waterloo");
    assert_shows("Abba: Waterloo");
}

static void a_changed_template_shows_the_values_that_it_has(void **state) {
    (void)state;
    start_with(SONG);
    publish("a", "Abba");
    publish("t", "SOS");
    sections_set(TOPICS "line1 = {title:5}!\nline2 = {artist|map Abba=ABBA}");
    assert_shows("SOS  !|ABBA");
    sections_set(SCREEN "topic.artist = other\ntopic.title = t\ntext = {artist}: {title}");
    assert_shows("--: SOS");
}

static void an_unchanged_section_leaves_its_screen_alone(void **state) {
    (void)state;
    start_with(SONG);
    publish("a", "Abba");
    world_do("lcd", "{'screen': 's', 'line2': 'added'}");
    sections_set(SONG);
    assert_shows("Abba: --|added");
}

static void values_that_change_no_text_are_not_written(void **state) {
    (void)state;
    start_with(SCREEN "topic = t\ntext = {:.0}");
    publish("t", "21.1");
    world_run(20 * SECOND);
    unsigned before = writes;
    publish("t", "21.2");
    world_run(20 * SECOND);
    assert_int_equal(writes, before);
}

static void screens_for_each_topic_stay_their_feeds(void **state) {
    (void)state;
    start_with(ROOMS);
    publish("rooms/hall", "{'t': 1, 'h': 2}");
    publish("rooms/bath", "{'t': 3}");
    world_send("lcd", "{'screen': 's/own', 'text': 'mine'}");
    world_send("lcd", "{'screen': 's/bath', 'text': 'mine'}");
    restart_with(SECOND, ROOMS);
    publish("rooms/hall", "{'t': 4}");
    replay_old("rooms/shed", "{'t': 5}");
    assert_string_equal(screen_named("s/hall")->slide.text, "4 2");
    assert_int_equal(screen_count(), 3);
    restart_with(SECOND, SCREEN "topic = halls/+\nper_topic = on\ntext = {t} {h}");
    assert_null(screen_named("s/hall"));
    assert_int_equal(screen_count(), 2);
}

static void a_screen_leaves_a_display_that_is_no_longer_named(void **state) {
    (void)state;
    start_with("[screen s]\ndisplay = lcd hall\ntopic = t\nline1 = {}");
    publish("t", "7");
    restart_with(SECOND, "[screen s]\ndisplay = hall\ntopic = t\nline1 = {}");
    assert_shows("");
    assert_string_equal(shown_on("hall"), "7");
    sections_set("[screen s]\ndisplay = hall\ntopic = t\nline1 = {}\nnotify = on");
    assert_string_equal(shown_on("hall"), "");
}

static struct buffer subscribed;

static void subscribe(const char *filter, bool replay) {
    buffer_printf(&subscribed, "%s%s ", filter, replay ? "!" : "");
}

static void a_changed_section_takes_all_its_replays_once(void **state) {
    (void)state;
    start_with(SONG "ttl = 10\n[screen other]\ndisplay = hall\ntopic = t");
    for (int round = 0; round < 2; round++) {
        feeds_begin_replays(subscribe);
        replay_old("a", "Abba");
        replay_old("t", "SOS");
        feeds_end_replays();
        assert_shows(round ? "" : "Abba: SOS");
        world_run(10 * SECOND);
        replay_old("t", "SOS");
    }
    assert_string_equal(subscribed.data, "a! t! a t ");
    buffer_free(&subscribed);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FEED_CASE(a_topic_that_is_not_retained_keeps_its_value),
        FEED_CASE(each_topic_keeps_its_own_time),
        FEED_CASE(a_topic_falls_silent_while_the_daemon_is_down),
        FEED_CASE(an_old_replay_fills_what_was_not_stored),
        FEED_CASE(a_changed_template_shows_the_values_that_it_has),
        FEED_CASE(an_unchanged_section_leaves_its_screen_alone),
        FEED_CASE(values_that_change_no_text_are_not_written),
        FEED_CASE(screens_for_each_topic_stay_their_feeds),
        FEED_CASE(a_screen_leaves_a_display_that_is_no_longer_named),
        FEED_CASE(a_changed_section_takes_all_its_replays_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
