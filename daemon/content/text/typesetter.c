#include "daemon/content/text/typesetter.h"

#include "daemon/content/text/numerals.h"
#include "protocols/core/fonts/dot_font.h"
#include "protocols/core/fonts/seven_segment.h"

/* These two kinds are drawn with our fonts, whatever else the device may know. */
static bool font_has(const struct line *line, uint32_t code) {
    uint8_t columns[DOT_FONT_WIDTH];
    if (line->kind == LINE_MATRIX)
        return dot_font_columns(code, columns);
    return line->kind != LINE_7SEG || seven_segment_pattern(code) >= 0;
}

static bool ration_claim(struct ration *ration, size_t limit, uint16_t code, enum rank rank) {
    for (size_t i = 0; i < ration->count; i++)
        if (ration->glyphs[i] == code)
            return true;
    if (rank + ration->waiting_ranks >= RANK_COUNT)
        return false;
    if (ration->count >= MIN(limit, MAX_CUSTOM_GLYPHS)) {
        ration->ran_out = true;
        return false;
    }
    ration->glyphs[ration->count++] = code;
    return true;
}

static inline enum glyph_support typesetter_support(struct typesetter *setter, unsigned line,
                                                    uint32_t code) {
    if (code == ' ')
        return GLYPH_NATIVE;
    if (code > UINT16_MAX || code_is_control(code) ||
        !font_has(typesetter_line(setter, line), code))
        return GLYPH_NONE;
    if (code <= LAST_ASCII || typesetter_line(setter, line)->kind != LINE_CHARACTER)
        return device_glyph(setter->device, line, code);
    struct known_glyph *known = &setter->known[code % KNOWN_GLYPHS];
    if (known->code != code)
        *known = (struct known_glyph){code, device_glyph(setter->device, line, code)};
    return known->support;
}

bool typesetter_claim(struct typesetter *setter, unsigned line, uint32_t code, enum rank rank) {
    enum glyph_support support = typesetter_support(setter, line, code);
    return support == GLYPH_NATIVE ||
           (support == GLYPH_CUSTOM &&
            ration_claim(&setter->ration, setter->device->capabilities.custom_glyphs, code, rank));
}

bool typesetter_has(struct typesetter *setter, unsigned line, uint32_t code) {
    return typesetter_support(setter, line, code) == GLYPH_NATIVE;
}

void losses_add_missing(struct losses *losses, uint32_t code) {
    for (size_t i = 0; i < losses->missing_count; i++)
        if (losses->missing[i] == code)
            return;
    if (losses->missing_count < MAX_NAMED_LOSSES)
        losses->missing[losses->missing_count++] = code;
    else
        losses->more_missing = true;
}

static void missing_report(const struct losses *losses, const char *key,
                           struct warnings *warnings) {
    AUTO_BUFFER names = {0};
    for (size_t i = 0; i < losses->missing_count; i++) {
        uint32_t code = losses->missing[i];
        buffer_add_text(&names, i ? ", " : "");
        if (code_is_control(code)) {
            buffer_printf(&names, "the control character U+%04X", code);
        } else {
            buffer_add_text(&names, "\"");
            buffer_add_code(&names, code);
            buffer_printf(&names, "\" (U+%04X)", code);
        }
    }
    warnings_add(warnings, "%s: the display cannot show %s%s", key, buffer_text(&names),
                 losses->more_missing ? " and more" : "");
}

bool losses_are_any(const struct losses *losses) {
    return losses->missing_count || losses->clipped || losses->dashed || losses->unit_dropped ||
           losses->doubtful_mark;
}

void losses_report(const struct losses *losses, const char *key, struct warnings *warnings) {
    if (losses->missing_count)
        missing_report(losses, key, warnings);
    if (losses->clipped)
        warnings_add(warnings, "%s: too long for the line, so it was clipped", key);
    if (losses->dashed)
        warnings_add(warnings, "%s: a number does not fit the line, so it shows as dashes", key);
    if (losses->unit_dropped)
        warnings_add(warnings, "%s: the line has room for the number, but not for its unit", key);
    if (losses->doubtful_mark)
        numeral_warn(losses->doubtful_mark, key, warnings);
}
