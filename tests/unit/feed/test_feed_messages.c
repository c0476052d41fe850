/* What messages do to a [screen]. */
#include "daemon/store/ledger.h"
#include "daemon/store/memos.h"
#include "tests/unit/feed/feeding.h"

#define SONG SCREEN "topic.artist = a\ntopic.title = t\ntext = {artist}: {title}\n"
#define ROOMS SCREEN "topic = rooms/+/air\nper_topic = on\ntext = {@topic.1} {t} {h}\n"

static size_t notification_count(void) {
    return content_notification_count(display_content(world_display("lcd")));
}

static void a_field_keeps_its_last_value(void **state) {
    (void)state;
    start_with(SCREEN "topic = plug\ntext = {power} W {volts} V");
    publish("plug", "{'power': 40}");
    assert_shows("40 W -- V");
    publish("plug", "{'volts': 230}");
    assert_shows("40 W 230 V");
    publish("plug", "{'power': null}");
    assert_shows("-- W 230 V");
}

static void it_is_the_last_from_that_topic(void **state) {
    (void)state;
    start_with(SCREEN "topic = air/+\ntext = {t} {h}");
    publish("air/garden", "{'t': 1, 'h': 2}");
    publish("air/shed", "{'t': 3}");
    assert_shows("3 --");
    publish("air/garden", "{'t': 4}");
    assert_shows("4 2");
}

static void only_so_many_topics_are_remembered(void **state) {
    (void)state;
    start_with(SCREEN "topic = air/+\ntopic.once = once\ntext = {t} {h} {once}");
    publish("once", "kept");
    publish("air/first", "{'t': 1, 'h': 2}");
    for (int i = 0; i < 40; i++) {
        AUTO_FREE char *topic = must_format("air/%d", i);
        publish(topic, "{'t': 3}");
    }
    publish("air/first", "{'t': 4}");
    assert_shows("4 -- kept");
}

static void a_field_that_is_too_long_is_not_kept(void **state) {
    AUTO_FREE char *too_long = must_format("%02000d", 0);
    (void)state;
    start_with(SONG);
    publish("a", "Abba");
    publish("a", too_long);
    publish("t", "SOS");
    assert_shows("Abba: SOS");
    assert_int_equal(world_log_count("cannot show a message from a: a field has more than"), 1);
}

static void a_message_with_no_field_is_ignored_and_renews_nothing(void **state) {
    (void)state;
    start_with(SCREEN "topic = plug\ntext = {power} W {@node}\nttl = 10");
    publish("plug", "{'link': 1}");
    assert_int_equal(screen_count(), 0);
    publish("plug", "{'power': 40}");
    world_run(8 * SECOND);
    publish("plug", "{'link': 1}");
    publish("plug", "offline");
    assert_shows("40 W pi");
    world_run(2 * SECOND);
    assert_int_equal(screen_count(), 0);
}

static void values_end_with_the_ttl(void **state) {
    (void)state;
    start_with(SCREEN "topic = plug\ntext = {power} {volts}\nttl = 10");
    publish("plug", "{'power': 40}");
    world_run(11 * SECOND);
    publish("plug", "{'volts': 230}");
    assert_shows("-- 230");
}

static void several_topics_make_one_screen(void **state) {
    (void)state;
    start_with(SCREEN "topic.sun = solar\ntopic.Grid = meter\ntopic = own\ntopic.twin = meter\n"
                      "line1 = {sun|scale 0.001:.1} {grid.total:.0} {a}\n"
                      "line2 = {grid['l 1'][0]} {twin.total} {@topic}");
    publish("solar", "1250");
    assert_shows("1.3 -- --|-- -- solar");
    publish("own", "{'a': 5, 'sun': 0}");
    publish("meter", "{'total': -7.6, 'l 1': [2]}");
    assert_shows("1.3 -8 5|2 -7.6 meter");
    assert_int_equal(screen_count(), 1);
}

static void a_silent_topic_becomes_dashes_and_the_last_takes_the_screen(void **state) {
    (void)state;
    start_with(SONG "ttl = 10");
    publish("a", "Abba");
    world_run(6 * SECOND);
    publish("t", "SOS");
    usec_t end = screen_named("s")->expires_at;
    world_run(3 * SECOND);
    assert_shows("Abba: SOS");
    world_run(SECOND);
    assert_shows("--: SOS");
    assert_int_equal(screen_named("s")->expires_at, end);
    world_run(6 * SECOND);
    assert_int_equal(screen_count(), 0);
    publish("a", "Queen");
    assert_shows("Queen: --");
}

static void silence_leaves_a_screen_alone_that_was_replaced(void **state) {
    (void)state;
    start_with(SONG "ttl = 10");
    publish("a", "Abba");
    world_run(6 * SECOND);
    publish("t", "SOS");
    world_do("lcd", "{'screen': 's', 'text': 'mine'}");
    world_run(20 * SECOND);
    assert_shows("mine");
}

