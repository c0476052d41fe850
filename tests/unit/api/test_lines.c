/* Lines of parts, from JSON to the glass of real adapters and back to the state. */
#include <stdlib.h>

#include "daemon/api/state_json.h"
#include "daemon/content/layout/reading.h"
#include "protocols/registry.h"
#include "tests/support/world.h"

#define GARDEN "['Garden', {'fill': ' '}, {'value': 21.46, 'decimals': 1, 'suffix': '°C'}]"

enum { EIGHT_O_CLOCK = 1769846400 /* on 2026-01-31 */ };

static int start(void **state) {
    (void)state;
    setenv("TZ", "UTC0", 1);
    world_start("[display lcd]\nprotocol = hd44780\nport = emulator\n"
                "[display tall]\nprotocol = crystalfontz\nport = emulator\nmodel = CFA635\n"
                "[display rom]\nprotocol = superlcd\nport = emulator\nsensors = none\n"
                "[display led]\nprotocol = mca2x16\nport = emulator\nbaud = 57600\n"
                "line1 = 7seg 8\nline2 = bar 4\n");
    virtual_clock_set_wall(EIGHT_O_CLOCK);
    return 0;
}

/* All lines, with `|` between them. */
static const char *shown(const char *name) {
    static struct buffer lines;
    const struct display *display = world_display(name);
    buffer_drop(&lines, lines.length);
    for (unsigned line = 0; line < display_capabilities(display)->line_count; line++) {
        char text[MAX_LINE_TEXT];
        frame_line_text(display_capabilities(display), display_shown(display), line, text);
        buffer_printf(&lines, "%s%s", line ? "|" : "", text);
    }
    assert_true(world_in_step(name));
    return buffer_text(&lines);
}

/* `warning` is part of the first, or NULL for none. */
static void check_at(const char *display, const char *command, const char *lines,
                     const char *warning, int line) {
    const cJSON *warnings = cJSON_GetObjectItem(world_do(display, "%s", command)->json, "warnings");
    _assert_string_equal(shown(display), lines, __FILE__, line);
    check_contains(warnings ? warnings->child->valuestring : "no warning",
                   warning ? warning : "no warning", __FILE__, line);
}
#define check(...) check_at(__VA_ARGS__, __LINE__)

/* The first screen as the state has it, with ' for ". */
static const char *screen_json(const char *name) {
    static struct buffer json;
    const struct display *display = world_display(name);
    buffer_drop(&json, json.length);
    json_begin_object(&json, NULL);
    state_put_screen(&json, display_capabilities(display),
                     content_screen(display_content(display), 0));
    for (char *quote = json.data; (quote = strchr(quote, '"'));)
        *quote = '\'';
    return json.data;
}

static void a_label_and_a_value_stand_at_the_two_ends(void **state) {
    (void)state;
    check("lcd", "{'line1': " GARDEN "}", "Garden    21.5°C|", NULL);
    check("lcd", "{'line2': ['B', {'bar': 40}, ' ', 40, '%']}", "Garden    21.5°C|B████▍       40%",
          NULL);
    assert_contains(screen_json("lcd"),
                    "'line1':['Garden',{'fill':' '},{'value':21.46,'decimals':1,'suffix':'°C'}],"
                    "'line2':['B',{'bar':40},' ','40','%']");
    check("lcd", "{'notify': {'line1': ['Tea', {'fill': '.'}, {'countdown': 90}]}}",
          "Tea.........1:30|", NULL);
    check("led", "{'line1': ['t', {'fill': ' '}, 21.5], 'line2': [{'fill': ' '}, {'bar': 100}]}",
          "t    21.5|  ##", NULL);
}

static void a_line_has_options_of_its_own(void **state) {
    (void)state;
    check("lcd",
          "{'text': 'a\\nb', 'align': 'right', 'line1': {'text': ['x', 1], 'align': 'center'}}",
          "       x1|               b", NULL);
    check("lcd", "{'line2': {'text': 'The washing machine', 'overflow': 'clip'}}",
          "       x1|The washing mach", "line2: too long");
    assert_contains(screen_json("lcd"), "'line1':{'text':['x','1'],'align':'center'},"
                                        "'line2':{'text':'The washing machine','overflow':'clip'}");
    check("lcd", "{'overflow': 'clip', 'line2': {'text': 'abcdefghijklmnopq', 'overflow': 'auto'}}",
          "       x1|abcdefghijklmnop", NULL);
    world_run(1500 * MSEC);
    assert_string_equal(shown("lcd"), "       x1|bcdefghijklmnopq");
}

