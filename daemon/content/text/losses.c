#include "daemon/content/text/losses.h"

#include "daemon/content/text/numerals.h"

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
           losses->doubtful_mark || losses->kept_small || losses->covered || losses->shortfall;
}

static void size_report(const struct losses *losses, const char *key, struct warnings *warnings) {
    static const char *const reasons[] = {
        [SHORT_OF_MEANS] = "this display cannot enlarge text",
        [SHORT_OF_LINES] = "there are too few lines for that size",
        [SHORT_OF_GLYPHS] = "too few user-defined characters are free for large digits",
        [SHORT_OF_DIGITS] = "this display enlarges only digits and : . , - °",
    };
    if (losses->shortfall)
        warnings_add(warnings, "%s: %s, so it shows at size %u", key, reasons[losses->shortfall],
                     losses->size);
    else if (losses->kept_small)
        warnings_add(warnings, "%s: %s, so the rest shows at size 1", key,
                     reasons[SHORT_OF_DIGITS]);
    if (losses->covered)
        warnings_add(warnings, "%s: a large line above covers it", key);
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
    size_report(losses, key, warnings);
}
