/* What a program writes for a terminal and not for its reader: colours, cursor moves, titles. */
#pragma once

#include "protocols/core/basics.h"

/*
 * Removes the sequences of ECMA-48, also one that the end cuts short, and the bell and the shifts.
 * `text` is UTF-8. Returns its new length.
 */
size_t terminal_strip(char *text);
