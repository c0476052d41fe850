#include "protocols/ks480/options.h"

#include "protocols/common/line_spec.h"
#include "protocols/ks480/line_map.h"
#include "protocols/ks480/packets.h"

const struct param ks480_options[] = {
    [OPTION_LINES] =
        LINE_OPTIONS("`KIND COUNT [at OBJECT] [steps N] [reversed]`. The kinds are `7seg`, "
                     "`14seg`, `16seg`, `bar` and `raw`. Without `at`, a line follows the highest "
                     "object so far. `steps` is the number of segments in each object of a `bar` "
                     "or `raw` line, by default 16. `reversed` counts objects from the right",
                     .implied = "`line1` is required"),
    [OPTION_POINTS] = OPTIONAL_TEXT(
        "points",
        "`LINE:OBJECT[:COUNT]` for each line with decimal points, which are objects of their own, "
        "in a row. `COUNT` is one less than the digits if the rightmost has no point"),
    [OPTION_SYMBOLS] = OPTIONAL_TEXT(
        "symbols",
        "`NAME:OBJECT[:SEGMENTS]` for each symbol, up to 64. A symbol has one segment by default"),
    [OPTION_DATE_OBJECT] = OPTIONAL_INTEGER(
        "date_object", 0, KS480_MAX_OBJECTS - KS480_CLOCK_DIGITS, NULL,
        "the first of six digits on which the chip itself prints `YYMMDD`, in local time"),
    [OPTION_TIME_OBJECT] = OPTIONAL_INTEGER(
        "time_object", 0, KS480_MAX_OBJECTS - KS480_CLOCK_DIGITS, NULL, "the same for `hhmmss`"),
    [OPTION_GLASS] = OPTIONAL_CHOICE(
        "glass", CHOICES("tables", "demo"), "tables",
        "`demo` is the emulator's glass, which needs no files and suits no hardware"),
    [OPTION_SEGMENT_TABLE] = OPTIONAL_FILE(
        "segment_table", 4, KS480_MAX_SEGMENT_TABLE,
        "the maker's file for the glass; its length is a multiple of 4", .implied = "required"),
    [OPTION_OBJECT_TABLE] = OPTIONAL_FILE("object_table", 1, KS480_MAX_OBJECT_TABLE,
                                          "the maker's file for the glass", .implied = "required"),
    [OPTION_DUTY] = OPTIONAL_CHOICE("duty", ks480_duties, "1/4", "of the glass"),
    [OPTION_BIAS] = OPTIONAL_CHOICE("bias", ks480_biases, "1/4", "of the glass"),
    [OPTION_OBJECTS] =
        OPTIONAL_INTEGER("objects", 1, KS480_MAX_OBJECTS, NULL, "how many the object table has",
                         .implied = "half of its bytes, with a warning"),
    [OPTION_SEGMENT_ORDER] =
        OPTIONAL_PARAM(PARAM_TEXT, "segment_order", 7, 7, "abcdefg",
                       "the segments of a 7-segment object, from bit 0. If it is given, letters "
                       "come from displayd's font instead of the chip's"),
    [OPTION_BUZZER] =
        OPTIONAL_CHOICE("buzzer", ks480_buzzer_pins, "both", "the host pins that it is on"),
    [OPTION_EVENT_GPIO] = OPTIONAL_TEXT("event_gpio", "`CHIP:LINE` of the GPIO on the Event pin"),
    [OPTION_REFRESH] = REFRESH_OPTION,
    {0},
};
