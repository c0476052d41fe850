#include "daemon/mqtt/topics.h"
#include "tests/support/check.h"

static struct feed_config feed = {.topics = {"other", "zigbee/+/air"}, .topic_count = 2};
static const struct config config = {
    .node = "pi",
    .mqtt = {.prefix = "home/signs", .discovery_prefix = "homeassistant"},
    .feeds = &feed,
    .feed_count = 1,
};

static void splits_only_topics_under_the_prefix(void **state) {
    (void)state;
    char display[MAX_NAME + 1];
    assert_string_equal(topic_split("home/signs/hall/set/leds/2", display), "set/leds/2");
    assert_string_equal(display, "hall");
    assert_null(topic_split("home/signs2/hall/set", display));
    assert_null(topic_split("home/signs/hall", display));
    assert_null(topic_split("home/signs//set", display));
    assert_null(topic_split("home", display));

    AUTO_FREE char *longest = must_format("home/signs/%0*d/set", MAX_NAME, 0);
    AUTO_FREE char *too_long = must_format("home/signs/%0*d/set", MAX_NAME + 1, 0);
    assert_non_null(topic_split(longest, display));
    assert_null(topic_split(too_long, display));
}

static void responses_go_only_where_they_mean_nothing(void **state) {
    (void)state;
    static const char *const taken[] = {"replies/1", "home/signs/hall/result", "zigbee/x",
                                        "home/signs/replies/settle", "displayd/hall/set"};
    static const char *const refused[] = {
        "",
        "replies/+",
        "replies/#",
        "$SYS/x",
        "home/signs/hall/set",
        "home/signs/hall/set/",
        "home/signs/other/set/leds/2",
        "home/signs/hall/state",
        "home/signs/hall/key",
        "home/signs/hall/owner",
        "home/signs/hall/sensor/light",
        "home/signs/daemon/pi/availability",
        "homeassistant/text/a/b/config",
        "zigbee/shed/air",
    };
    for (size_t i = 0; i < COUNT_OF(taken); i++)
        if (!topic_takes_responses(taken[i]))
            fail_msg("refused \"%s\"", taken[i]);
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        if (topic_takes_responses(refused[i]))
            fail_msg("took \"%s\"", refused[i]);
}

int main(void) {
    topics_configure(&config);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(splits_only_topics_under_the_prefix),
        cmocka_unit_test(responses_go_only_where_they_mean_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
