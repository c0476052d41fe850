/*
 * An adapter's shadow of a character LCD. It gives the user-defined characters to the glyphs that
 * the ROM lacks, and finds the cheapest steps from what is shown to a frame:
 *
 *     lcd_begin(lcd, job);
 *     while (lcd_next_step(lcd, &step))
 *         ...
 *     lcd_confirm(lcd); // in the judge
 */
#pragma once

#include "protocols/common/charset.h"
#include "protocols/core/protocol.h"

/* What the controller takes to clear the screen. */
#define LCD_CLEAR_TIME ((usec_t)1520)

/* Where the usual ROMs differ; none has the last, which so tries a user-defined character. */
#define LCD_TELLING_GLYPHS u"°äñµ→\\€"

enum { LCD_MAX_ROWS = 4, LCD_MAX_POSITIONS = 160, LCD_UNKNOWN = -1 };

/* Positions are numbered in the order that the cursor takes; some may be off the glass. */
struct lcd_shape {
    const struct charset *charset;
    uint8_t escape; /* a code that cannot be sent as text; 0 for none */
    unsigned columns, rows;
    unsigned row_starts[LCD_MAX_ROWS];
    bool by_row;                    /* each write names its position, and ends with its row */
    unsigned move_cost, clear_cost; /* where writing one cell costs 1 */
};

struct lcd_image {
    int16_t codes[LCD_MAX_POSITIONS];
    uint16_t slots[CHARSET_SLOTS]; /* the glyph of each; 0 if unknown */
    int cursor;
};

struct lcd {
    struct lcd_shape shape;
    int16_t ascii_codes[128]; /* in the ROM, or -1; it spares most searches */
    struct lcd_image shown;   /* as the device has confirmed */
    struct lcd_image planned; /* after the steps so far */
    struct lcd_image wanted;
    bool clear_first;
};

enum lcd_step_kind { LCD_CLEAR, LCD_DEFINE, LCD_WRITE };

struct lcd_step {
    enum lcd_step_kind kind;
    unsigned position; /* or the slot */
    bool moves;        /* the cursor is not at the position yet */
    uint8_t bytes[LCD_MAX_POSITIONS];
    size_t length;
};

/* Adds the lines to the capabilities. Without `row_starts`, each row follows the one above. */
bool lcd_configure(struct lcd *lcd, struct lcd_shape shape, struct capabilities *capabilities,
                   struct problem *problem);
enum glyph_support lcd_glyph(const struct lcd *lcd, uint32_t code);
void lcd_forget(struct lcd *lcd);

/* A job without a frame has no steps. */
void lcd_begin(struct lcd *lcd, const struct job *job);
bool lcd_next_step(struct lcd *lcd, struct lcd_step *step);
void lcd_confirm(struct lcd *lcd);
