#include "protocols/tm1637/options.h"

#include <string.h>

enum { MAX_GPIO_LINE = 65535, CLOCK_DIGITS = 4 };

const struct param tm1637_options[] = {
    [OPTION_CLK] = INTEGER_PARAM("clk", 0, MAX_GPIO_LINE, "the GPIO line that CLK is wired to"),
    [OPTION_DIO] = INTEGER_PARAM("dio", 0, MAX_GPIO_LINE, "the GPIO line that DIO is wired to"),
    [OPTION_COLUMNS] = OPTIONAL_INTEGER("columns", 1, TM1637_DIGITS, "4", "how many digits"),
    [OPTION_COLON] = OPTIONAL_BOOLEAN("colon", "false",
                                      "a clock board: four digits with a colon, and no points"),
    [OPTION_DIGIT_ORDER] =
        OPTIONAL_TEXT("digit_order", "the chip's address of each digit, from the left",
                      .implied = "`210543` for six digits, else `0123`"),
    [OPTION_REFRESH] = REFRESH_OPTION_EVERY(10),
    {0},
};

static bool order_read(const struct value *given, struct tm1637_board *board,
                       struct problem *problem) {
    const char *order = board->columns == TM1637_DIGITS ? "210543" : "01234";
    order = given->given ? given->text : order;
    bool valid = !given->given ||
                 (given->length == board->columns && strspn(order, "012345") == board->columns);
    for (unsigned i = 0; valid && i < board->columns; i++) {
        valid = !strchr(order + i + 1, order[i]);
        board->addresses[i] = order[i] - '0';
    }
    return valid || problem_invalid(problem,
                                    "digit_order: write %u different digits from 0 to 5, one for "
                                    "each of the columns",
                                    board->columns);
}

bool tm1637_options_read(const struct value *options, struct tm1637_board *board,
                         struct problem *problem) {
    *board = (struct tm1637_board){.columns = options[OPTION_COLUMNS].integer,
                                   .colon = options[OPTION_COLON].integer};
    if (options[OPTION_CLK].integer == options[OPTION_DIO].integer)
        return problem_invalid(problem, "dio: must be another line than clk");
    if (board->colon && board->columns != CLOCK_DIGITS)
        return problem_invalid(problem, "colon: only a board of %d digits has one", CLOCK_DIGITS);
    return order_read(&options[OPTION_DIGIT_ORDER], board, problem);
}
