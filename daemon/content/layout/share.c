#include "daemon/content/layout/share.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/content/layout/number.h"
#include "daemon/content/layout/part.h"
#include "daemon/content/text/numerals.h"

enum { LONGEST_SIGN = 2 /* letters */, BARS_IN_A_LINE = 4 };

static size_t text_measure(const struct room *room, const char *text) {
    AUTO_LETTERS letters = room_shape(room, text, true);
    return room_measure(room, &letters, 0, letters.count);
}

static void share_yield(struct share *share, enum cut first_cut, size_t width) {
    for (enum cut cut = first_cut; cut < CUT_COUNT; cut++)
        share->least[cut] = MIN(share->least[cut], width);
}

static struct share *shares_add(struct shares *shares, enum role role, const struct part *part) {
    struct share *share = &shares->items[shares->count++];
    *share = (struct share){.role = role, .part = *part};
    for (enum cut cut = 0; cut < CUT_COUNT; cut++)
        share->least[cut] = SIZE_MAX;
    return share;
}

static void share_note_letters(struct share *share, const struct room *room,
                               const struct letters *letters) {
    const struct characters *source = &letters->source;
    share->width = share->wanted = room_measure(room, letters, 0, letters->count);
    if (letters->count == 0)
        return;
    share->first = letters->items[0];
    share->last = letters->items[letters->count - 1];
    share->may_go_on = code_may_be_in_number(source->codes[0]);
    share->may_start = code_may_be_in_number(source->codes[source->count - 1]);
    for (size_t i = 0; i < letters->count; i++)
        share->has_number |= letter_may_be_in_number(letters->items[i]) &&
                             (letters->items[i].glyph != ':' || letters->count == 1);
}

/* False unless the part is a number. */
static bool share_yield_as_number(struct share *share, const struct room *room) {
    AUTO_FREE char *whole = number_text(room, &share->part, BREVITY_WHOLE);
    AUTO_FREE char *bare = number_text(room, &share->part, BREVITY_BARE);
    if (!whole || !bare)
        return false;
    size_t least = text_measure(room, bare);
    if (share->part.kind == PART_TEXT && least > room->width && room_is_for_prose(room))
        return false; /* no reading, but a code */
    share_yield(share, CUT_DECIMALS, text_measure(room, whole));
    share_yield(share, CUT_UNITS, least);
    return true;
}

static bool characters_are_sign(const struct characters *text) {
    for (size_t i = 0; i < text->count; i++)
        if (!code_may_be_in_number(text->codes[i]))
            return false;
    return text->count <= LONGEST_SIGN;
}

static enum role share_find_role(struct share *share, const struct room *room,
                                 const struct characters *text) {
    if (room->setter->overflow != OVERFLOW_SCROLL && share_yield_as_number(share, room))
        return ROLE_NUMBER;
    if (characters_are_sign(text))
        return ROLE_SIGN;
    share_yield(share, CUT_WORDS, 0);
    if (text->count == 1 || characters_are_unit(text, 0, text->count))
        return ROLE_LABEL;
    return ROLE_STRING;
}

static void shares_add_text(struct shares *shares, const struct room *room, enum role role,
                            const char *text, size_t length) {
    if (length == 0)
        return;
    struct share *share = shares_add(shares, role, &(struct part){.kind = PART_TEXT});
    share->part.text = share->text = must_have(strndup(text, length));
    AUTO_LETTERS letters = room_shape(room, share->text, true);
    share_note_letters(share, room, &letters);
    if (role == ROLE_STRING)
        share->role = share_find_role(share, room, &letters.source);
    if (role == ROLE_SPACE) {
        share_yield(share, CUT_SPACES, room_letter_width(room, share->first));
        share_yield(share, CUT_UNITS, 0);
    }
}

static bool shares_end_with(const struct shares *shares, size_t back, enum role role) {
    return shares->count >= back && shares->items[shares->count - back].role == role;
}

