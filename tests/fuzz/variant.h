/* Configs of one emulated display: a protocol's example, with up to three other option lines. */
#pragma once

#include "daemon/config/config.h"
#include "tests/fuzz/fuzz.h"

/* Takes this many bytes, after one for the protocol if that is NULL. Zeros give the example. */
enum { VARIANT_BYTES = 3 };
struct config *variant_choose(const struct protocol *protocol, struct input *input);

/* How many option lines there are to choose from; the first byte picks one of them, from 1. */
unsigned variant_count(const struct protocol *protocol);

/* A seed for each protocol's example: the bytes that choose it, and then `rest`. */
void variant_sow(const char *rest);
