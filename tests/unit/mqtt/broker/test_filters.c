#include <mosquitto.h>

#include "daemon/base/buffer.h"
#include "daemon/mqtt/broker/filters.h"
#include "tests/support/check.h"

enum { MAX_LEVELS = 3, TOPIC_LEVELS = MAX_LEVELS + 1, ROUNDS = 400 };

static const char *const levels[] = {"a", "ab", "$", "+"};
enum { WORDS = 3 /* the levels that a topic can have */ };

static char *filter_draw(uint64_t *seed) {
    struct buffer filter = {0};
    unsigned count = 1 + random_below(seed, MAX_LEVELS);
    for (unsigned i = 0; i < count; i++) {
        bool rest = i == count - 1 && random_below(seed, 3) == 0;
        buffer_printf(&filter, "%s%s", i ? "/" : "",
                      rest ? "#" : levels[random_below(seed, COUNT_OF(levels))]);
    }
    return buffer_take(&filter);
}

/* libmosquitto is the judge. Its 2.0.11 overlooks that `+/#` matches its parent. */
static bool matches(const char *filter, const char *topic) {
    bool found = false;
    size_t length = strlen(filter);
    assert_int_equal(mosquitto_topic_matches_sub(filter, topic, &found), MOSQ_ERR_SUCCESS);
    if (found || length < 2 || filter[length - 1] != '#')
        return found;
    AUTO_FREE char *parent = must_format("%.*s", (int)length - 2, filter);
    return matches(parent, topic);
}

/* Tries all topics below `topic`. Returns whether one matches both. */
static bool share_a_topic(const char *one, const char *other, const char *merged, const char *topic,
                          unsigned depth) {
    bool shared = false;
    for (unsigned i = 0; depth < TOPIC_LEVELS && i < WORDS; i++) {
        AUTO_FREE char *next = must_format("%s%s%s", topic, depth ? "/" : "", levels[i]);
        if (merged && (matches(one, next) || matches(other, next)) && !matches(merged, next))
            fail_msg("%s of %s and %s misses %s", merged, one, other, next);
        shared |= matches(one, next) && matches(other, next);
        shared |= share_a_topic(one, other, merged, next, depth + 1);
    }
    return shared;
}

static void overlap_and_merge_agree_with_every_topic(void **state) {
    (void)state;
    uint64_t seed = 1;
    unsigned overlaps = 0;
    for (unsigned round = 0; round < ROUNDS; round++) {
        AUTO_FREE char *one = filter_draw(&seed);
        AUTO_FREE char *other = filter_draw(&seed);
        AUTO_FREE char *merged = filters_overlap(one, other) ? filters_merge(one, other) : NULL;
        if (share_a_topic(one, other, merged, "", 0) != (merged != NULL))
            fail_msg("wrong about %s and %s", one, other);
        overlaps += merged != NULL;
    }
    assert_in_range(overlaps, ROUNDS / 10, ROUNDS - ROUNDS / 10);
}

static void a_merge_is_no_wider_than_need_be(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"a/+/c", "a/b/+", "a/+/+"}, {"a/b", "a/+", "a/+"},       {"a", "a/#", "a/#"},
        {"a/+/#", "a/b", "a/+/#"},   {"/a//+", "/+//b", "/+//+"}, {"a/b", "a/b", "a/b"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        AUTO_FREE char *merged = filters_merge(cases[i][0], cases[i][1]);
        assert_string_equal(merged, cases[i][2]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(overlap_and_merge_agree_with_every_topic),
        cmocka_unit_test(a_merge_is_no_wider_than_need_be),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
