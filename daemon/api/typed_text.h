/* Text is shown as it was typed. Where the sender probably meant something else, it is told so. */
#pragma once

#include "daemon/content/slide/warnings.h"

/* For the plain value of a key that takes text. */
void typed_text_warn_of_json(const char *text, const char *key, struct warnings *warnings);
