#include "daemon/base/user_locale.h"
#include "tests/unit/feed/template/filling.h"

#define assert_fills(template, payload, expected)                                                  \
    do {                                                                                           \
        AUTO_FILLING filling = fill(template, payload);                                            \
        assert_true(cJSON_IsString(filling.json));                                                 \
        assert_string_equal(filling.json->valuestring, expected);                                  \
    } while (0)

/* With ' for ". */
static void assert_parts(const char *template, const char *payload, const char *expected) {
    AUTO_FILLING filling = fill(template, payload);
    AUTO_FREE char *json = cJSON_PrintUnformatted(filling.json);
    for (char *quote = json; (quote = strchr(quote, '"'));)
        *quote = '\'';
    assert_string_equal(json, expected);
}

static void the_whole_payload(void **state) {
    (void)state;
    assert_fills("<{}>", "open\r\n", "<open>");
    assert_fills("{}", "21.50", "21.50");
    assert_fills("{}", "\"quoted\"", "quoted");
    assert_fills("{}", "{\"a\": 1}", "{\"a\": 1}");
    assert_fills("{} {{}}", "{a}", "{a} {}");
    assert_fills("{}", "K\xFC\x63he", "Küche");
    assert_fills("{}", "", "--");
}

static void fields(void **state) {
    (void)state;
    assert_fills("{a.b} {c} {d}", "{\"a\": {\"b\": 1.50}, \"c\": \"on\", \"d\": true}",
                 "1.50 on true");
    assert_fills("{days.1.high}", "{\"days\": [{\"high\": 1}, {\"high\": 2}]}", "2");
    assert_fills("{0}", "[7]", "7");
    assert_fills("{0}", "{\"0\": 8}", "8");
    assert_fills("{air.PM2.5} {air.PM2}", "{\"air\": {\"PM2\": 1, \"PM2.5\": 9}}", "9 1");
    assert_fills("{a.0.0.0.0.0.0.0.0.0}", "{\"a\": [[[[[[[[[4]]]]]]]]]}", "4");
}

static void what_is_missing_is_dashes(void **state) {
    (void)state;
    assert_fills("{a} {ab} {A} {abc.d} {abc.}", "{\"abc\": 1}", "-- -- -- -- --");
    assert_fills("{a} {b} {c}", "{\"a\": null, \"b\": {}, \"c\": [1]}", "-- -- --");
    assert_fills("{1} {-1} {x} {0x} {4294967296}", "[7]", "-- -- -- -- --");
    assert_fills("{a}", "offline", "--");
    assert_fills("{a}", "{\"a\": 1", "--");
}

static void numbers(void **state) {
    (void)state;
    assert_fills("{:.1}", " 21.46\n", "21.5");
    assert_fills("{t:.0} {t:.3}", "{\"t\": \"-7.6\"}", "-8 -7.600");
    assert_fills("{:.1}", "-0.04", "0.0");
    assert_fills("{:.1}", "21.45", "21.5");
    assert_fills("{:.0} {:.1}", "-2.5", "-3 -2.5");
    assert_fills("{:.1}", "1e300", "--");
    assert_fills("{:.1}", "unavailable", "--");
    assert_fills("{:.1}", "nan", "--");
    assert_fills("{t:.1}", "{\"t\": true}", "--");
}

static void words_for_no_value_are_dashes(void **state) {
    (void)state;
    assert_fills("{}", "null", "--");
    assert_fills("{}", "nan", "--");
    assert_fills("{}", "unavailable", "--");
    assert_fills("{a} {b} {c.d}", "{\"a\": \"NaN\", \"b\": \"unavailable\", \"c\": null}",
                 "-- -- --");
    assert_fills("{}", "Nan is unavailable", "Nan is unavailable");
}

