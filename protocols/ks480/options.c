#include "protocols/ks480/options.h"

#include "protocols/common/line_spec.h"
#include "protocols/ks480/line_map.h"
#include "protocols/ks480/packets.h"

const struct param ks480_options[] = {
    [OPTION_LINES] = LINE_OPTIONS,
    [OPTION_POINTS] =
        OPTIONAL_TEXT("points", "LINE:OBJECT[:COUNT] for each line with decimal points"),
    [OPTION_SYMBOLS] = OPTIONAL_TEXT("symbols", "NAME:OBJECT[:SEGMENTS] for each symbol"),
    [OPTION_DATE_OBJECT] =
        OPTIONAL_INTEGER("date_object", 0, KS480_MAX_OBJECTS - KS480_CLOCK_DIGITS, NULL,
                         "the first of six digits on which the chip prints the date"),
    [OPTION_TIME_OBJECT] =
        OPTIONAL_INTEGER("time_object", 0, KS480_MAX_OBJECTS - KS480_CLOCK_DIGITS, NULL,
                         "the first of six digits on which the chip prints the time"),
    [OPTION_GLASS] = OPTIONAL_CHOICE("glass", CHOICES("tables", "demo"), "tables",
                                     "demo is the emulator's own glass, which needs no tables"),
    [OPTION_SEGMENT_TABLE] = OPTIONAL_PARAM(PARAM_FILE, "segment_table", 4, KS480_MAX_SEGMENT_TABLE,
                                            NULL, "the maker's segment table for the glass"),
    [OPTION_OBJECT_TABLE] = OPTIONAL_PARAM(PARAM_FILE, "object_table", 1, KS480_MAX_OBJECT_TABLE,
                                           NULL, "the maker's object table for the glass"),
    [OPTION_DUTY] = OPTIONAL_CHOICE("duty", ks480_duties, "1/4", "of the glass"),
    [OPTION_BIAS] = OPTIONAL_CHOICE("bias", ks480_biases, "1/4", "of the glass"),
    [OPTION_OBJECTS] =
        OPTIONAL_INTEGER("objects", 1, KS480_MAX_OBJECTS, NULL, "how many the object table has"),
    [OPTION_SEGMENT_ORDER] = OPTIONAL_PARAM(PARAM_TEXT, "segment_order", 7, 7, "abcdefg",
                                            "the segments of a 7-segment object, from bit 0"),
    [OPTION_BUZZER] =
        OPTIONAL_CHOICE("buzzer", ks480_buzzer_pins, "both", "the pins that the buzzer is on"),
    [OPTION_EVENT_GPIO] =
        OPTIONAL_TEXT("event_gpio", "CHIP:LINE of the GPIO that the Event pin is wired to"),
    [OPTION_REFRESH] = REFRESH_OPTION,
    {0},
};
