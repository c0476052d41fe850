#include "protocols/bifc/options.h"

#include "protocols/bifc/packets.h"
#include "protocols/common/line_spec.h"

const struct param bifc_options[] = {
    [OPTION_COLUMNS] = OPTIONAL_INTEGER("columns", 1, BIFC_DIGITS, "16",
                                        "how many digits are fitted, as one line from position 0"),
    [OPTION_LINES] = LINE_OPTIONS("instead of `columns`: `7seg COUNT [at START] [reversed]`"),
    [OPTION_REFRESH] = REFRESH_OPTION,
    {0},
};
