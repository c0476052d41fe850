/*
 * What the test pattern looks like on a glass that its config does not describe. The device pages
 * turn these sights into advice.
 */
#include <stdlib.h>
#include <unistd.h>

#include "protocols/registry.h"
#include "tests/support/film.h"
#include "tests/unit/protocols/quirk_needs.h"

enum { TABLE_SIZE = 128 };

struct symptom {
    const char *protocol;
    const char *right, *wrong; /* config lines; the emulator is built by the first */
    enum test_stage stage;
    const char *seen; /* a part of `film_text` */
};

#define MATRIX "line1 = matrix 16\n"
#define DOTS_1 "<44><42><7F><40><40>   "
#define DOTS_2 "<62><51><49><49><46>   "
#define PINS "clk = 23\ndio = 24\n"
#define LCD_20X4 "columns = 20\nrows = 4\n"

static const struct symptom symptoms[] = {
    {"superlcd", "columns = 16", "", TEST_ENDS, "|789 123456789012|345]]89         |"},
    {"superlcd", "columns = 24", "", TEST_ENDS,
     "|1234567890123456789]1234|567890123456789]        |"},
    {"superlcd", "line1_address = 1", "", TEST_ENDS, "|234567890123456789]1|234567890123456789] |"},
    {"superlcd", "line2_address = 64", "", TEST_ENDS,
     "|1234567890123456789]|]234567890123456789 |"},
    {"superlcd", "emulator = scroll=at_once\nlast_cell = skip", "", TEST_ENDS,
     "|1234567890123456789]|                   |"},

    {"dca2x16", "line1 = 7seg 4", "line1 = 7seg 8", TEST_ENDS, "|1234|"},
    {"dca2x16", "line1 = 7seg 8", "line1 = 7seg 4", TEST_ENDS, "|123]    |"},
    {"dca2x16", "line1 = 7seg 4 reversed", "line1 = 7seg 4", TEST_RULER, "| 321|"},
    {"dca2x16", "line1 = 7seg 4 at 2", "line1 = 7seg 4", TEST_ENDS, "|3]  |"},
    {"dca2x16", "line1 = 7seg 4 bank 2\nline2 = 7seg 4 bank 1", "line1 = 7seg 4\nline2 = 7seg 4",
     TEST_NUMBERS, "|2/2 |1/2 |"},
    {"dca2x16", "line1 = 14seg 4", "line1 = 16seg 4", TEST_RULER, "|<831><832><833> |"},
    {"dca2x16", "line1 = 7seg 4", "line1 = 14seg 4", TEST_RULER, "|<46><26><66> |"},
    {"dca2x16", "line1 = 17seg 4", "line1 = 16seg 4", TEST_SEGMENTS,
     "|0000| |----| |||||| |////| |\\\\\\\\|"},
    {"dca2x16", "line1 = 7seg 2\nemulator = stores_codes=true\nsegment_order = pgfedcba",
     "line1 = 7seg 2", TEST_SEGMENTS, "|  | |  | |  | |  | |  | |  | |  | | . .|"},
    {"dca2x16", "line1 = 7seg 2\nemulator = wiring=pabcdefg",
     "line1 = 7seg 2\nsegment_order = pgfedcba", TEST_SEGMENTS,
     "|--| |''| |ii| |__| |<10><10>| |<20><20>| |<40><40>| | . .|"},
    {"dca2x16", "line1 = 7seg 2\nemulator = inverted=true",
     "line1 = 7seg 2\nsegment_order = pgfedcba", TEST_NUMBERS, "|E.<5A>.|"},
    {"dca2x16", "line1 = bar 2 steps 5", "line1 = bar 2", TEST_SEGMENTS,
     "|<1><1>| |<2><2>| |<4><4>| |<8><8>| |<10><10>| |  | |  | |  |"},
    {"dca2x16", "line1 = bar 2 reversed", "line1 = bar 2", TEST_NUMBERS, "| <80>|"},
    {"mca2x16", "line1 = matrix 16 reversed", "line1 = matrix 16", TEST_ENDS,
     "|<81>            <1><1><83>|"},
    {"mca2x16", "line1 = matrix 12", "line1 = matrix 16", TEST_ENDS, "|<83><1><1>         |"},
    {"mca2x16", "line1 = matrix 8 steps 7", "line1 = matrix 8", TEST_ENDS, "|<3><1><1>    <1>|"},

    {"bifc", "columns = 4", "columns = 8", TEST_ENDS, "|1234|"},
    {"bifc", "columns = 8", "columns = 4", TEST_ENDS, "|123]    |"},
    {"bifc", "line1 = 7seg 4\nline2 = 7seg 4 at 8", "", TEST_RULER, "|1234|9012|"},
    {"bifc", "line1 = 7seg 4\nline2 = 7seg 4 at 8", "columns = 8", TEST_RULER, "|1234|    |"},
    {"bifc", "line1 = 7seg 4 reversed", "columns = 4", TEST_RULER, "| 321|"},

    {"ks480", "line1 = 7seg 4 at 0", "line1 = 7seg 6 at 0", TEST_ENDS, "|1234|"},
    {"ks480", "line1 = 7seg 6 at 0", "line1 = 7seg 4 at 0", TEST_ENDS, "|123]  |"},
    {"ks480", "line1 = 7seg 4 at 1", "line1 = 7seg 4 at 0", TEST_ENDS, "|23] |"},
    {"ks480", "line1 = 7seg 4 reversed", "line1 = 7seg 4", TEST_RULER, "| 321|"},
    {"ks480", "line1 = 16seg 4", "line1 = 14seg 4", TEST_RULER, "|<11><12><13> |"},
    {"ks480", "line1 = 7seg 2\nsegment_order = gfedcba", "line1 = 7seg 2", TEST_SEGMENTS,
     "|--| |''| |ii| |__| |<10><10>| |<20><20>| |<40><40>|"},
    {"ks480", "line1 = 7seg 3\nsegment_order = bcdefga", "line1 = 7seg 3", TEST_GLYPHS, "|<71>HL|"},
    {"ks480", "line1 = 7seg 2\npoints = line1:5", "line1 = 7seg 2\npoints = line1:6", TEST_SEGMENTS,
     "|<40><40>| |<20><20>| |<10><10>| |__| |ii| |''| |--| |  .|"},
    {"ks480", "line1 = 7seg 1\nsymbols = bell:4 lock:5", "line1 = 7seg 1\nsymbols = bell:5 lock:4",
     TEST_SEGMENTS, "|<40>| lock |<20>| bell |<10>| |_| |i| |'| |-|"},
    {"ks480", "line1 = bar 1 steps 3", "line1 = bar 1 steps 5", TEST_SEGMENTS,
     "|<1>| |<2>| |<4>| | | | |"},
    {"ks480", "line1 = 7seg 4\nduty = 1/8", "line1 = 7seg 4", TEST_RULER, "|    |"},
    {"ks480", "line1 = 7seg 4\nbias = 1/5", "line1 = 7seg 4", TEST_RULER, "|    |"},

    {"ks480", "line1 = 7seg 4\nobjects = 128\nemulator = object_size=1", "line1 = 7seg 4",
     TEST_RULER, "|    |"},

    {"hd44780", "", "columns = 20", TEST_ENDS, "|1234567890123456|1234567890123456|"},
    {"hd44780", "columns = 20", "", TEST_ENDS, "|123456789012345]    |123456789012345]    |"},
    {"hd44780", LCD_20X4, "columns = 20", TEST_NUMBERS,
     "|1/2                 |2/2                 |                    |                    |"},
    {"hd44780", "", "rows = 4", TEST_NUMBERS, "|1/4             |2/4             |"},
    {"hd44780", LCD_20X4, "rows = 4", TEST_NUMBERS,
     "|1/4             3/4 |2/4             4/4 |                    |                    |"},
    {"hd44780", "rows = 1", "", TEST_NUMBERS, "|1/2     2/2     |"},
    {"hd44780", "rows = 1\nhalves = true", "rows = 1\nhalves = false", TEST_ENDS,
     "|12345678        |"},
    {"hd44780", "rows = 1\nhalves = false", "rows = 1\nhalves = true", TEST_ENDS,
     "|12345678        |"},
    {"hd44780", "charset = a02", "", TEST_GLYPHS, "|ßáîä~\\€ "},
    {"hd44780", "", "charset = a02", TEST_GLYPHS, "|ｰµ\uFFFDｵ\uFFFD¥€ "},
    {"hd44780", "backpack = lcm1602", "", TEST_NUMBERS, "|1/2             |2/2             | 0%"},
    {"hd44780", "backpack = mjkdz", "", TEST_NUMBERS, "|                |                |"},
    {"hd44780", "backpack = lcdxio", "", TEST_NUMBERS, "|                |                |"},

    {"matrixorbital", "columns = 16\nrows = 2", "rows = 2", TEST_ENDS,
     "|345]789890123456|789]123456789012|"},
    {"matrixorbital", "rows = 2", "columns = 16\nrows = 2", TEST_ENDS,
     "|123456789012345]1234|56789012345    ]    |"},
    {"matrixorbital", "rows = 2", "", TEST_NUMBERS, "|3/4                 |4/4                 |"},
    {"matrixorbital", "", "rows = 2", TEST_NUMBERS,
     "|1/2                 |2/2                 |                    |                    |"},
    {"matrixorbital", "charset = a02", "", TEST_GLYPHS, "|ßáîä~\\€ "},
    {"matrixorbital", "", "charset = a02", TEST_GLYPHS, "|ｰµ\uFFFDｵ\uFFFD¥€ "},
    {"matrixorbital", "model = vk\nbrightness = 50", "brightness = 50", TEST_DIM, "|4/43 "},
    {"matrixorbital",
     "model = vk\nbrightness = 50\nemulator = vfd_brightest=3\nbrightness_inverted = true",
     "model = vk\nbrightness = 50", TEST_NUMBERS, " | 25%"},
    {"matrixorbital", "model = adafruit", "model = adafruit\n" LCD_20X4, TEST_NUMBERS,
     "|            4/4 |                |"},

    {"ht16k33", "", "board = 14seg", TEST_RULER, "|12.:  |"},
    {"ht16k33", "board = 14seg", "", TEST_RULER, "|<6><5B> <4F>|"},
    {"ht16k33", "large = true", "", TEST_SEGMENTS, "|----| |  :  |"},
    {"ht16k33", "board = 8x8\nrotation = 180", "board = 8x8", TEST_ENDS, "|<81>    <80><80><C1>|"},
    {"ht16k33", "board = 8x8", "board = 16x8", TEST_ENDS, "| <83><1><1>    |"},
    {"ht16k33", "board = 16x8", "board = 8x8", TEST_ENDS, "|<1><1>    <81><83>        |"},

    {"max7219", MATRIX "module = parola", MATRIX, TEST_RULER,
     "|   <40><40><7F><42><44>   <46><49><49><51><62>|"},
    {"max7219", MATRIX "rotation = 180", MATRIX, TEST_RULER,
     "|   <62><92><92><8A><46>   <2><2><FE><42><22>|"},
    {"max7219", MATRIX "module = generic", MATRIX, TEST_RULER,
     "| <1F><4><4><4><5><6><4> <1F><1><2><C><10><11><E>|"},
    {"max7219", MATRIX "reverse_chain = true", MATRIX, TEST_RULER, "|" DOTS_2 DOTS_1 "|"},
    {"max7219", MATRIX, "line1 = matrix 8", TEST_RULER, "|" DOTS_1 DOTS_1 "|"},
    {"max7219", "line1 = matrix 8", MATRIX, TEST_RULER, "|" DOTS_2 "|"},
    {"max7219", "line1 = 7seg 16\nreverse_chain = true", "line1 = 7seg 16", TEST_RULER,
     "|9012345 12345678|"},
    {"max7219", "line1 = 7seg 8 reversed", "line1 = 7seg 8", TEST_RULER, "| 7654321|"},

    {"tm1637", PINS, PINS "colon = true", TEST_SEGMENTS, "|----| |  .  |"},
    {"tm1637", PINS "columns = 6", PINS, TEST_ENDS, "|321  ]|"},
    {"tm1637", PINS "columns = 6\ndigit_order = 012345", PINS "columns = 6", TEST_ENDS, "|321]54|"},
    {"tm1637", PINS, PINS "columns = 6", TEST_ENDS, "|321]|"},

    {"crystalfontz", "emulator = successor=true", "model = cfa631", TEST_NUMBERS,
     "|1/2                 |2/2                 |                    |                    |"},
};

