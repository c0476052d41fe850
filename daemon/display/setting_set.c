#include "daemon/display/setting_set.h"

#include <string.h>

bool setting_set_is_empty(struct setting_set set) {
    uint64_t any = set.kinds;
    for (int group = 0; group < SWITCH_GROUPS; group++)
        any |= set.switches[group];
    return any == 0;
}

struct setting_set setting_set_union(struct setting_set a, struct setting_set b) {
    a.kinds |= b.kinds;
    for (int group = 0; group < SWITCH_GROUPS; group++)
        a.switches[group] |= b.switches[group];
    return a;
}

struct setting_set setting_set_without(struct setting_set a, struct setting_set b) {
    a.kinds &= ~b.kinds;
    for (int group = 0; group < SWITCH_GROUPS; group++)
        a.switches[group] &= ~b.switches[group];
    return a;
}

struct setting_set setting_set_common(struct setting_set a, struct setting_set b) {
    return setting_set_without(a, setting_set_without(a, b));
}

struct setting_set setting_set_first(struct setting_set set) {
    struct setting_set first = {.kinds = set.kinds & -set.kinds};
    for (int group = 0; group < SWITCH_GROUPS && setting_set_is_empty(first); group++)
        first.switches[group] = set.switches[group] & -set.switches[group];
    return first;
}

struct setting_set setting_set_named(unsigned setting_bits,
                                     const uint64_t switches[SWITCH_GROUPS]) {
    const unsigned of_light = SETTING_BRIGHTNESS | SETTING_POWER | SETTING_BACKLIGHT;
    struct setting_set set = {.kinds = (setting_bits & of_light ? KIND_LIGHT : 0) |
                                       (setting_bits & SETTING_CONTRAST ? KIND_CONTRAST : 0) |
                                       (setting_bits & SETTING_COLOR ? KIND_COLOR : 0)};
    for (int group = 0; group < SWITCH_GROUPS; group++) {
        set.switches[group] = switches[group];
        set.kinds |= switches[group] ? KIND_SWITCHES << group : 0;
    }
    return set;
}

static bool kind_differs(enum setting_kind kind, const struct settings *a,
                         const struct settings *b) {
    struct settings mixed = *a;
    setting_set_copy((struct setting_set){.kinds = kind}, b, &mixed);
    return !settings_equal(a, &mixed);
}

struct setting_set setting_set_changed(const struct settings *a, const struct settings *b) {
    uint64_t switches[SWITCH_GROUPS];
    for (int group = 0; group < SWITCH_GROUPS; group++) {
        struct switches x = a->switches[group], y = b->switches[group];
        switches[group] =
            (x.named ^ y.named) | (x.on ^ y.on) | (x.blinking ^ y.blinking) | (x.let_go ^ y.let_go);
    }
    struct setting_set set = setting_set_named(0, switches);
    for (unsigned kind = KIND_LIGHT; kind < KIND_SWITCHES; kind <<= 1)
        set.kinds |= kind_differs(kind, a, b) ? kind : 0;
    return set;
}

static void copy_switches(uint64_t mask, const struct switches *from, struct switches *to) {
    to->named ^= (to->named ^ from->named) & mask;
    to->on ^= (to->on ^ from->on) & mask;
    to->blinking ^= (to->blinking ^ from->blinking) & mask;
    to->let_go ^= (to->let_go ^ from->let_go) & mask;
}

/* The light is all that no other kind is. */
void setting_set_copy(struct setting_set set, const struct settings *from, struct settings *to) {
    struct settings mixed = set.kinds & KIND_LIGHT ? *from : *to;
    const struct settings *contrast = set.kinds & KIND_CONTRAST ? from : to;
    mixed.contrast = contrast->contrast;
    mixed.contrast_given = contrast->contrast_given;
    const struct settings *color = set.kinds & KIND_COLOR ? from : to;
    mixed.color = color->color;
    mixed.color_given = color->color_given;
    mixed.buzzing = to->buzzing;
    memcpy(mixed.switches, to->switches, sizeof mixed.switches);
    for (int group = 0; group < SWITCH_GROUPS; group++)
        copy_switches(set.kinds & KIND_SWITCHES << group ? UINT64_MAX : set.switches[group],
                      &from->switches[group], &mixed.switches[group]);
    *to = mixed;
}

#define NOT_TAKEN "%s: the device does not take "

void setting_set_describe(struct setting_set set, const struct capabilities *capabilities,
                          const struct settings *settings, struct problem *problem) {
    const enum problem_code code = PROBLEM_DEVICE_ERROR;
    if (set.kinds & KIND_CONTRAST)
        problem_set(problem, code, NOT_TAKEN "%u", "contrast", settings->contrast);
    else if (set.kinds & KIND_COLOR)
        problem_set(problem, code, NOT_TAKEN "#%06x", "color", (unsigned)settings->color);
    else if (set.kinds & KIND_LIGHT && capabilities->dimmable)
        problem_set(problem, code, NOT_TAKEN "%u", "brightness", settings->brightness);
    else if (set.kinds & KIND_LIGHT)
        problem_set(problem, code, NOT_TAKEN "%s", "backlight",
                    settings->brightness ? "true" : "false");
    for (int group = 0; group < SWITCH_GROUPS; group++) {
        if (set.kinds & KIND_SWITCHES << group)
            problem_set(problem, code, NOT_TAKEN "any", switch_group_names[group]);
        else if (set.switches[group])
            problem_set(problem, code, NOT_TAKEN "\"%s\"", switch_group_names[group],
                        capabilities->switches[group].names[__builtin_ctzll(set.switches[group])]);
    }
}
