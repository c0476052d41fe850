/* Cyrillic and Greek: in their own script where a line can, and else whole in Latin letters. */
#include <unicase.h>

#include "daemon/content/text/words.h"
#include "tests/unit/content/stage.h"

static void open_lcd(unsigned custom_glyphs) {
    stage_open(LCD(40), LCD(20));
    stage.device.capabilities.custom_glyphs = custom_glyphs;
}

static void without_the_letters_a_word_is_transliterated(void **state) {
    (void)state;
    static char *const cases[][2] = {
        {"Дверь открыта", "Dver otkryta"},
        {"Жара Чай", "Zhara Chay"},
        {"ЖАРА БОРЩ Я", "ZHARA BORSHCH Ya"},
        {"Ёлка объект Юля", "Yolka obekt Yulya"},
        {"Київ Згода п'ять Їжак", "Kyiv Zhoda p'yat Yizhak"},
        {"България Љубав", "Balgariya Ljubav"},
        {"Καλημέρα", "Kalimera"},
        {"ΦΩΣ", "FOS"},
        {"Θερμοκρασία ΨΥΧΗ", "Thermokrasia PSYCHI"},
        {"ουρανός αύξηση Ευρώπη", "ouranos afxisi Evropi"},
        {"Μπάνιο άγγελος Ταΰγετος", "Banio angelos Taygetos"},
        {"5Ω 10µF 10μF 4 MΩ 3 μΩ", "5Ohm 10uF 10uF 4 MOhm 3 uOhm"},
        {"Ωμέγα ΔT 1ь2", "Omega DT 1 2"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        stage_open(LCD(40));
        stage.has = i < 8 ? "αµρ" : NULL;
        assert_shows(cases[i][0], cases[i][1]);
        assert_int_equal(stage.warnings.count, 0);
    }
}

static void segments_always_transliterate(void **state) {
    (void)state;
    stage_open(STARS(8), DIGITS(4));
    assert_shows("СОК\n21°С", "SOK|21°C");
}

static void look_alikes_are_drawn_in_latin_and_read_in_their_own_script(void **state) {
    (void)state;
    open_lcd(0);
    assert_shows("сор ΝΕΡΟ cop", "сор ΝΕΡΟ cop|");
    for (size_t i = 0; i < 12; i++)
        assert_int_equal(stage.frame.cells[i].glyph, "cop NEPO cop"[i]);
}

static void a_word_falls_back_to_capitals_and_then_to_latin(void **state) {
    (void)state;
    static const char *const by_glyphs[] = {"Dver|", "Dver|", "ДВЕРЬ|", "Дверь|"};
    for (unsigned count = 0; count < COUNT_OF(by_glyphs); count++) {
        open_lcd(count);
        assert_shows("Дверь", by_glyphs[count]);
    }
    open_lcd(0);
    assert_shows("νερό", "ΝΕΡΟ|");
}

static void words_in_latin_take_no_glyph(void **state) {
    (void)state;
    open_lcd(2);
    assert_shows("да Жизнь é", "da Zhizn é|");
}

/* Among Latin words, a reader would take `НЕ` for Latin too. */
static void the_words_of_a_script_share_one_form(void **state) {
    (void)state;
    open_lcd(0);
    assert_shows("Дверь не закрыта", "Dver ne zakryta|");
    assert_shows("Η πόρτα", "I porta|");
    assert_shows("Дверь νερό", "Dver ΝΕΡΟ|");
    show(.lines = {TEXT("нет"), TEXT("Дождь")});
    assert_glass("net|Dozhd");
    open_lcd(2);
    assert_shows("сор Дверь", "СОР ДВЕРЬ|");
}

static void a_symbol_or_a_segment_line_decides_nothing_for_others(void **state) {
    (void)state;
    open_lcd(1);
    assert_shows("ω ψ", "ω ps|");
    stage_open(STARS(8), MATRIX(12));
    show(.lines = {TEXT("Дверь"), TEXT("да")});
    assert_glass("Dver|да");
}

static void all_words_are_in_capitals_if_that_saves_one(void **state) {
    (void)state;
    open_lcd(8);
    assert_shows("Дверь открыта", "Дверь открыта|");
    assert_shows("Температура воздуха\nВлажность", "ТЕМПЕРАТУРА ВОЗДУХА|ВЛАЖНОСТЬ");
}

static void custom_glyphs_go_to_bars_then_unspellables_then_words_then_accents(void **state) {
    (void)state;
    static const char *const by_glyphs[] = {"e da ?|██████████", "e da ~|██████████",
                                            "e да ~|██████████", "é да ~|██████████"};
    for (unsigned count = 0; count < COUNT_OF(by_glyphs); count++) {
        open_lcd(count + 2); /* the bar has two */
        stage.drawn = "~";
        show(.lines = {TEXT("é да ~"), SINGLE(PART_BAR, .number = 50)});
        assert_glass(by_glyphs[count]);
    }
}

static void a_matrix_draws_every_letter_and_no_two_of_an_alphabet_alike(void **state) {
    (void)state;
    static const uint32_t *const alphabets[] = {U"абвгґдеєёжзиіїйклмнопрстуўфхцчшщъыьэюя",
                                                U"αάβγδεέζηήθιίϊκλμνξοόπρστυύϋφχψωώςΐΰ"};
    stage_open(MATRIX(12));
    for (size_t i = 0; i < COUNT_OF(alphabets); i++) {
        uint32_t letter_of_glyph[u'ԯ'] = {0};
        for (size_t at = 0; at < 2 * u32_strlen(alphabets[i]); at++) {
            uint32_t letter = at % 2 ? uc_toupper(alphabets[i][at / 2]) : alphabets[i][at / 2];
            AUTO_BUFFER word = {0};
            buffer_add_code(&word, letter);
            buffer_add_text(&word, i ? "α" : "а");
            assert_shows(word.data, word.data);
            uint32_t *owner = &letter_of_glyph[stage.frame.cells[0].glyph];
            assert_true(*owner == 0 || *owner == letter);
            *owner = letter;
            assert_true(stage.frame.cells[1].pattern | stage.frame.cells[2].pattern);
        }
    }
}

static void no_word_mixes_scripts_however_few_glyphs_are_free(void **state) {
    (void)state;
    static const char *const words[] = {"Дверь", "открыта",  "ЖАРА", "і",
                                        "щука",  "Καλημέρα", "ΦΩΣ",  "ώρα"};
    uint64_t seed = 3;
    unsigned own = 0, latin = 0;
    for (unsigned round = 0; round < 300; round++) {
        AUTO_BUFFER text = {0};
        for (unsigned count = 0; count < 4; count++)
            buffer_printf(&text, "%s ", words[random_below(&seed, COUNT_OF(words))]);
        open_lcd(random_below(&seed, 9));
        show(.text = text.data);
        struct characters shown = characters_decode(stage_glass());
        for (size_t i = 1; i < shown.count; i++) {
            uint32_t before = shown.codes[i - 1], code = shown.codes[i];
            if (strchr(" |", (int)MIN(before, '~')) || strchr(" |", (int)MIN(code, '~')))
                continue;
            assert_int_equal(code_is_cyrillic(before), code_is_cyrillic(code));
            assert_int_equal(code_is_greek(before), code_is_greek(code));
            ++*(code > LAST_ASCII ? &own : &latin);
        }
        free(shown.codes);
    }
    assert_true(own > 500 && latin > 500);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(without_the_letters_a_word_is_transliterated),
        cmocka_unit_test(segments_always_transliterate),
        cmocka_unit_test(look_alikes_are_drawn_in_latin_and_read_in_their_own_script),
        cmocka_unit_test(a_word_falls_back_to_capitals_and_then_to_latin),
        cmocka_unit_test(words_in_latin_take_no_glyph),
        cmocka_unit_test(the_words_of_a_script_share_one_form),
        cmocka_unit_test(a_symbol_or_a_segment_line_decides_nothing_for_others),
        cmocka_unit_test(all_words_are_in_capitals_if_that_saves_one),
        cmocka_unit_test(custom_glyphs_go_to_bars_then_unspellables_then_words_then_accents),
        cmocka_unit_test(a_matrix_draws_every_letter_and_no_two_of_an_alphabet_alike),
        cmocka_unit_test(no_word_mixes_scripts_however_few_glyphs_are_free),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