/* The demo glass makes its tables from the lines, where a real one keeps them. */
static char *tables;

/* Shoots the pattern on two emulators that are built alike, each with its own config. */
static void shoot_both(const char *protocol, const char *right, const char *wrong,
                       struct film *films[2]) {
    const char *more = strcmp(protocol, "ks480") == 0 && !strstr(right, "glass") ? tables : "";
    world_build("[display right]\nprotocol = %1$s\nport = emulator\nsensors = none\n%2$s%3$s\n"
                "[display wrong]\nprotocol = %1$s\nport = emulator\nsensors = none\n%2$s%4$s\n",
                protocol, more, right, wrong);
    film_swap_glass("wrong", "right");
    WORLD_UNTIL(display_is_online(world_display("right")) &&
                    display_is_online(world_display("wrong")),
                60 * SECOND);
    films[0] = film_shoot("right");
    films[1] = film_shoot("wrong");
    for (unsigned i = 0; i < films[0]->length; i++)
        assert_true(films[0]->shots[i].in_step);
    world_forgive_losses();
    assert_int_equal(world_stop(NULL), 0);
}

static void test_each_wrong_option_has_its_sight(void **state) {
    (void)state;
    for (const struct symptom *symptom = symptoms; symptom < symptoms + COUNT_OF(symptoms);
         symptom++) {
        struct film *films[2];
        shoot_both(symptom->protocol, symptom->right, symptom->wrong, films);
        assert_contains(film_text(films[1], symptom->stage), symptom->seen);
        AUTO_FREE char *right = must_copy_text(film_text(films[0], symptom->stage));
        assert_string_not_equal(film_text(films[1], symptom->stage), right);
        free(films[0]);
        free(films[1]);
    }
}