/* An icon that is left out takes the space after it along, unless that is all that parts two. */
static bool shares_swallow_space(const struct shares *shares) {
    return shares_end_with(shares, 1, ROLE_LABEL) && !shares->items[shares->count - 1].wanted &&
           (shares->count == 1 || shares_end_with(shares, 2, ROLE_SPACE));
}

/* The spaces at its ends stand still while it scrolls, so they are shares of their own. */
static void shares_add_string(struct shares *shares, const struct room *room, enum role role,
                              const char *text) {
    text += *text == ' ' && shares_swallow_space(shares);
    size_t start = strspn(text, " \t\n"), length = strlen(text), end = length;
    while (end > start && strchr(" \t\n", text[end - 1]))
        end--;
    AUTO_FREE char *spaces = memset(must_allocate(length + 1), ' ', length);
    shares_add_text(shares, room, ROLE_SPACE, spaces, start);
    shares_add_text(shares, room, role, text + start, end - start);
    shares_add_text(shares, room, ROLE_SPACE, spaces, length - end);
}

static void shares_add_value(struct shares *shares, const struct room *room,
                             const struct part *part) {
    struct share *share = shares_add(shares, ROLE_NUMBER, part);
    AUTO_FREE char *text = number_text(room, part, BREVITY_FULL);
    AUTO_LETTERS letters = room_shape(room, text ? text : "--", true);
    share_note_letters(share, room, &letters);
    share_yield_as_number(share, room);
}

/* It asks for one letter. Where a string must scroll anyway, the line grants it more. */
static void shares_add_bar(struct shares *shares, const struct room *room,
                           const struct part *part) {
    struct share *share = shares_add(shares, ROLE_BAR, part);
    share->width = room_pitch(room) + 2 * room_widest_gap(room);
    share->wanted = MAX(share->width, room->width / BARS_IN_A_LINE);
    share_yield(share, CUT_BARS, share->width);
    share_yield(share, CUT_WORDS, 0);
}

/* One that is left out stays as a share without a width, which still parts two numbers. */
static void shares_add_icon(struct shares *shares, const struct room *room,
                            const struct icon *icon) {
    char text[MAX_CODE_BYTES + 1];
    icon_text(room, icon, text);
    if (*text)
        shares_add_string(shares, room, ROLE_STRING, text);
    else
        shares_add(shares, ROLE_LABEL, &(struct part){PART_TEXT, .text = ""});
}

static void shares_add_part(struct shares *shares, const struct room *room,
                            const struct part *part) {
    char text[MAX_LIVE_TEXT];
    if (part->kind == PART_BAR) {
        shares_add_bar(shares, room, part);
    } else if (part->kind == PART_FILL) {
        shares_add(shares, ROLE_FILL, part);
    } else if (part->kind == PART_ICON) {
        shares_add_icon(shares, room, part->icon);
    } else if (part->kind == PART_VALUE || part->unknown) {
        shares_add_value(shares, room, part);
    } else if (part_is_live(part)) {
        live_format(part, room->setter->now, text, &room->setter->lifetime);
        shares_add_string(shares, room, ROLE_LIVE, text);
    } else {
        shares_add_string(shares, room, ROLE_STRING, part->text);
    }
}

void shares_measure(struct shares *shares, const struct room *room, const struct item *item) {
    bool takes_text = line_takes_text(room_line(room));
    for (size_t i = 0; i < item->part_count; i++) {
        struct part part = takes_text ? item->parts[i] : part_for_leds(&item->parts[i]);
        shares_add_part(shares, room, &part);
    }
}

void shares_free(struct shares *shares) {
    for (size_t i = 0; i < shares->count; i++)
        free(shares->items[i].text);
}

bool share_starts_with_number(const struct share *share) {
    bool any_may_show = share_is_cut(share) && share->role != ROLE_NUMBER;
    return share->has_number && (any_may_show || letter_may_be_in_number(share->first));
}

bool share_ends_with_number(const struct share *share) {
    return share->has_number && (share_is_cut(share) || letter_may_be_in_number(share->last));
}
