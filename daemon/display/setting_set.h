/* Some of a display's settings, in the parts that a device may take or refuse one by one. */
#pragma once

#include "daemon/display/command.h"

struct setting_set {
    unsigned kinds; /* of `enum setting_kind`; that of a group stands for all its switches */
    uint64_t switches[SWITCH_GROUPS];
};

bool setting_set_is_empty(struct setting_set set);
struct setting_set setting_set_union(struct setting_set a, struct setting_set b);
struct setting_set setting_set_common(struct setting_set a, struct setting_set b);
struct setting_set setting_set_without(struct setting_set a, struct setting_set b);
/* Kinds come before single switches. */
struct setting_set setting_set_first(struct setting_set set);

/* What a command sets: each switch both by itself and by its group. */
struct setting_set setting_set_named(unsigned setting_bits, const uint64_t switches[SWITCH_GROUPS]);
/* Those in which the two differ, likewise. */
struct setting_set setting_set_changed(const struct settings *a, const struct settings *b);
void setting_set_copy(struct setting_set set, const struct settings *from, struct settings *to);

/* For a set of one: `contrast: the device does not take 100`. */
void setting_set_describe(struct setting_set set, const struct capabilities *capabilities,
                          const struct settings *settings, struct problem *problem);
