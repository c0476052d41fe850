/*
 * The emulated controller's memory. The maker's font and its order in memory are not published, so
 * these are made up, and the adapter must not depend on them: a character is two bytes, a block
 * apart, that differ from every other's.
 */
#include <string.h>

#include "protocols/core/fonts/seven_segment.h"
#include "protocols/its/emulator/state.h"

enum {
    POINT_CODE = 0x10,
    CODED_POINT = 0x80,
    SHAPE_POINT = 0x8000,
    MODE_16SEG = 2,
    MODE_17SEG = 3
};

/* The addresses of an indicator's two bytes, and of its point with 17 segments. */
struct place {
    unsigned low, high, point;
    uint8_t point_bit;
};

static uint8_t dark_byte(const struct emulator *emulator) {
    return emulator_quirk(emulator, QUIRK_INVERTED) ? 0xFF : 0x00;
}

static unsigned font_offset(unsigned mode, unsigned code) {
    return (mode >= MODE_16SEG ? BOARD_FONT_SIZE / 2 : 0) + 2 * code;
}

static unsigned font_shape(const struct board *board, unsigned mode, unsigned code) {
    const uint8_t *bytes = board->font + font_offset(mode, code);
    return bytes[0] | bytes[1] << 8;
}

void its_board_font_build(struct board *board) {
    memcpy(board->font, BYTES(0x1B, 0x3F));
    for (unsigned mode = 1; mode <= MODE_16SEG; mode++)
        for (unsigned code = '!'; code <= UINT8_MAX; code++)
            memcpy(board->font + font_offset(mode, code), BYTES(code, (code >> 3) + mode));
}

void its_board_clear(struct emulator *emulator) {
    struct board *board = emulator->state;
    uint8_t byte = emulator_quirk(emulator, QUIRK_CLEARS_TO_ZERO) ? 0x00 : dark_byte(emulator);
    for (struct board_bank *bank = board->banks; bank < board->banks + ITS_BANKS; bank++) {
        memset(bank->memory, byte, sizeof bank->memory);
        memset(bank->coded, false, sizeof bank->coded);
    }
}

void its_board_store(struct board *board, unsigned address, uint8_t byte) {
    for (unsigned bank = 0; bank < ITS_BANKS; bank++) {
        if (!(board->status >> bank & 1))
            continue;
        board->banks[bank].memory[address] = byte;
        board->banks[bank].coded[address] = false;
    }
}

static bool has_long_groups(const struct emulator *emulator, struct board_buffer buffer) {
    return buffer.mode == MODE_17SEG && emulator_quirk(emulator, QUIRK_LONG_17SEG);
}

unsigned its_board_buffer_length(const struct emulator *emulator, struct board_buffer buffer) {
    if (has_long_groups(emulator, buffer))
        return 30 * buffer.groups;
    return 20 * buffer.groups + (buffer.groups && buffer.mode == MODE_17SEG ? 10 : 0);
}

bool its_board_buffer_has(const struct emulator *emulator, struct board_buffer buffer,
                          unsigned address) {
    return address >= buffer.start &&
           address < buffer.start + its_board_buffer_length(emulator, buffer);
}

struct board_buffer its_board_buffer_of(const struct its_line *line) {
    return (struct board_buffer){line->span.start, its_line_groups(line),
                                 1 + line->kind - LINE_14SEG};
}

static struct place place_of(const struct emulator *emulator, struct board_buffer buffer,
                             unsigned indicator) {
    unsigned group = indicator / ITS_BLOCK, column = buffer.start + indicator % ITS_BLOCK;
    bool long_groups = has_long_groups(emulator, buffer);
    unsigned low = column + group * (long_groups ? 30 : 20);
    unsigned point = long_groups ? low + 20 : column + 20 * buffer.groups;
    return (struct place){low % ITS_BANK_SIZE, (low + ITS_BLOCK) % ITS_BANK_SIZE,
                          point % ITS_BANK_SIZE, long_groups ? 1 : 1 << group};
}

/* The segment that a bit of memory lights, as a bit of a pattern. */
static uint8_t wired_segment(const struct emulator *emulator, unsigned bit) {
    char name = emulator->quirks[QUIRK_SEGMENT_ORDER].text[7 - bit];
    return name >= 'a' && name <= 'g' ? SEGMENT_A >> (name - 'a') : SEGMENT_POINT;
}

static uint8_t wired_bits(const struct emulator *emulator, uint8_t pattern) {
    uint8_t bits = 0;
    for (unsigned bit = 0; bit < 8; bit++)
        if (pattern & wired_segment(emulator, bit))
            bits |= 1 << bit;
    return bits;
}

static uint8_t digit_pattern(const struct emulator *emulator, uint8_t code) {
    if (code > 0x0F)
        return 0;
    bool hook = code == 7 && emulator_quirk(emulator, QUIRK_HOOKED_SEVEN);
    return (uint8_t)seven_segment_pattern((uint8_t) "0123456789AbCdEF"[code]) |
           (hook ? SEGMENT_F : 0);
}

static void bits_light(const struct emulator *emulator, uint8_t *byte, uint8_t bits, bool lit) {
    *byte = lit != (dark_byte(emulator) != 0) ? *byte | bits : *byte & ~bits;
}

static unsigned pointer_step(const struct board *board, unsigned pointer, unsigned range) {
    return (pointer + (board->status & BOARD_COUNTS_DOWN ? range - 1 : 1)) % range;
}

