/* Numbers as people write them: with a decimal comma, groups of thousands, or a unit. */
#pragma once

#include "daemon/content/slide/warnings.h"
#include "daemon/content/text/characters.h"

enum { MAX_NUMERAL = 64 };

enum mark_role {
    MARK_DECIMAL,
    MARK_GROUPS,   /* `1,234.5`, and `1,234` where the locale says so */
    MARK_DOUBTFUL, /* counts as decimal */
};

/* Of the comma or point at `index`. */
enum mark_role numeral_mark_role(const struct characters *text, size_t index);

struct numeral {
    char text[MAX_NUMERAL]; /* a sign, digits, and at most one point or comma: the decimal mark */
    size_t end;             /* the index after it */
    char doubtful_mark;     /* or 0 */
};

/* False unless a number starts at `from`. It stops at `to`, if not before. */
bool numeral_read(const struct characters *text, size_t from, size_t to, struct numeral *numeral);

/* The same for a text that is only a number. */
bool numeral_parse(const char *text, double *number, char *doubtful_mark);

/* Whether the characters are a unit, such as `°C`, `kWh` or `µg/m³`, and so no word. */
bool characters_are_unit(const struct characters *text, size_t from, size_t to);

void numeral_warn(char doubtful_mark, const char *key, struct warnings *warnings);