/* A device keeps its own level until it is given one. */
static void check_need(const struct protocol *protocol, const struct quirk_need *need) {
    AUTO_FREE char *wrong =
        must_format("%s\nbrightness = 100\n", need->hardware ? need->hardware : protocol->example);
    AUTO_FREE char *right = must_format("%semulator = %s\n%s", wrong, need->quirk, need->option);
    struct film *films[2];
    shoot_both(protocol->name, right, wrong, films);
    if (films_differ(films[0], films[1]) == (need->revealed_by != NULL))
        fail_msg("%s %s: the test pattern %s", protocol->name, need->quirk,
                 need->revealed_by ? "shows it, but it has a revealed_by"
                                   : "hides it; say in revealed_by what shows it");
    free(films[0]);
    free(films[1]);
}

static void test_each_quirk_that_needs_an_option_shows_or_has_another_sign(void **state) {
    (void)state;
    for (size_t i = 0; protocols[i]; i++)
        for (const struct quirk_need *need = quirk_needs; need->protocols; need++)
            if (need->option && strstr(need->protocols, protocols[i]->name))
                check_need(protocols[i], need);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        WORLD_TEST(test_each_wrong_option_has_its_sight, NULL),
        WORLD_TEST(test_each_quirk_that_needs_an_option_shows_or_has_another_sign, NULL),
    };
    char path[] = "/tmp/displayd-table-XXXXXX";
    int file = mkstemp(path);
    if (file < 0 || ftruncate(file, TABLE_SIZE) != 0)
        return 1;
    tables = must_format("segment_table = %1$s\nobject_table = %1$s\n", path);
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    unlink(path);
    free(tables);
    return failures;
}