static void several_displays_show_what_each_can(void **state) {
    (void)state;
    start_with("[screen s]\ndisplay = lcd hall\ntopic = t\ntext = a\\nb\nline2 = {}\nline8 = c");
    publish("t", "7");
    assert_shows("a|7");
    assert_string_equal(shown_on("hall"), "a|7");
}

static void parts_below_the_last_line_are_left_out(void **state) {
    (void)state;
    start_with("[screen s]\ndisplay = lcd hall\ntopic = t\ntext = a\\nb\\n{}{@fill}c");
    publish("t", "7");
    assert_shows("a|b");
    assert_string_equal(world_line("hall", 3), "7                  c");
}

static void when_picks_the_messages(void **state) {
    static const struct {
        const char *when, *passes, *fails;
    } cases[] = {
        {"id == 7", "{'id': 7.0, 'v': 1}", "{'id': 70, 'v': 2}"},
        {"id == single", "{'id': 'single', 'v': 1}", "{'v': 2}"},
        {"{a['b c']}==\"x > y\"", "{'a': {'b c': 'x > y'}, 'v': 1}", "{'a': {'b c': 'x'}, 'v': 2}"},
        {"id == 0x00158d0001a2b3c4", "{'id': '0x00158d0001a2b3c4', 'v': 1}",
         "{'id': '0x00158d0001a2b3c5', 'v': 2}"},
        {"id != 7", "{'id': 8, 'v': 1}", "{'id': 7, 'v': 2}"},
        {"id != 7", "{'id': null, 'v': 1}", "{'v': 2}"},
        {"v < 2", "{'v': 1}", "{'v': 2}"},
        {"v <= 1", "{'v': 1}", "{'v': 'unavailable'}"},
        {"id > -5", "{'id': '10 W', 'v': 1}", "{'id': -5, 'v': 2}"},
        {"id|scale 2 >= 4", "{'id': 2, 'v': 1}", "{'id': 1, 'v': 2}"},
    };
    (void)state;
    start(DISPLAYS);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        AUTO_FREE char *section =
            must_format(SCREEN "topic = t\ntext = {v}\nwhen = %s", cases[i].when);
        sections_set("");
        sections_set(section);
        publish("t", cases[i].fails);
        assert_int_equal(screen_count(), 0);
        publish("t", cases[i].passes);
        publish("t", cases[i].fails);
        assert_shows("1");
    }
}

static void when_judges_its_own_topic_or_the_topics_name(void **state) {
    (void)state;
    start_with(SONG "when = title != Jingle");
    publish("t", "SOS");
    publish("t", "Jingle");
    publish("a", "Abba");
    assert_shows("Abba: SOS");
    sections_set(SCREEN "topic = z/+\nwhen = @topic.1 != bridge");
    publish("z/lamp", "on");
    publish("z/bridge", "log");
    assert_shows("on");
}

static void each_message_is_a_notification_but_no_replay(void **state) {
    (void)state;
    start_with(SCREEN "topic = bell\nwhen = action == single\nnotify = on\nduration = 20\n"
                      "beep = on\ntext = Ring {n}");
    deliver("bell", "{'action': 'single', 'n': 0}", true, true);
    publish("bell", "{'action': 'hold', 'n': 0}");
    assert_int_equal(notification_count(), 0);
    publish("bell", "{'action': 'single', 'n': 1}");
    publish("bell", "{'action': 'single', 'n': 2}");
    assert_int_equal(notification_count(), 2);
    assert_int_equal(screen_count(), 0);
    world_run(18 * SECOND);
    assert_shows("Ring 1");
    world_run(2 * SECOND);
    assert_shows("Ring 2");
}

static void a_notification_has_its_priority(void **state) {
    (void)state;
    start_with(SCREEN "topic = leak\nnotify = on\npriority = 5\nline2 = Leak");
    world_do("lcd", "{'notify': {'text': 'Tea', 'duration': 0}}");
    publish("leak", "1");
    assert_shows("|Leak");
    world_run(5 * SECOND);
    assert_shows("Tea");
}

static void per_topic_gives_each_topic_a_screen(void **state) {
    AUTO_FREE char *long_topic = must_format("rooms/%0100d/air", 0);
    (void)state;
    start_with(ROOMS);
    publish("rooms/hall/air", "{'t': 1, 'h': 2}");
    publish("rooms/bath/air", "{'t': 3}");
    publish("rooms/hall/air", "{'t': 4}");
    publish("rooms/shed/air", "{'link': 4}");
    assert_string_equal(screen_named("s/hall")->slide.text, "hall 4 2");
    assert_string_equal(screen_named("s/bath")->slide.text, "bath 3 --");
    publish(long_topic, "{'t': 5}");
    assert_int_equal(screen_count(), 3);
    publish("rooms/hall/air", "");
    assert_null(screen_named("s/hall"));
    sections_set("");
    assert_int_equal(screen_count(), 0);
}