static void a_nan_spoils_no_other_field(void **state) {
    (void)state;
    assert_fills("{battery}% {t:.1}", "{\"battery\":61,\"t\":nan}", "61% --");
    assert_fills("{0}{1}{2}{3}{4} {5}", "[NaN, -nan, -Infinity, inf, ovf, 1.50]",
                 "---------- 1.50");
    assert_fills("{nan} {t}", "{\"nan\": \"\\\" inf \", \"t\": nan}", "\" inf  --");
    assert_fills("{}", "[info] nan", "[info] nan");
}

static void paths_as_in_home_assistant(void **state) {
    static const char payload[] = "{\"zones\": [7, {\"t\": 8}], \"label\": \"Hall\", \"air\": "
                                  "{\"PM 2.5\": 9, \"a|b\": 3, \"0\": 4, \"x.y\": [5]}}";
    (void)state;
    assert_fills("{zones[0]} {zones[1].t} {zones[-1]['t']}", payload, "7 8 8");
    assert_fills("{air['PM 2.5']} {air[\"PM 2.5\"]:.1} {air.x.y[0]}", payload, "9 9.0 5");
    assert_fills("{value_json.label} {$.label} {value_json['label']} { label }", payload,
                 "Hall Hall Hall Hall");
    assert_fills("{air['a|b']|scale 2}", payload, "6");
    assert_fills("{zones[2]} {zones[-3]} {zones['0']} {air[0]}", payload, "-- -- -- --");
    assert_fills("{[1]} {$[0]} {value_json[0]}", "[1, 2]", "2 1 1");
}

static void scale_and_offset(void **state) {
    (void)state;
    assert_fills("{|scale 0.001:.1} {|scale 0.001} {|scale 10}", "1250", "1.3 1.25 12500");
    assert_fills("{f|offset -32|scale 0.5555556:.1}", "{\"f\": 212}", "100.0");
    assert_fills("{ f | offset 0.2 }", "{\"f\": 0.1}", "0.3");
    assert_fills("{|scale 0.7:.2}", "0.35", "0.25");
    assert_fills("{|scale 2} {|offset 1}", "off", "-- --");
    assert_fills("{|scale 1e300}", "1e300", "--");
}

static void map(void **state) {
    (void)state;
    assert_fills("{a|map true=closed false=open}", "{\"a\": true}", "closed");
    assert_fills("{a|map true=closed false=open}", "{\"a\": false}", "open");
    assert_fills("{|map 0=off 1=on}", "1.0", "on");
    assert_fills("{|map 0=off 1=on}", "2", "2");
    assert_fills("{|map 'not home'=\"out | 12:30\" home=in}", "not home", "out | 12:30");
    assert_fills("{|map unavailable=gone}", "unavailable", "gone");
    assert_fills("{|map on=1 off=0|scale 50}", "on", "50");
    assert_fills("<{|map idle=}>", "idle", "<>");
    assert_fills("{a|map 1=on}", "{}", "--");
}

static void times(void **state) {
    (void)state;
    setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", true);
    assert_fills("{|time %H:%M}", "2026-01-31T17:33:20Z", "18:33");
    assert_fills("{|time %H:%M}", "2026-07-01T18:33:20.5+02:00", "18:33");
    assert_fills("{|time}", "2026-07-01T18:33:20", "18:33");
    assert_fills("{|time %a %e %b %H:%M:%S}", "1769880800", "Sat 31 Jan 18:33:20");
    assert_fills("{|time %H:%M:%S} {|time %H:00} {|time %m:%d}", "1769880800999",
                 "18:33:20 18:00 01:31");
    assert_fills("{|time} {|time}", "soon", "-- --");
    assert_fills("{|time}", "1e30", "--");
}

static void durations(void **state) {
    (void)state;
    assert_fills("{|duration}", "3725", "1:02:05");
    assert_fills("{|duration} {|scale -1|duration}", "65.9", "1:05 -1:05");
    assert_fills("{|scale 0.001|duration}", "360000000", "100:00:00");
    assert_fills("{|duration}", "1e30", "--");
}

