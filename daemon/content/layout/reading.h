/* The way back: cells and dots as text. */
#pragma once

#include "protocols/core/frame.h"

enum { MAX_LINE_TEXT = 4 * MAX_CELLS + 1 };

/* What a line reads as, in UTF-8, with points as `.` and without trailing blanks. */
void frame_line_text(const struct capabilities *capabilities, const struct frame *frame,
                     unsigned line, char text[MAX_LINE_TEXT]);
