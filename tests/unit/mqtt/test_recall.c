#include "daemon/mqtt/recall.h"
#include "daemon/store/ledger.h"
#include "tests/support/check.h"
#include "tests/support/virtual_clock.h"

enum { TOPICS = 3, STEPS = 4000 };

/* What a broker retains. */
struct broker {
    uint64_t values[TOPICS];
    uint64_t stamp;
};

static struct fact fact(unsigned topic, uint64_t value) {
    return (struct fact){UINT64_C(0xABCD) << 48 | topic, value << 8 | topic};
}

static struct recall commands;

static int set_up(void **state) {
    (void)state;
    commands = (struct recall){.display = "lcd", .source = SOURCE_COMMANDS};
    return 0;
}

static int tear_down(void **state) {
    (void)state;
    recall_disconnect(&commands);
    ledger_free();
    return 0;
}

/* Values count upwards, so a higher one is newer. Returns how many replays were news. */
static unsigned reconnect(struct recall *recall, struct broker *broker, uint64_t state[TOPICS],
                          bool lost_nothing) {
    unsigned news = 0;
    recall_open(recall, &broker->stamp);
    for (unsigned topic = 0; topic < TOPICS; topic++) {
        uint64_t value = broker->values[topic];
        bool is_news = value && recall_judge(recall, fact(topic, value)) == AGE_NEW;
        if (is_news)
            assert_true(value > state[topic]);
        else if (lost_nothing)
            assert_true(value <= state[topic]);
        state[topic] = MAX(state[topic], value);
        news += is_news;
    }
    recall_close(recall);
    broker->stamp = recall_stamp(recall);
    return news;
}

static void no_rollback_undoes_anything_and_no_absence_loses_anything(void **unused) {
    (void)unused;
    struct broker broker = {0}, saved = {0};
    uint64_t seed = 1, state[TOPICS] = {0};
    unsigned news = 0;
    for (uint64_t value = 1; value <= STEPS; value++) {
        unsigned topic = random_below(&seed, TOPICS), event = random_below(&seed, 100);
        bool away = event < 5;
        broker.values[topic] = value;
        if (!away)
            recall_note(&commands, fact(topic, state[topic] = value));
        if (random_below(&seed, 40) == 0)
            saved = broker; /* before the stamp has reached it */
        if (away) {
            broker.values[topic] = ++value;
            news += reconnect(&commands, &broker, state, true);
        }
        broker.stamp = recall_stamp(&commands);
        if (event >= 97) {
            broker = saved;
            assert_int_equal(reconnect(&commands, &broker, state, false), 0);
        }
    }
    assert_true(news > STEPS / 40);
}

static void a_command_is_in_doubt_until_a_survey(void **unused) {
    (void)unused;
    for (uint64_t value = 1; value <= 3; value++)
        assert_false(recall_assume(&commands, fact(0, value)));
    uint64_t stamp = recall_stamp(&commands);
    recall_open(&commands, &stamp);
    assert_int_equal(recall_judge(&commands, fact(0, 1)), AGE_ROLLED_BACK);
    recall_close(&commands);

    assert_true(recall_assume(&commands, fact(0, 4)));
    stamp = recall_stamp(&commands);
    recall_end_doubts(&commands, stamp);
    recall_correct(&commands, fact(0, 1));
    recall_open(&commands, &stamp);
    assert_int_equal(recall_judge(&commands, fact(0, 1)), AGE_KNOWN);
    assert_int_equal(recall_judge(&commands, fact(0, 2)), AGE_NEW);
}

/* The broker has no stamp, and replays one value. */
static enum age connect_unstamped(uint64_t value) {
    recall_disconnect(&commands);
    recall_open(&commands, NULL);
    enum age age = recall_judge(&commands, fact(0, value));
    recall_close(&commands);
    return age;
}

static void all_from_before_the_first_stamp_can_come_back(void **unused) {
    (void)unused;
    assert_int_equal(connect_unstamped(1), AGE_NEW);
    assert_int_equal(connect_unstamped(2), AGE_NEW);
    recall_note(&commands, fact(0, 3));
    recall_confirm(&commands);
    recall_note(&commands, fact(0, 4));
    for (uint64_t value = 1; value <= 3; value++)
        assert_int_equal(connect_unstamped(value), AGE_ROLLED_BACK);
    assert_int_equal(connect_unstamped(4), AGE_NEW);
}

static void but_not_after_an_hour_with_the_broker(void **unused) {
    (void)unused;
    connect_unstamped(1);
    connect_unstamped(2);
    recall_disconnect(&commands);
    virtual_clock_run(3601 * SECOND);
    assert_int_equal(connect_unstamped(1), AGE_ROLLED_BACK);
    virtual_clock_run(3601 * SECOND);
    assert_int_equal(connect_unstamped(2), AGE_NEW);
}

static void no_number_of_topics_crowds_a_retained_command_out(void **unused) {
    (void)unused;
    struct recall feeds = {.display = "lcd", .source = SOURCE_FEEDS};
    recall_note(&commands, fact(0, 1));
    recall_open(&feeds, NULL);
    for (unsigned topic = 1; topic < 2 * LEDGER_MAX_ENTRIES; topic++) {
        recall_judge(&feeds, fact(topic, 1));
        recall_assume(&commands, fact(topic + 1000, 1));
        recall_assume(&commands, fact(topic + 1000, 2));
    }
    assert_true(recall_knows(&commands, fact(0, 1)));
}

#define CASE(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(no_rollback_undoes_anything_and_no_absence_loses_anything),
        CASE(a_command_is_in_doubt_until_a_survey),
        CASE(all_from_before_the_first_stamp_can_come_back),
        CASE(but_not_after_an_hour_with_the_broker),
        CASE(no_number_of_topics_crowds_a_retained_command_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