static void widths_and_zeros(void **state) {
    (void)state;
    assert_fills("<{:5.1}> <{:02}> <{:05.1f}> <{:3}> <{:02d}>", "7",
                 "<  7.0> <07> <007.0> <  7> <07>");
    assert_fills("<{:04}> <{:1.1}>", "-7.0", "<-007> <-7.0>");
    assert_fills("<{:7}> <{:5.1}> <{:03}>", "Küche", "<Küche  > <   --> < -->");
}

static void a_number_may_have_a_unit_or_a_comma(void **state) {
    static const char *const others[] = {"12:30", "1h 30m", "2026-01-31", "1.2.3", "3 of 5"};
    (void)state;
    assert_fills("{:.1}", "21,46 °C", "21.5");
    assert_fills("{:.1}", "21.5 degrees", "21.5");
    assert_fills("{:.0} {|scale 2}", "−1,234.5m3", "-1235 -2469");
    assert_fills("{}", "21,46 °C", "21,46 °C");
    for (size_t i = 0; i < COUNT_OF(others); i++)
        assert_fills("{:.1}", others[i], "--");
}

static void numbers_and_names_are_the_locales(void **state) {
    (void)state;
    user_locale_set("de_DE.UTF-8");
    assert_fills("{:.1} {|scale 2} {}", "21.46", "21,5 42,92 21.46");
    assert_fills("{:.0}", "12,345", "12");
    assert_fills("{|time %a %b}", "2026-12-20", "So Dez");
    user_locale_set("en_US.UTF-8");
    assert_fills("{:.0}", "12,345", "12345");
    user_locale_set(NULL);
}

static void built_ins(void **state) {
    (void)state;
    assert_fills("{@topic} {@topic.0} {@topic.1} {@topic.3}", "", "home/hall/air home hall --");
    assert_fills("{@node} {@address} {@topic.1|map hall=Flur:5}.", "", "pi 10.0.0.7 Flur .");
}

static void parts(void **state) {
    (void)state;
    assert_parts("Sun{@fill}{:.1} kW", "1.25", "[['Sun',{'fill':' '},'1.3 kW']]");
    assert_parts("Tank\n{|bar} {}%\n", "40", "['Tank',[{'bar':'40'},' 40%'],'']");
    assert_parts("{|bar}\n{|scale -1|bar}", "104", "[{'bar':'100'},{'bar':'0'}]");
    assert_parts("{@time}\n{@time|time %a %H:%M:%S}", "",
                 "[{'clock':'%H:%M'},{'clock':'%a %H:%M:%S'}]");
    assert_fills("{|bar}", "unavailable", "--");
}

static void a_payload_is_only_text(void **state) {
    (void)state;
    assert_parts("{}{@fill}", "{@fill}{|bar}", "[['{@fill}{|bar}',{'fill':' '}]]");
    assert_parts("{}\n{@time}", "{\"bar\":5}", "['{\\'bar\\':5}',{'clock':'%H:%M'}]");
    assert_parts("{}{@fill}\nlast", "a\nb", "[['a\\nb',{'fill':' '}],'last']");
    assert_fills("{a} W", "{\"a\": \"5\\u001b]0;\"}", "5 W");
    assert_parts("{}{@time}", "%s", "[['%s',{'clock':'%H:%M'}]]");
}

static void a_field_with_exactly_that_name_wins(void **state) {
    (void)state;
    assert_fills("{@time} {@fill} {@topic.1}", "{\"@time\": 1, \"@fill\": 2, \"@topic\": [0, 3]}",
                 "1 2 3");
    assert_fills("{a|b} {a|bar} {a|scale 2:.1}",
                 "{\"a\": 1, \"a|b\": 2, \"a|bar\": 3, \"a|scale 2\": 4}", "2 3 4.0");
    assert_fills("{a[0]} {a:5} {a[0]|scale 2}", "{\"a\": [1], \"a[0]\": 2, \"a:5\": 3}", "2 3 4");
    assert_fills("{value_json.a}", "{\"a\": 1, \"value_json\": {\"a\": 2}}", "2");
    assert_fills("{@time|duration}", "{\"@time\": 61}", "1:01");
    assert_fills("{switch:0.power|scale 2:.1}", "{\"switch:0\": {\"power\": 3}}", "6.0");
}

