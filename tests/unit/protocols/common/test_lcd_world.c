/* What holds for every model of character LCD, under the whole stack. */
#include "daemon/base/buffer.h"
#include "tests/support/world.h"

static const char *const models[] = {
    "matrixorbital\nmodel = lk\ncharset = a02",
    "matrixorbital\nmodel = vk\ncolumns = 40",
    "matrixorbital\nmodel = lcd\ncolumns = 8\nrows = 1",
    "matrixorbital\nmodel = adafruit",
    "crystalfontz\nmodel = cfa533",
    "crystalfontz\nmodel = cfa631",
    "crystalfontz\nmodel = cfa633",
    "crystalfontz\nmodel = cfa635",
    "hd44780\ncolumns = 20\nrows = 4",
    "hd44780\ncolumns = 16\nrows = 4\ncharset = a02",
    "hd44780\ncolumns = 40\nread_back = false",
};

static void start(const char *model) {
    world_start("[display lcd]\nport = emulator\nsensors = none\nprotocol = %s\n", model);
}

static void put_random_line(struct buffer *text, uint64_t *seed) {
    static const char *const glyphs[] = {" ", " ", " ", "a", "b", "~", "\\\\", "é", "è", "à", "ł",
                                         "ž", "ő", "þ", "ÿ", "Å", "°", "ü",    "€", "█", "▌"};
    for (unsigned length = random_below(seed, 42); length > 0; length--)
        buffer_printf(text, "%s", glyphs[random_below(seed, COUNT_OF(glyphs))]);
}

static void test_random_text_with_many_glyphs_reaches_the_glass(void **state) {
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        uint64_t seed = i + 1;
        start(models[i]);
        for (unsigned round = 0; round < 60; round++) {
            AUTO_BUFFER text = {0};
            unsigned line =
                1 + random_below(&seed, display_capabilities(world_display("lcd"))->line_count);
            put_random_line(&text, &seed);
            world_do("lcd", "{'line%u': '%s', 'overflow': 'clip'}", line, buffer_text(&text));
            assert_true(world_in_step("lcd"));
        }
        assert_int_equal(display_traffic(world_display("lcd"))->retries, 0);
        world_stop(state);
    }
}

static void put_lowest_argument(struct buffer *json, const struct native *native,
                                const struct param *param) {
    size_t length = (size_t)param->min;
    if (strcmp(native->name, "set_startup_screen") == 0)
        length = capabilities_cell_count(display_capabilities(world_display("lcd")));
    buffer_printf(json, ", '%s': '", param->name);
    if (param->type == PARAM_CHOICE)
        buffer_printf(json, "%s", param->choices[0]);
    else if (param->type != PARAM_BYTES)
        buffer_printf(json, "%g", param->min);
    for (size_t i = 0; param->type == PARAM_BYTES && i < length; i++)
        buffer_printf(json, "00");
    buffer_printf(json, "'");
}

/*
 * This checks each command's length, not its effect: an emulator that counts the arguments
 * otherwise would lose bytes, refuse or fall silent.
 */
static void test_every_native_command_has_the_right_length(void **state) {
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        start(models[i]);
        const struct protocol *protocol = display_config(world_display("lcd"))->protocol;
        for (const struct native *native = protocol->natives; native->name; native++) {
            AUTO_BUFFER json = {0};
            buffer_printf(&json, "'command': '%s'", native->name);
            for (size_t at = 0; at < params_count(native->arguments); at++)
                if (native->arguments[at].required)
                    put_lowest_argument(&json, native, &native->arguments[at]);
            const struct outcome *outcome =
                world_send("lcd", "{'native': {%s}}", buffer_text(&json));
            if (strcmp(outcome->code, "unsupported") != 0)
                assert_string_equal(outcome->message, "");
            world_do("lcd", "{'text': '%.8s', 'power': true}", native->name);
            assert_true(world_in_step("lcd"));
            world_run(native->flags & NATIVE_STORES ? 60 * SECOND : 0);
        }
        world_stop(state);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(test_random_text_with_many_glyphs_reaches_the_glass, world_stop),
        cmocka_unit_test_teardown(test_every_native_command_has_the_right_length, world_stop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
