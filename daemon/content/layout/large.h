/* Large digits on a character LCD. Other letters keep their size, and stand on the top line. */
#pragma once

#include "daemon/content/text/letters.h"
#include "daemon/content/text/lookalikes.h"
#include "daemon/content/text/typesetter.h"

/* A blank that belongs to a large line, and is no space. */
#define UNREAD_CELL ((struct cell){.glyph = ' ', .lookalike = LOOKALIKE_NOTHING})

/* Sets `large` in the letters that have a large form. The typesetter notes a lack of glyphs. */
void large_letters_mark(struct typesetter *setter, unsigned line, unsigned size,
                        struct letters *letters);

size_t large_gap(struct letter left, struct letter right);

void large_letter_draw(uint16_t sign, unsigned size, struct cell *cells, size_t stride);
