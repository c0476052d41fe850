/* Spells a text in what one line can show. */
#pragma once

#include "daemon/content/text/letters.h"
#include "daemon/content/text/typesetter.h"

/* With `one_strip`, line breaks become spaces. */
struct letters text_shape(struct typesetter *setter, unsigned line, const char *text,
                          bool one_strip);
