#include <mosquitto.h>

#include "daemon/feed/index.h"
#include "daemon/feed/levels.h"
#include "tests/support/check.h"

enum { FEEDS = 40, TOPICS = 3 };

static char *topic_make(uint64_t *seed, bool wild) {
    static const char *const levels[] = {"a", "b", "ab", "", "$c", "+"};
    struct buffer topic = {0};
    buffer_add_text(&topic, levels[random_below(seed, COUNT_OF(levels) - !wild)]);
    for (unsigned more = random_below(seed, 3) + !topic.length; more > 0; more--)
        buffer_printf(&topic, "/%s", levels[random_below(seed, COUNT_OF(levels) - !wild)]);
    if (wild && random_below(seed, 4) == 0)
        buffer_add_text(&topic, "/#");
    return buffer_take(&topic);
}

static bool follows(const struct feed_config *feed, const char *topic) {
    bool matches = false;
    for (size_t i = 0; i < TOPICS && !matches; i++)
        assert_int_equal(mosquitto_topic_matches_sub(feed->topics[i], topic, &matches), 0);
    return matches;
}

static void it_finds_the_feeds_that_libmosquitto_does(void **state) {
    static struct feed_config feeds[FEEDS];
    uint64_t seed = 5;
    (void)state;
    for (size_t i = 0; i < FEEDS; i++)
        while (feeds[i].topic_count < TOPICS)
            feeds[i].topics[feeds[i].topic_count++] = topic_make(&seed, true);
    struct index index = index_build(&(struct config){.feeds = feeds, .feed_count = FEEDS});
    for (int round = 0; round < 1000; round++) {
        AUTO_FREE char *topic = topic_make(&seed, false);
        size_t count, expected = 0;
        AUTO_FREE size_t *found = index_find(&index, topic, &count);
        for (size_t i = 0; i < FEEDS; i++)
            if (follows(&feeds[i], topic) && (expected >= count || found[expected++] != i))
                fail_msg("%s does not find feed %zu", topic, i);
        assert_int_equal(count, expected);
    }
    index_clear(&index);
}

static void wildcards_stand_for_levels(void **state) {
    AUTO_BUFFER matched = {0};
    (void)state;
    assert_true(levels_match("a/+/c/#", "a/b/c/d/e", &matched));
    assert_string_equal(matched.data, "/b/d/e");
    assert_true(levels_match("#", "a/b", NULL));
    assert_false(levels_match("#", "$SYS/b", NULL));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_finds_the_feeds_that_libmosquitto_does),
        cmocka_unit_test(wildcards_stand_for_levels),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
