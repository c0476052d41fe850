#include "daemon/content/text/typesetter.h"

#include "daemon/base/encoding.h"
#include "daemon/font/raster.h"
#include "protocols/core/fonts/dot_font.h"
#include "protocols/core/fonts/seven_segment.h"

/* These two kinds are drawn with our fonts, whatever else the device may know. */
static bool font_has(const struct line *line, uint32_t code) {
    uint8_t columns[DOT_FONT_WIDTH];
    if (line->kind == LINE_MATRIX)
        return dot_font_columns(code, columns);
    return line->kind != LINE_7SEG || seven_segment_pattern(code) >= 0;
}

static bool ration_claim(struct typesetter *setter, uint16_t code, enum rank rank) {
    struct ration *ration = &setter->ration;
    for (size_t i = 0; i < ration->count; i++)
        if (ration->glyphs[i] == code)
            return true;
    if (rank + ration->waiting_ranks >= RANK_COUNT ||
        ration->count >= MIN(setter->device->capabilities.custom_glyphs, MAX_CUSTOM_GLYPHS)) {
        setter->refused_ranks |= 1U << rank;
        return false;
    }
    ration->glyphs[ration->count++] = code;
    return true;
}

static enum glyph_support line_support(const struct typesetter *setter, unsigned line,
                                       uint32_t code) {
    if (code == ' ')
        return GLYPH_NATIVE;
    if (code_is_control(code) || !font_has(typesetter_line(setter, line), code))
        return GLYPH_NONE;
    struct raster *raster = typesetter_line(setter, line)->raster;
    if (raster)
        return lettering_glyph(raster_lettering(raster, 1), code)->missing ? GLYPH_NONE
                                                                           : GLYPH_NATIVE;
    return device_glyph(setter->device, line, code);
}

static inline enum glyph_support typesetter_support(struct typesetter *setter, unsigned line,
                                                    uint32_t code) {
    if (code > UINT16_MAX)
        return GLYPH_NONE;
    if (typesetter_line(setter, line)->kind != LINE_CHARACTER)
        return line_support(setter, line, code);
    struct known_glyph *known = &setter->known[code % KNOWN_GLYPHS];
    if (known->code != code)
        *known = (struct known_glyph){code, line_support(setter, line, code)};
    return known->support;
}

bool typesetter_claim(struct typesetter *setter, unsigned line, uint32_t code, enum rank rank) {
    enum glyph_support support = typesetter_support(setter, line, code);
    return support == GLYPH_NATIVE || (support == GLYPH_CUSTOM && ration_claim(setter, code, rank));
}

bool typesetter_claim_bar_end(struct typesetter *setter, unsigned line, uint32_t code) {
    enum glyph_support support = typesetter_support(setter, line, code);
    if (support != GLYPH_CUSTOM)
        return support == GLYPH_NATIVE;
    uint16_t token = LAST_OWN_GLYPH - setter->ration.bars++ % (DOT_FONT_WIDTH - 1);
    return ration_claim(setter, token, RANK_BAR);
}

uint16_t typesetter_claim_icon(struct typesetter *setter, unsigned line, const struct icon *icon) {
    for (const char32_t *sign = icon->signs; *sign; sign++)
        if (typesetter_has(setter, line, *sign))
            return (uint16_t)*sign;
    return typesetter_claim(setter, line, icon_glyph(icon), RANK_ICON) ? icon_glyph(icon) : 0;
}

bool typesetter_has(struct typesetter *setter, unsigned line, uint32_t code) {
    return typesetter_support(setter, line, code) == GLYPH_NATIVE;
}
