#include "protocols/common/lcd.h"

#include <assert.h>
#include <limits.h>

#include "protocols/common/runs.h"

static unsigned cell_count(const struct lcd_shape *shape) {
    return shape->columns * shape->rows;
}

static unsigned position_of(const struct lcd_shape *shape, unsigned cell) {
    return shape->row_starts[cell / shape->columns] + cell % shape->columns;
}

static void image_clear(struct lcd_image *image) {
    for (unsigned i = 0; i < LCD_MAX_POSITIONS; i++)
        image->codes[i] = ' ';
    image->cursor = 0;
}

bool lcd_configure(struct lcd *lcd, struct lcd_shape shape, struct capabilities *capabilities,
                   struct problem *problem) {
    bool consecutive = shape.row_starts[1] == 0;
    assert(shape.rows <= LCD_MAX_ROWS && cell_count(&shape) <= LCD_MAX_POSITIONS);
    for (unsigned row = 0; row < shape.rows; row++) {
        if (consecutive)
            shape.row_starts[row] = row * shape.columns;
        if (!capabilities_add_line(capabilities,
                                   (struct line){.kind = LINE_CHARACTER, .columns = shape.columns},
                                   problem))
            return false;
    }
    capabilities->custom_glyphs = CHARSET_SLOTS;
    lcd->shape = shape;
    for (unsigned glyph = 0; glyph < COUNT_OF(lcd->ascii_codes); glyph++)
        lcd->ascii_codes[glyph] = (int16_t)charset_code(shape.charset, glyph);
    lcd_forget(lcd);
    return true;
}

static int rom_code(const struct lcd *lcd, uint32_t glyph) {
    int code = glyph < COUNT_OF(lcd->ascii_codes) ? lcd->ascii_codes[glyph]
                                                  : charset_code(lcd->shape.charset, glyph);
    return code == lcd->shape.escape ? -1 : code;
}

enum glyph_support lcd_glyph(const struct lcd *lcd, uint32_t code) {
    uint8_t rows[CHARSET_ROWS];
    if (rom_code(lcd, code) >= 0)
        return GLYPH_NATIVE;
    return charset_draw(code, rows) ? GLYPH_CUSTOM : GLYPH_NONE;
}

void lcd_forget(struct lcd *lcd) {
    lcd->shown = (struct lcd_image){0};
    image_clear(&lcd->shown);
    for (unsigned cell = 0; cell < cell_count(&lcd->shape); cell++)
        lcd->shown.codes[position_of(&lcd->shape, cell)] = LCD_UNKNOWN;
    lcd->shown.cursor = CURSOR_UNKNOWN;
    lcd->planned = lcd->shown;
}

static int slot_holding(const struct lcd_image *image, uint16_t glyph) {
    for (int slot = 0; glyph && slot < CHARSET_SLOTS; slot++)
        if (image->slots[slot] == glyph)
            return slot;
    return -1;
}

/* Redefining a slot changes every cell that shows it, and loses a glyph that may be needed again.
 */
static unsigned slot_price(const struct lcd *lcd, const struct frame *frame, int slot,
                           uint16_t glyph) {
    unsigned price = lcd->shown.slots[slot] != 0;
    for (unsigned cell = 0; cell < cell_count(&lcd->shape); cell++)
        if (lcd->shown.codes[position_of(&lcd->shape, cell)] == slot &&
            frame->cells[cell].glyph != glyph)
            price += 2;
    return price;
}

/* `taken` has a bit for each slot that the frame needs. -1 if there is none left. */
static int take_slot(struct lcd *lcd, const struct frame *frame, uint16_t glyph, unsigned *taken) {
    unsigned lowest = UINT_MAX;
    int best = -1;
    for (int slot = 0; slot < CHARSET_SLOTS; slot++) {
        unsigned price = *taken >> slot & 1 ? UINT_MAX : slot_price(lcd, frame, slot, glyph);
        if (price < lowest) {
            lowest = price;
            best = slot;
        }
    }
    if (best >= 0) {
        *taken |= 1U << best;
        lcd->wanted.slots[best] = glyph;
    }
    return best;
}

