/* A state that is too large to be composed in the loop, or to be read in one piece. */
#include "tests/unit/store/storing.h"

#include "daemon/store/state_file.h"

enum { DISPLAYS = 3, LOOP_SHARE = 256 * 1024 };

#define NAMED(name) "[display " name "]\nprotocol = superlcd\nport = emulator\nsensors = none\n"
#define FLEET LCD NAMED("b") NAMED("c")
#define MEMBER(name, text) "\"" name "\":{\"screens\":[{\"screen\":\"s\",\"text\":\"" text "\"}]}"

static const char *const names[DISPLAYS] = {"lcd", "b", "c"};

static void fill(void) {
    AUTO_BUFFER text = {0};
    for (unsigned i = 0; i < MAX_TEXT; i++)
        buffer_add_text(&text, "ж");
    for (unsigned display = 0; display < DISPLAYS; display++)
        for (unsigned screen = 0; screen < MAX_SCREENS; screen++)
            world_post(names[display], "{'screen': 's%u', 'text': '%s', 'line2': '%s'}", screen,
                       text.data, text.data);
    world_run(12 * SECOND);
}

static struct stat file_status(void) {
    struct stat status;
    assert_int_equal(stat(path, &status), 0);
    return status;
}

static void it_does_not_pass_through_the_loop_and_comes_back_whole(void **state) {
    (void)state;
    start(FLEET);
    fill();
    assert_true(file_status().st_size > LOOP_SHARE);
    assert_in_range(last_request_length, 1, 200);
    AUTO_FREE char *before = read_text(path);
    AUTO_JSON *json = cJSON_Parse(before);
    assert_int_equal(cJSON_GetNumberValue(cJSON_GetObjectItem(json, "version")), STATE_VERSION);

    stop();
    start(FLEET);
    assert_int_equal(screen_count(), MAX_SCREENS);
    ino_t file = file_status().st_ino;
    world_do("lcd", "{'screen': 's0', 'blink': false}");
    world_run(12 * SECOND);
    assert_int_equal(file_status().st_ino, file);

    world_do("lcd", "{'screen': 's0', 'blink': true}");
    world_run(12 * SECOND);
    assert_true(is_stored(folder, "\"blink\":true"));
    assert_int_equal(file_status().st_size, strlen(before) - 1);
}

static void a_file_that_only_starts_in_lines_opens_whole(void **state) {
    static const char *const files[] = {
        STATE_HEAD MEMBER("b", "1") ",\n" MEMBER("lcd", "2") "\n" STATE_TAIL,
        STATE_HEAD MEMBER("b", "1") "," MEMBER("lcd", "2") "\n" STATE_TAIL,
        STATE_HEAD MEMBER("b", "1") "\n," MEMBER("lcd", "2") "\n" STATE_TAIL,
        STATE_HEAD MEMBER("b", "1") ",\r\n" MEMBER("lcd", "2") "}}",
        STATE_HEAD MEMBER("b", "1") ",\n\n" MEMBER("lcd", "2") "\n" STATE_TAIL "\n",
    };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        if (i)
            stop();
        write_state(files[i]);
        start(FLEET);
        assert_string_equal(world_line("b", 1), "1");
        assert_string_equal(world_line("lcd", 1), "2");
    }
}

static void a_file_that_ends_between_lines_or_goes_on_is_damaged(void **state) {
    static const char *const files[] = {
        STATE_HEAD,
        STATE_HEAD MEMBER("lcd", "1") "\n",
        STATE_HEAD MEMBER("lcd", "1") ",\n",
        STATE_HEAD MEMBER("lcd", "1") ",\n" STATE_TAIL,
        STATE_HEAD MEMBER("lcd", "1") "\n" STATE_TAIL "x",
    };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        if (i)
            stop();
        write_state(files[i]);
        start(LCD);
        assert_int_equal(screen_count(), 0);
        assert_int_equal(access(path, F_OK), -1);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(it_does_not_pass_through_the_loop_and_comes_back_whole),
        CASE(a_file_that_only_starts_in_lines_opens_whole),
        CASE(a_file_that_ends_between_lines_or_goes_on_is_damaged),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
