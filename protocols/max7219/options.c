#include "protocols/max7219/options.h"

#include "protocols/common/line_spec.h"

const struct param max7219_options[] = {
    [OPTION_LINES] = LINE_OPTIONS("`matrix COLUMNS` or `7seg DIGITS`, then perhaps `at START` and "
                                  "`reversed`: see [The chain](#the-chain)",
                                  .implied = "`line1` is required"),
    [OPTION_MODULE] = OPTIONAL_CHOICE("module", CHOICES("fc16", "parola", "icstation", "generic"),
                                      "fc16", "how each matrix is wired to its chip"),
    [OPTION_ROTATION] = OPTIONAL_CHOICE("rotation", CHOICES("0", "90", "180", "270"), "0",
                                        "turns the picture on each matrix clockwise. With `180` "
                                        "and `270` the input is on the left"),
    [OPTION_REVERSE_CHAIN] = OPTIONAL_BOOLEAN("reverse_chain", "false",
                                              "the modules of each line are in the other order"),
    [OPTION_REFRESH] = REFRESH_OPTION_EVERY(10),
    {0},
};