static void compose(struct lcd *lcd, const struct frame *frame) {
    unsigned taken = 0;
    for (unsigned cell = 0; cell < cell_count(&lcd->shape); cell++) {
        int slot = slot_holding(&lcd->shown, frame->cells[cell].glyph);
        if (slot >= 0)
            taken |= 1U << slot;
    }
    for (unsigned cell = 0; cell < cell_count(&lcd->shape); cell++) {
        uint16_t glyph = frame->cells[cell].glyph;
        int code = rom_code(lcd, glyph);
        if (code < 0)
            code = slot_holding(&lcd->wanted, glyph);
        if (code < 0 && lcd_glyph(lcd, glyph) == GLYPH_CUSTOM)
            code = take_slot(lcd, frame, glyph, &taken);
        lcd->wanted.codes[position_of(&lcd->shape, cell)] = (int16_t)(code < 0 ? '?' : code);
    }
}

static unsigned stretch_count(const struct lcd_shape *shape) {
    return shape->by_row ? shape->rows : 1;
}

/* A stretch is a row, or all positions where writes go on from one row to the next. */
static struct run_search search_stretch(const struct lcd *lcd, const struct lcd_image *from,
                                        unsigned stretch, bool changed[LCD_MAX_POSITIONS]) {
    const struct lcd_shape *shape = &lcd->shape;
    unsigned start = shape->row_starts[stretch];
    unsigned count = shape->by_row ? shape->columns : LCD_MAX_POSITIONS;
    for (unsigned i = 0; i < count; i++)
        changed[i] = from->codes[start + i] != lcd->wanted.codes[start + i];
    return (struct run_search){.changed = changed,
                               .count = count,
                               .move_cost = shape->move_cost,
                               .cursor = shape->by_row ? CURSOR_UNKNOWN : from->cursor};
}

static unsigned writing_cost(const struct lcd *lcd, const struct lcd_image *from) {
    bool changed[LCD_MAX_POSITIONS];
    unsigned cost = 0;
    for (unsigned stretch = 0; stretch < stretch_count(&lcd->shape); stretch++)
        cost += runs_cost(search_stretch(lcd, from, stretch, changed));
    return cost;
}

static bool clearing_pays(const struct lcd *lcd) {
    struct lcd_image blank;
    image_clear(&blank);
    return lcd->shape.clear_cost + writing_cost(lcd, &blank) < writing_cost(lcd, &lcd->shown);
}

void lcd_begin(struct lcd *lcd, const struct job *job) {
    if (job->repaint)
        lcd_forget(lcd);
    lcd->planned = lcd->wanted = lcd->shown;
    if (job->frame)
        compose(lcd, job->frame);
    lcd->clear_first = job->frame && !job->repaint && clearing_pays(lcd);
}

static bool next_definition(struct lcd *lcd, struct lcd_step *step) {
    for (unsigned slot = 0; slot < CHARSET_SLOTS; slot++) {
        if (lcd->planned.slots[slot] == lcd->wanted.slots[slot])
            continue;
        *step = (struct lcd_step){LCD_DEFINE, .position = slot, .length = CHARSET_ROWS};
        charset_draw(lcd->wanted.slots[slot], step->bytes);
        lcd->planned.slots[slot] = lcd->wanted.slots[slot];
        lcd->planned.cursor = CURSOR_UNKNOWN;
        return true;
    }
    return false;
}

static bool next_write(struct lcd *lcd, struct lcd_step *step) {
    for (unsigned stretch = 0; stretch < stretch_count(&lcd->shape); stretch++) {
        bool changed[LCD_MAX_POSITIONS];
        struct run_search search = search_stretch(lcd, &lcd->planned, stretch, changed);
        struct run run;
        if (!runs_next(&search, &run))
            continue;
        unsigned start = lcd->shape.row_starts[stretch] + run.start;
        *step = (struct lcd_step){LCD_WRITE, start, run.moves, .length = run.length};
        for (unsigned i = 0; i < run.length; i++) {
            lcd->planned.codes[start + i] = lcd->wanted.codes[start + i];
            step->bytes[i] = (uint8_t)lcd->wanted.codes[start + i];
        }
        lcd->planned.cursor = (int)(start + run.length);
        return true;
    }
    return false;
}

bool lcd_next_step(struct lcd *lcd, struct lcd_step *step) {
    if (!lcd->clear_first)
        return next_definition(lcd, step) || next_write(lcd, step);
    lcd->clear_first = false;
    image_clear(&lcd->planned);
    *step = (struct lcd_step){.kind = LCD_CLEAR};
    return true;
}

void lcd_confirm(struct lcd *lcd) {
    lcd->shown = lcd->planned;
}