static void what_looks_mistaken_is_a_warning(void **state) {
    static const char *const cases[][2] = {
        {"{a|scael 2}", "unknown filter \"scael\"; did you mean \"scale\"?"},
        {"{a|round(1)}", "unknown filter \"round\""},
        {"{a|scale}", "as in |scale 0.001"},
        {"{a|scale(2)}", "as in |scale 0.001"},
        {"{a|map on}", "as in |map true=closed"},
        {"{a|time HH:mm}", "as in |time %H:%M"},
        {"{a|duration 5}", "as in |duration"},
        {"{a|bar|scale 2}", "no filter can follow a bar"},
        {"{@adress}", "did you mean \"@address\"?"},
        {"{a[x]}", "write brackets as"},
        {"{a:>5}", "write a format as"},
        {"{{ value_json.a }}", "a field has single ones"},
        {"{a}   ; why", "the ; is shown"},
        {"{@time|offset 3600|time}", "will stand still"},
    };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        AUTO_FILLING filling = fill(cases[i][0], "");
        assert_non_null(filling.json);
        assert_int_equal(filling.warnings.count, 1);
        assert_contains(filling.warnings.messages[0], cases[i][1]);
    }
    AUTO_FILLING sound = fill("{{{a.b:.1}}} {switch:0} {['@timestamp']} {a|time %H:%M} {it's}", "");
    assert_int_equal(sound.warnings.count, 0);
}

static void parts_beyond_the_limit_are_left_out(void **state) {
    AUTO_BUFFER source = {0};
    (void)state;
    for (int i = 0; i < 12; i++)
        buffer_printf(&source, "%d{@fill}", i);
    AUTO_FILLING filling = fill(source.data, "");
    assert_contains(filling.warnings.messages[0], "at most 16 parts");
    assert_in_range(cJSON_GetArraySize(filling.json->child), 15, 16);
}

static void what_was_refused_says_why(void **state) {
    static const char *const cases[][2] = {
        {"a {b", "the { at position 3 has no partner"},
        {"{a}}", "the } at position 4 has no partner"},
        {"{a:.12}", "write the decimals as :.0 to :.9"},
        {"{a:.1|scale 2}", "the format comes last"},
    };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        AUTO_FILLING filling = fill(cases[i][0], "");
        assert_null(filling.json);
        assert_contains(filling.problem.message, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_whole_payload),
        cmocka_unit_test(fields),
        cmocka_unit_test(what_is_missing_is_dashes),
        cmocka_unit_test(numbers),
        cmocka_unit_test(words_for_no_value_are_dashes),
        cmocka_unit_test(a_nan_spoils_no_other_field),
        cmocka_unit_test(paths_as_in_home_assistant),
        cmocka_unit_test(scale_and_offset),
        cmocka_unit_test(map),
        cmocka_unit_test(times),
        cmocka_unit_test(durations),
        cmocka_unit_test(widths_and_zeros),
        cmocka_unit_test(a_number_may_have_a_unit_or_a_comma),
        cmocka_unit_test(numbers_and_names_are_the_locales),
        cmocka_unit_test(built_ins),
        cmocka_unit_test(parts),
        cmocka_unit_test(a_payload_is_only_text),
        cmocka_unit_test(a_field_with_exactly_that_name_wins),
        cmocka_unit_test(what_looks_mistaken_is_a_warning),
        cmocka_unit_test(parts_beyond_the_limit_are_left_out),
        cmocka_unit_test(what_was_refused_says_why),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
