#include "protocols/bifc/options.h"

#include "protocols/bifc/packets.h"

const struct param bifc_options[] = {
    [OPTION_COLUMNS] =
        OPTIONAL_INTEGER("columns", 1, BIFC_DIGITS, "16", "how many digits are fitted"),
    [OPTION_REFRESH] = REFRESH_OPTION,
    {0},
};