static void digit_take(struct emulator *emulator, struct board_bank *bank, uint8_t code) {
    bool coded = emulator_quirk(emulator, QUIRK_STORES_CODES);
    uint8_t *last = &bank->memory[bank->last_digit];
    if (code == POINT_CODE && coded) {
        *last |= CODED_POINT;
    } else if (code == POINT_CODE) {
        bits_light(emulator, last, wired_bits(emulator, SEGMENT_POINT), true);
    } else if (its_board_buffer_has(emulator, bank->buffer, bank->digit)) {
        emulator_lose(emulator, "a digit ran into the character buffer");
    } else {
        uint8_t byte = wired_bits(emulator, digit_pattern(emulator, code)) ^ dark_byte(emulator);
        bank->memory[bank->digit] = coded ? code : byte;
        bank->coded[bank->digit] = coded;
        bank->last_digit = bank->digit;
        bank->digit = pointer_step(emulator->state, bank->digit, ITS_BANK_SIZE);
    }
}

static void character_take(struct emulator *emulator, struct board_bank *bank, uint8_t code) {
    struct board_buffer buffer = bank->buffer;
    bool joins = code == '.' && buffer.mode != MODE_16SEG;
    struct place place = place_of(emulator, buffer, joins ? bank->last_indicator : bank->indicator);
    if (!joins) {
        unsigned shape = font_shape(emulator->state, buffer.mode, code);
        bank->memory[place.low] = (uint8_t)shape ^ dark_byte(emulator);
        bank->memory[place.high] = (uint8_t)(shape >> 8) ^ dark_byte(emulator);
        bank->last_indicator = bank->indicator;
        bank->indicator = pointer_step(emulator->state, bank->indicator, buffer.groups * ITS_BLOCK);
    }
    if (buffer.mode == MODE_17SEG)
        bits_light(emulator, &bank->memory[place.point], place.point_bit, joins);
    else if (joins)
        bits_light(emulator, &bank->memory[place.high], SHAPE_POINT >> 8, true);
}

void its_board_string_byte_take(struct emulator *emulator, uint8_t byte) {
    struct board *board = emulator->state;
    for (unsigned i = 0; i < ITS_BANKS; i++) {
        if (!(board->status >> i & 1))
            continue;
        if (byte <= BOARD_BLANK_DIGIT)
            digit_take(emulator, &board->banks[i], byte);
        else if (byte >= ' ' && board->banks[i].buffer.groups > 0)
            character_take(emulator, &board->banks[i], byte);
        else
            emulator_lose(emulator, "neither a digit, nor a character with a buffer to go to");
    }
}

static struct cell digit_look(const struct emulator *emulator, const struct board_bank *bank,
                              unsigned address) {
    uint8_t byte = bank->memory[address], lit = 0;
    for (unsigned bit = 0; bit < 8; bit++)
        if ((byte ^ dark_byte(emulator)) >> bit & 1)
            lit |= wired_segment(emulator, bit);
    if (bank->coded[address])
        lit = digit_pattern(emulator, byte & ~CODED_POINT) | (byte & CODED_POINT);
    uint8_t pattern = lit & ~SEGMENT_POINT;
    return (struct cell){.pattern = pattern,
                         .glyph = pattern ? seven_segment_glyph(pattern) : ' ',
                         .point = lit & SEGMENT_POINT};
}

static struct cell character_look(const struct emulator *emulator, const struct its_line *line,
                                  unsigned indicator) {
    const struct board *board = emulator->state;
    const uint8_t *memory = board->banks[line->bank].memory;
    struct board_buffer buffer = its_board_buffer_of(line);
    struct place place = place_of(emulator, buffer, indicator);
    uint8_t dark = dark_byte(emulator);
    unsigned shape = (memory[place.low] ^ dark) | (memory[place.high] ^ dark) << 8;
    bool point = line->kind == LINE_17SEG && ((memory[place.point] ^ dark) & place.point_bit);
    if (line->kind == LINE_14SEG) {
        point = shape & SHAPE_POINT;
        shape &= ~SHAPE_POINT;
    }
    for (unsigned code = ' '; code <= '~'; code++)
        if (font_shape(board, buffer.mode, code) == shape)
            return (struct cell){.glyph = code, .point = point};
    return (struct cell){.pattern = shape, .point = point};
}

static struct cell cell_look(const struct emulator *emulator, const struct its_line *line,
                             unsigned position) {
    const struct board_bank *bank = &((const struct board *)emulator->state)->banks[line->bank];
    if (line_kind_has_font(line->kind))
        return character_look(emulator, line, position);
    if (line->kind == LINE_7SEG)
        return digit_look(emulator, bank, line->span.start + position);
    uint8_t lit = bank->memory[line->span.start + position] ^ dark_byte(emulator);
    uint8_t pattern = its_line_pattern(line, lit);
    return (struct cell){.pattern = pattern, .glyph = pattern ? 0 : ' '};
}

void its_board_look(const struct emulator *emulator, struct glass *glass) {
    const struct board *board = emulator->state;
    for (unsigned i = 0; i < board->line_map.count; i++) {
        const struct its_line *line = &board->line_map.lines[i];
        struct cell *cells = glass->frame.cells + emulator->capabilities.lines[i].first;
        for (unsigned position = 0; position < line->count; position++)
            cells[its_line_cell(line, position)] = cell_look(emulator, line, position);
        if (line->kind == LINE_MATRIX)
            glass_read_matrix(cells, line->count);
    }
    glass->brightness = (board->pwm * 100 + BOARD_FULL_PWM / 2) / BOARD_FULL_PWM;
    fields_put_number(&glass->details, "pwm", board->pwm);
    fields_put_number(&glass->details, "status", board->status);
    fields_put_boolean(&glass->details, "power_led", board->status & BOARD_POWER_LED);
    fields_put_boolean(&glass->details, "selected", board->selected);
    fields_put_number(&glass->details, "restarts", board->restarts - 1);
    fields_put_number(&glass->details, "queries", board->queries);
}