static void per_topic_stays_within_the_limit_on_screens(void **state) {
    (void)state;
    start_with(ROOMS "ttl = 10");
    for (int round = 0; round < 10; round++) {
        for (int i = 0; i < 40; i++) {
            AUTO_FREE char *topic = must_format("rooms/%d-%d/air", round, i);
            publish(topic, "{'t': 1, 'h': 2}");
        }
        assert_int_equal(screen_count(), MAX_SCREENS);
        world_run(11 * SECOND);
    }
    assert_int_equal(world_log_count("cannot show"), 1);
    size_t facts;
    ledger_entries("lcd", &facts);
    assert_in_range(facts, 1, MAX_SCREENS + 1);
    assert_null(memo_get("lcd", "s/0-0"));
}

static void a_field_that_a_topic_never_had_is_logged_once(void **state) {
    (void)state;
    start_with(SCREEN "topic = air\ntext = {temp} {h} {@time}");
    publish("air", "{'temperature': 1, 'h': 2, 'wind': {'gusts': [3]}}");
    publish("air", "{'temperature': 1}");
    assert_int_equal(world_log_count("[screen s] has not seen"), 1);
    assert_int_equal(
        world_log_count("field temp on air yet; its message has temperature, h, wind.gusts.0\n"),
        1);
}

static void a_comma_that_may_group_thousands_is_logged_once(void **state) {
    (void)state;
    start_with(SCREEN "topic = t\ntext = {w:.0} {id}");
    publish("t", "{'w': '21,46', 'id': '1,234'}");
    assert_int_equal(world_log_count("groups thousands"), 0);
    publish("t", "{'w': '1,234 W'}");
    publish("t", "{'w': '12,345'}");
    assert_shows("12 1,234");
    assert_int_equal(world_log_count("[screen s] 1,234 W: a comma before three digits"), 1);
    assert_int_equal(world_log_count("groups thousands, say so with locale"), 1);
}

static void no_break_spaces_are_blanks_outside_quotes(void **state) {
    (void)state;
    start_with(SCREEN "topic.a = t\nwhen = a.id\u00A0==\u00A07\n"
                      "text = {\u00A0a.w\u00A0|\u00A0scale\u00A02:.0} {a['x\u00A0y']}");
    publish("t", "{'id': 7, 'w': 4, 'x y': 0, 'x\u00A0y': 1}");
    assert_shows("8 1");
}

static void without_a_topic_it_is_always_there(void **state) {
    (void)state;
    start_with(SCREEN "priority = -1\ntext = {@node} {@address}");
    assert_shows("pi --");
    machine_address = "10.0.0.7";
    world_run(2 * SECOND);
    assert_shows("pi 10.0.0.7");
    world_send("lcd", "{'screen': 's', 'remove': true}");
    world_run(SECOND);
    assert_shows("pi 10.0.0.7");
    machine_address = "10.0.0.8";
    world_run(2 * SECOND);
    assert_shows("pi 10.0.0.8");
    sections_set("");
    assert_int_equal(screen_count(), 0);
}

static void a_new_address_renews_no_ttl(void **state) {
    (void)state;
    start_with(SCREEN "topic = t\ntext = {} {@address}\nttl = 10");
    publish("t", "up");
    machine_address = "10.0.0.7";
    world_run(8 * SECOND);
    assert_shows("up 10.0.0.7");
    world_run(2 * SECOND);
    machine_address = "10.0.0.8";
    world_run(3 * SECOND);
    assert_int_equal(screen_count(), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FEED_CASE(a_field_keeps_its_last_value),
        FEED_CASE(it_is_the_last_from_that_topic),
        FEED_CASE(only_so_many_topics_are_remembered),
        FEED_CASE(a_field_that_is_too_long_is_not_kept),
        FEED_CASE(a_message_with_no_field_is_ignored_and_renews_nothing),
        FEED_CASE(values_end_with_the_ttl),
        FEED_CASE(several_topics_make_one_screen),
        FEED_CASE(a_silent_topic_becomes_dashes_and_the_last_takes_the_screen),
        FEED_CASE(silence_leaves_a_screen_alone_that_was_replaced),
        FEED_CASE(several_displays_show_what_each_can),
        FEED_CASE(parts_below_the_last_line_are_left_out),
        FEED_CASE(when_picks_the_messages),
        FEED_CASE(when_judges_its_own_topic_or_the_topics_name),
        FEED_CASE(each_message_is_a_notification_but_no_replay),
        FEED_CASE(a_notification_has_its_priority),
        FEED_CASE(per_topic_gives_each_topic_a_screen),
        FEED_CASE(per_topic_stays_within_the_limit_on_screens),
        FEED_CASE(a_field_that_a_topic_never_had_is_logged_once),
        FEED_CASE(a_comma_that_may_group_thousands_is_logged_once),
        FEED_CASE(no_break_spaces_are_blanks_outside_quotes),
        FEED_CASE(without_a_topic_it_is_always_there),
        FEED_CASE(a_new_address_renews_no_ttl),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