static void null_uncovers_a_line_of_the_text(void **state) {
    (void)state;
    check("lcd", "{'text': 'one\\ntwo', 'line1': 'A', 'line2': ['B']}", "A|B", NULL);
    check("lcd", "{'line2': null}", "A|two", NULL);
    check("lcd", "{'line2': null, 'line1': []}", "|two", NULL);
    assert_null(strstr(screen_json("lcd"), "line2"));
}

static void text_as_a_list_has_one_line_each(void **state) {
    (void)state;
    check("lcd", "{'text': ['first line', 'second\\nline']}", "first line|second line", NULL);
    assert_contains(screen_json("lcd"), "{'text':['first line','second line'],");
    check("tall", "{'text': ['The washing machine is done', '', 5]}", "The washing machine||5|",
          NULL);
    check("tall", "{'overflow': 'wrap'}", "The washing machine|is done||5", NULL);
    check("lcd", "{'text': ['a', " GARDEN "]}", "a|Garden    21.5°C", NULL);
    check("lcd", "{'line2': 'wins', 'text': ['a', ['b']]}", "a|wins", NULL);
    check("lcd", "{'text': ['a', 'b', 'c']}", "a|b", NULL);
    world_run(3100 * MSEC);
    assert_string_equal(shown("lcd"), "c|");
    check("lcd", "{'notify': ['ding', 'dong']}", "ding|dong", NULL);
}

static void a_countdown_to_a_time_follows_the_wall_clock(void **state) {
    (void)state;
    check("lcd",
          "{'line1': {'countdown': '2026-01-31T10:05:00+01:00'},"
          " 'line2': ['Bus ', {'countdown': '2026-01-31 08:00:30'}]}",
          "1:05:00|Bus 0:30", NULL);
    assert_contains(screen_json("lcd"),
                    "{'countdown':'2026-01-31T10:05:00+01:00','ends':'2026-01-31T09:05:00.000Z'}");
    world_run(31 * SECOND);
    assert_string_equal(shown("lcd"), "1:04:29|Bus 0:00");
    virtual_clock_set_wall(EIGHT_O_CLOCK - 60);
    world_run(1500 * MSEC);
    assert_string_equal(shown("lcd"), "1:05:59|Bus 1:29");
    check("lcd", "{'text': [{'countdown': '9999-12-31'}]}", "69897880:00:59|", NULL);
}

static void a_size_is_for_a_line_or_a_screen(void **state) {
    (void)state;
    check("lcd", "{'line1': {'text': [{'clock': '%H:%M'}], 'size': 2, 'align': 'center'}}",
          "08:00|", NULL);
    assert_string_equal(world_line("lcd", 1), "█▔█ █〓█▪█▔█ █▔█");
    assert_string_equal(world_line("lcd", 2), "█▁█ █▁█▪█▁█ █▁█");
    assert_contains(screen_json("lcd"), "{'text':[{'clock':'%H:%M'}],'align':'center','size':2}");
    check("tall", "{'text': '12:34\\n-5.6°', 'size': 2}", "12:34||-5.6°|", NULL);
    check("tall", "{'size': 'auto'}", "12:34||-5.6°|", NULL);
    assert_contains(screen_json("tall"), "'size':'auto'");
    check("tall", "{'notify': {'text': '7', 'size': 4}}", "7|||", NULL);
    assert_string_equal(world_line("tall", 4), "  █");
    check("rom", "{'text': '12\\n34', 'size': 2}", "12|34",
          "text: this display cannot enlarge text, so it shows at size 1");
    check("led", "{'line1': {'text': 5, 'size': 2}}", "       5|", "line1: this display cannot");
    check("rom", "{'text': '12', 'size': 'auto'}", "12|", NULL);
}

static void an_icon_is_drawn_where_it_can_be(void **state) {
    (void)state;
    check("lcd", "{'line1': {'icon': 'Bell'}, 'line2': [{'icon': 'battery'}, {'bar': 40}, ' 40%']}",
          "🔔|🔋████▍       40%", NULL);
    assert_string_equal(world_line("lcd", 1), "🔔");
    assert_contains(screen_json("lcd"), "'line1':{'icon':'bell'}");
    check("rom", "{'line1': [{'icon': 'bell'}, ' Door']}", "Door|", "cannot show \"🔔\"");
    check("led", "{'line2': [{'icon': 'bell'}, {'bar': 50}]}", "|##", NULL);
}

