#include "daemon/feed/template/format.h"

#include <ctype.h>
#include <string.h>

#include "daemon/base/encoding.h"
#include "daemon/content/layout/number.h"
#include "daemon/feed/template/scalar.h"

enum { MOST_DECIMALS = 6, MAX_WIDTH_DIGITS = 2 };

bool format_parse(struct format *format, const char *text) {
    struct format parsed = {.zeros = *text == '0'};
    text += parsed.zeros;
    for (int i = 0; i < MAX_WIDTH_DIGITS && isdigit((unsigned char)*text); i++)
        parsed.width = parsed.width * 10 + (unsigned)(*text++ - '0');
    if (text[0] == '.' && isdigit((unsigned char)text[1])) {
        parsed.has_decimals = true;
        parsed.decimals = (unsigned)(text[1] - '0');
        text += text[2] == 'f' ? 3 : 2;
    } else if (*text == 'd' && parsed.width) {
        parsed.has_decimals = true;
        text++;
    }
    if (*text || (!parsed.width && (parsed.zeros || !parsed.has_decimals)))
        return false;
    *format = parsed;
    return true;
}

static char *number_with_needed_decimals(double number) {
    char *text = number_format(number, MOST_DECIMALS);
    if (!text)
        return NULL;
    size_t length = strlen(text);
    while (text[length - 1] == '0')
        length--;
    text[length - !isdigit((unsigned char)text[length - 1])] = '\0';
    return text;
}

/* NULL for no value. */
static char *sample_spell(const struct format *format, const struct sample *sample) {
    double number;
    if (!sample->text)
        return NULL;
    if (sample->kind == SAMPLE_BLANK)
        return must_copy_text("");
    if (!format->has_decimals && !format->zeros && sample->kind == SAMPLE_TEXT)
        return scalar_is_void(sample->text) ? NULL : must_copy_text(sample->text);
    if (!scalar_read_number(sample->text, &number))
        return NULL;
    return format->has_decimals ? number_format(number, format->decimals)
                                : number_with_needed_decimals(number);
}

void format_write(const struct format *format, const struct sample *sample, struct buffer *out) {
    AUTO_FREE char *spelt = sample_spell(format, sample);
    const char *text = spelt ? spelt : NO_VALUE;
    int room = MAX((int)format->width - (int)utf8_count(text), 0);
    double number;
    if (room && spelt && *spelt && format->zeros)
        buffer_printf(out, "%s%0*d%s", *text == '-' ? "-" : "", room, 0, text + (*text == '-'));
    else if (room && spelt && !scalar_read_number(text, &number))
        buffer_printf(out, "%s%*s", text, room, "");
    else
        buffer_printf(out, "%*s%s", room, "", text);
}
