/*
 * What one configured device has and can do. The adapter fills it in; command checks, layout,
 * polling, capabilities and Home Assistant entities are all derived from it.
 */
#pragma once

#include "protocols/core/gpio.h"
#include "protocols/core/param.h"

enum {
    MAX_LINES = 8,
    MAX_CELLS = 320, /* over all lines */
    MAX_SENSORS = 32,
    MAX_KEYS = 32,
    MAX_SWITCHES = 64, /* in one group */
    MAX_LABEL = 24,    /* the name of a sensor, key or switch, with its NUL */
    MAX_MODEL = 48,
};

/* Of a label that a user gives. */
#define LABEL_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-"

enum line_kind {
    LINE_CHARACTER,
    LINE_PIXELS, /* made by the daemon: see `struct pixels`. Its cells are what it reads as. */
    LINE_7SEG,
    LINE_14SEG,
    LINE_16SEG,
    LINE_17SEG,
    LINE_BAR,    /* cells of `bits` LEDs each, which a bar fills from the first cell's bit 0 */
    LINE_MATRIX, /* a cell is one column of dots, bit 0 at the top */
    LINE_RAW,    /* a cell is `bits` single LEDs */
};

/* "character", "pixels", ... indexed by kind; ends with NULL. */
extern const char *const line_kind_names[];

struct line {
    enum line_kind kind;
    unsigned columns;
    unsigned bits;         /* of a raw pattern in one cell; 0 if the line takes none */
    bool points;           /* each cell has a point, which a following `.` joins */
    bool lacks_last_point; /* but for the rightmost, where it is left out */
    unsigned colon;        /* so many cells come before its colon; 0 if it has none */
    bool marquee;          /* the device can scroll this line by itself: see `struct marquee` */
    unsigned first;        /* index of its first cell in a frame; set by `capabilities_add_line` */
    struct raster *raster; /* the daemon's, on LINE_PIXELS; else NULL */
};

enum sensor_kind {
    SENSOR_LIGHT,       /* percent, 100 is brightest */
    SENSOR_COUNT,       /* a converter's raw number */
    SENSOR_VOLTAGE,     /* a supply, in volts */
    SENSOR_ANALOG,      /* an input, in volts */
    SENSOR_TEMPERATURE, /* degrees Celsius */
    SENSOR_FAN,         /* turns a minute */
    SENSOR_PIN,         /* 0 or 1 */
};

struct sensor {
    char name[MAX_LABEL];
    enum sensor_kind kind;
    unsigned decimals;
    usec_t interval;  /* between polls, unless the config gives another */
    bool optional;    /* polled only if the config names it */
    bool destructive; /* reading resets it, so a read is never repeated */
    bool unconfirmed; /* may not be fitted, and the device has yet to tell; a reading tells */
    bool absent;      /* found not to be fitted; still polled, so the adapter can look again */
};

/* "%", "V", "°C", "rpm" or "". */
const char *sensor_unit(const struct sensor *sensor);

struct key {
    char name[MAX_LABEL];
};

enum switch_group { SWITCH_LEDS, SWITCH_OUTPUTS, SWITCH_SYMBOLS, SWITCH_GROUPS };

/* "leds", "outputs", "symbols". */
extern const char *const switch_group_names[SWITCH_GROUPS];

struct switch_names {
    unsigned count;
    char names[MAX_SWITCHES][MAX_LABEL];
};

/*
 * A glass of single dots. Its adapter adds no lines and draws only `frame.dots`: the daemon makes
 * lines of text from these.
 */
struct pixels {
    unsigned width, height; /* upright, after any rotation; 0 on other displays */
    const char *font;       /* a file's path, or NULL for the default */
    unsigned font_size;     /* in dots, or 0 for the default */
    usec_t shift;           /* between moves against burn-in; 0 for none */
};

struct capabilities {
    /* The protocol's, unless the adapter knows better. */
    const char *manufacturer;
    char model[MAX_MODEL];

    struct line lines[MAX_LINES];
    unsigned line_count;
    struct pixels pixels;
    unsigned custom_glyphs; /* how many different GLYPH_CUSTOM characters one frame may hold */
    bool blinks;            /* by itself, when `frame.blink` is set */
    usec_t marquee_step;

    /*
     * The device's own graphs: at most two integer or choice params describe one. A line of graphs
     * can have only lines of graphs below it. NULL if it has none.
     */
    const struct param *graph_params;

    bool dimmable;      /* else a brightness of 0 is dark and any other is lit */
    bool settings_wear; /* a change writes non-volatile memory, so automatic ones are kept rare */
    bool backlight;
    bool backlight_unconfirmed; /* as for a sensor */
    unsigned color_levels;      /* of each of the backlight's red, green and blue: 2 to 256, or 0 */
    bool contrast;
    unsigned beep_min, beep_max; /* hertz; 0 without a buzzer */
    struct switch_names switches[SWITCH_GROUPS];
    bool symbols_blink;         /* by themselves, each on its own */
    bool outputs_may_be_inputs; /* the config does not say which pins are safe to drive */

    struct sensor sensors[MAX_SENSORS];
    unsigned sensor_count;
    struct key keys[MAX_KEYS];
    unsigned key_count;
    bool key_releases; /* the device tells when a key is let go */

    usec_t check_interval;   /* between JOB_CHECKs; 0 for none */
    usec_t refresh_interval; /* between repaints; 0 for none */
    struct gpios gpios;
};

void capabilities_name_model(struct capabilities *capabilities, const char *format, ...)
    PRINTF_LIKE(2);

/* False, with a problem, if the lines would exceed MAX_LINES or MAX_CELLS. */
bool capabilities_add_line(struct capabilities *capabilities, struct line line,
                           struct problem *problem);
unsigned capabilities_cell_count(const struct capabilities *capabilities);

/* Each returns the index of what it added. The caller keeps within the limits. */
unsigned capabilities_add_sensor(struct capabilities *capabilities, struct sensor sensor,
                                 const char *name_format, ...) PRINTF_LIKE(3);
unsigned capabilities_add_key(struct capabilities *capabilities, const char *name_format, ...)
    PRINTF_LIKE(2);
unsigned capabilities_add_switch(struct capabilities *capabilities, enum switch_group group,
                                 const char *name_format, ...) PRINTF_LIKE(3);

/* Each returns the index of `name`, in any case, or -1. */
int capabilities_find_sensor(const struct capabilities *capabilities, const char *name);
int capabilities_find_key(const struct capabilities *capabilities, const char *name);
int capabilities_find_switch(const struct capabilities *capabilities, enum switch_group group,
                             const char *name);
int capabilities_light_sensor(const struct capabilities *capabilities);

/* Says that there is no such sensor, and which there are. Returns false. */
bool capabilities_refuse_sensor(const struct capabilities *capabilities, const char *name,
                                struct problem *problem);