static void every_protocol_shows_every_form(void **state) {
    static const char *const commands[] = {
        "{'text': '', 'line1': ['t', {'fill': ' '}, {'value': 7}]}",
        "{'line1': [{'icon': 'bell'}, {'bar': 40}, 7]}",
        "{'line1': ['A label that is much too long for any line ', 7]}",
        "{'line1': {'text': [{'value': 7}], 'size': 2, 'align': 'right'}}",
        "{'text': ['7'], 'size': 4}",
        "{'line1': null, 'size': 'auto'}",
        "{'line1': [{'countdown': '2000-01-01'}, {'fill': ''}, 7], 'size': 1}",
    };
    for (size_t i = 0; protocols[i]; i++) {
        world_start("[display d]\nprotocol = %s\nport = emulator\n%s", protocols[i]->name,
                    protocols[i]->example ? protocols[i]->example : "");
        for (size_t command = 0; command < COUNT_OF(commands); command++) {
            world_do("d", "%s", commands[command]);
            assert_contains(shown("d"), "7");
        }
        assert_int_equal(world_stop(state), 0);
    }
}

static void mistakes_name_their_place(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"lcd", "{'line1': ['a', ['b']]}", "line1: part 2: must be a string or a number, not a l"},
        {"lcd", "{'line1': [{'fil': ' '}]}", "line1: part 1: unknown kind of line \"fil\"; did"},
        {"lcd", "{'line1': [1,2,3,4,5,6,7,8,9,0,1,2,3,4,5,6,7]}", "has 17 parts, and the most is"},
        {"lcd", "{'line1': [{'text': 'a', 'size': 2}]}", "options are for the whole line"},
        {"lcd", "{'line1': {'value': 1, 'size': 2}}", "line1: align, overflow and size go beside"},
        {"lcd", "{'line1': {'text': 'a', 'blink': true}}", "line1: unknown key \"blink\""},
        {"lcd", "{'line1': {'text': 'a', 'size': 0}}", "line1: size: "},
        {"lcd", "{'line1': {'text': null}}", "line1: text: must be a string"},
        {"lcd", "{'line1': {'icon': 'bel'}}", "line1: unknown icon \"bel\"; did you mean \"bell\""},
        {"lcd", "{'size': 'large'}", "auto"},
        {"lcd", "{'line1': {'countdown': '2026-02-30T08:00'}}", "or send a time, such as"},
        {"lcd", "{'line1': ['a', {'clock': '%256Y'}]}", "line1: part 2: clock: the format gives"},
        {"lcd", "{'text': ['a', null]}", "text: line 2: must be a string or a number, not null"},
        {"lcd", "{'text': ['a', 'b', ['c']]}", "text: line 3: this display has no line for it"},
        {"led", "{'line1': [{'segments': [1]}]}", "part 1: segments and graphs take a line by"},
        {"led", "{'line2': [{'bar': 40}, ' 40%']}", "line2: part 2: a bar line cannot show text"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(world_send(cases[i][0], "%s", cases[i][1])->message, cases[i][2]);
    assert_contains(world_send("lcd", "{'line1': ['%600s', '%600s']}", "", "")->message,
                    "line1: its strings have 1200 characters");
    assert_contains(world_send("lcd", "{'text': ['%600s', '%600s']}", "", "")->message,
                    "text: has 1201 characters");
    assert_int_equal(content_screen_count(display_content(world_display("lcd"))), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        WORLD_TEST(a_label_and_a_value_stand_at_the_two_ends, start),
        WORLD_TEST(a_line_has_options_of_its_own, start),
        WORLD_TEST(null_uncovers_a_line_of_the_text, start),
        WORLD_TEST(text_as_a_list_has_one_line_each, start),
        WORLD_TEST(a_countdown_to_a_time_follows_the_wall_clock, start),
        WORLD_TEST(a_size_is_for_a_line_or_a_screen, start),
        WORLD_TEST(an_icon_is_drawn_where_it_can_be, start),
        WORLD_TEST(every_protocol_shows_every_form, NULL),
        WORLD_TEST(mistakes_name_their_place, start),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
