#include "protocols/its/options.h"

#include "protocols/common/line_spec.h"

const struct param its_options[] = {
    [OPTION_LINES] = LINE_OPTIONS("`" LINE_SPEC_FORM "`", .implied = "`line1 = 7seg 8`"),
    [OPTION_SEGMENT_ORDER] = OPTIONAL_TEXT("segment_order",
                                           "the segments on bits 7 to 0, with `p` for the point: "
                                           "`pgfedcba`. Add `inverted` if a low bit is lit",
                                           .implied = "learnt"),
    [OPTION_NUMBER_FORMAT] = OPTIONAL_CHOICE("number_format", CHOICES("bcd", "binary", "decimal"),
                                             "bcd", "how measurements are coded"),
    [OPTION_POWER_LED] =
        OPTIONAL_BOOLEAN("power_led", "true", "whether the board's power LED is lit"),
    [OPTION_STRING_MARGIN] = OPTIONAL_NUMBER(
        "string_margin", 0.001, 1, "0.003",
        "seconds added to the 50 ms of silence that end a string, besides what the daemon allows "
        "for the kind of port. Raise it where bytes can be held up for longer, as on Bluetooth"),
    [OPTION_REFRESH] = REFRESH_OPTION,
    {0},
};
