/* Native commands whose arguments go on the wire as they are, in their table's order. */
#pragma once

#include "protocols/core/protocol.h"

/* A block goes as it is and anything else as one byte. One with no value at all is left out. */
void lcd_put_arguments(const struct job *job, struct exchange *exchange);

/* Narrows the range of an argument to this display's, if the command has one of that name. */
bool lcd_check_argument(const struct native *native, const struct value *arguments,
                        const char *name, unsigned max, struct problem *problem);
