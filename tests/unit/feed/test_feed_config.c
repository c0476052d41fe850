/* What `--check` says of a [screen]. */
#include "daemon/base/buffer.h"
#include "daemon/feed/feeds.h"
#include "tests/support/check.h"

#define DISPLAY "[display a]\nprotocol = crystalfontz\nport = emulator\n"
/* Its keys start on line 7. */
#define SCREEN "[mqtt]\n" DISPLAY "[screen s]\ndisplay = a\n"

/* NULL if it is refused. */
static struct config *load(const char *text, struct problem *problem) {
    struct config *config = config_parse(text, strlen(text), "c", false, problem);
    if (!config || feeds_check(config, problem))
        return config;
    config_free(config);
    return NULL;
}

static void lines_take_the_rest_of_theirs_and_no_topic_needs_no_broker(void **state) {
    struct problem problem;
    (void)state;
    struct config *config = load("[display a]\nprotocol = dca2x16\nport = emulator\n"
                                 "line1 = 7seg 4 ; a comment\n"
                                 "[screen s]\ndisplay = a ; a comment\nLine1 = a ; b #1\n"
                                 "notify = off\n",
                                 &problem);
    assert_non_null(config);
    assert_string_equal(config->feeds[0].templates[FEED_FIRST_LINE].text, "a ; b #1");
    assert_null(config->feeds[0].templates[FEED_TEXT].text);
    assert_int_equal(config->warnings.count, 0);
    config_free(config);
}

static void refusals_name_the_line_and_the_cause(void **state) {
    static const char *const cases[][2] = {
        {SCREEN, "c:5: has nothing to show"},
        {SCREEN "topic.a = t", "c:5: has nothing to show"},
        {SCREEN "text = x\ntopic.a = t/#/u", "c:8: topic.a: + must be a whole level"},
        {SCREEN "text = x\ntopic.a.b = t", "c:8: topic.a.b: its name: must be 1 to 64"},
        {SCREEN "text = x\ntopic.a =", "c:8: topic.a: must have 1 to 1024 bytes"},
        {SCREEN "topic = t\nline2 = {a", "c:8: line2: the { at position 1 has no partner"},
        {SCREEN "topic = t\nwhen = a = 1", "c:8: when: expected FIELD == VALUE"},
        {SCREEN "topic = t\nwhen = == 1", "c:8: when: expected FIELD == VALUE"},
        {SCREEN "topic = t\nwhen = a > warm", "c:8: when: > needs a number"},
        {SCREEN "topic = t\nwhen = a|abs > 1", "c:8: when: unknown filter \"abs\""},
        {SCREEN "topic.a = t\ntext = x\nwhen = b == 1", "c:9: when: b is no field of this"},
        {SCREEN "topic = t\nper_topic = on", "c:7: topic: needs a wildcard for per_topic"},
        {SCREEN "topic = t\nduration = 3", "c:8: duration: needs notify = true"},
        {SCREEN "topic = t\nnotify = on\nttl = 3", "c:9: ttl: is for a screen"},
        {SCREEN "text = x\nttl = 3", "c:8: ttl: needs a topic"},
        {"[mqtt]\n" DISPLAY "[screen s]\ndisplay = a b\ntext = x",
         "c:6: display: unknown display \"b\""},
        {SCREEN "text = x\n[screen s]\ndisplay = a\ntext = y",
         "c:8: there is already a [screen s]"},
    };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct problem problem;
        assert_null(load(cases[i][0], &problem));
        assert_contains(problem.message, cases[i][1]);
    }
}

static void a_section_has_at_most_16_topics(void **state) {
    struct problem problem;
    AUTO_BUFFER text = {0};
    (void)state;
    buffer_add_text(&text, SCREEN "text = x\n");
    for (int i = 0; i < 17; i++)
        buffer_printf(&text, "topic.t%d = t\n", i);
    assert_null(load(text.data, &problem));
    assert_contains(problem.message, "c:24: topic.t16: a [screen] follows at most 16 topics");
}

static void warnings_name_the_line_and_the_cause(void **state) {
    static const char *const cases[][2] = {
        {SCREEN "topic = t\nline1 = {a|scael 2}", "c:8: line1: {a|scael 2} is taken as the name"},
        {SCREEN "topic.sun = t\ntext = {son}", "c:8: text: {son} will show --, as it does not"},
        {SCREEN "text = {a}", "c:7: text: {a} will show --, as this screen has no topic"},
        {SCREEN "text = {@topic}", "c:7: text: {@topic} will show --"},
        {SCREEN "line8 = x", "c:7: line8: [display a] has none"},
        {SCREEN "topic = t\nnotify = on\nbeep = on", "c:9: beep: [display a] has none"},
    };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct problem problem;
        struct config *config = load(cases[i][0], &problem);
        assert_non_null(config);
        assert_int_equal(config->warnings.count, 1);
        assert_contains(config->warnings.messages[0], cases[i][1]);
        config_free(config);
    }
}

static void a_pixel_display_has_the_lines_of_its_font(void **state) {
    struct problem problem;
    (void)state;
    struct config *config = load("[display a]\nprotocol = ssd1306\nport = emulator\n"
                                 "[screen s]\ndisplay = a\nline1 = x\nline5 = y\nline6 = z\n",
                                 &problem);
    assert_non_null(config);
    assert_int_equal(config->warnings.count, 1);
    assert_contains(config->warnings.messages[0], "c:8: line6: [display a] has none");
    config_free(config);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lines_take_the_rest_of_theirs_and_no_topic_needs_no_broker),
        cmocka_unit_test(refusals_name_the_line_and_the_cause),
        cmocka_unit_test(a_section_has_at_most_16_topics),
        cmocka_unit_test(warnings_name_the_line_and_the_cause),
        cmocka_unit_test(a_pixel_display_has_the_lines_of_its_font),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
