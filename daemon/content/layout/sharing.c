#include "daemon/content/layout/sharing.h"

enum { FEWEST_SCROLLING = 2 /* letters */ };

/* Two shares that show letters, with none such between them. */
struct joint {
    const struct share *left, *right;
    struct share *stretcher; /* the first bar or fill between them, or NULL */
};

static bool share_is_long_text(const struct share *share) {
    return share->role == ROLE_STRING || share->role == ROLE_LIVE;
}

static bool share_is_cut_text(const struct share *share) {
    return share_is_cut(share) && share->role != ROLE_NUMBER && share->role != ROLE_SPACE;
}

/* Whether the sender has put the two together, as with `-` and a value, or `12`, `.` and `5`. */
static bool joint_is_meant(const struct joint *joint) {
    const struct share *left = joint->left, *right = joint->right;
    unsigned values = (left->part.kind != PART_TEXT) + (right->part.kind != PART_TEXT);
    bool digits_meet = code_is_digit(left->last.glyph) && code_is_digit(right->first.glyph);
    return left + 1 == right && left->may_start && right->may_go_on && !share_is_cut(left) &&
           !share_is_cut_text(right) && values + digits_meet < 2;
}

static bool joint_needs_space(const struct joint *joint) {
    const struct share *left = joint->left, *right = joint->right;
    if (left->role == ROLE_SPACE || right->role == ROLE_SPACE)
        return false;
    return (joint->stretcher && (share_is_cut_text(left) || share_is_cut_text(right))) ||
           (share_ends_with_number(left) && share_starts_with_number(right) &&
            !joint_is_meant(joint));
}

/* A point that starts a part lights that of the cell before it, as it would within a text. */
static bool joint_folds(const struct joint *joint) {
    const struct share *left = joint->left, *right = joint->right;
    return right->first.point && right->first.glyph == ' ' && left + 1 == right &&
           !left->last.point && left->last.glyph != ' ' && !share_is_cut(left) &&
           !share_is_cut(right);
}

static long joint_width(const struct joint *joint, const struct room *room) {
    static const struct letter space = {.glyph = ' '};
    size_t gap = room_widest_gap(room);
    if (!joint->left)
        return 0;
    if (joint_needs_space(joint))
        return (long)(room_letter_width(room, space) + 2 * gap);
    if (joint_folds(joint))
        return -1;
    bool ends_are_known = !share_is_cut(joint->left) && !share_is_cut_text(joint->right);
    return (long)(ends_are_known ? room_gap(room, joint->left->last, joint->right->first) : gap);
}

/* In the end, a bar or a fill takes over the cells of the joint that it lies in. */
enum joints { JOINTS_APART, JOINTS_HAND_OVER, JOINTS_TAKEN };

/* Sets each `x`, and returns the width of all. */
static size_t shares_line_up(struct shares *shares, const struct room *room, enum joints joints) {
    struct joint joint = {0};
    size_t x = 0;
    for (struct share *share = shares->items; share < shares->items + shares->count; share++) {
        if (share_stretches(share)) {
            joint.stretcher = joint.stretcher ? joint.stretcher : share;
        } else if (share->width) {
            joint.right = share;
            long width = joint.stretcher && joints == JOINTS_TAKEN ? 0 : joint_width(&joint, room);
            if (joint.stretcher && joints == JOINTS_HAND_OVER)
                joint.stretcher->width += (size_t)width;
            x += (size_t)width;
            joint = (struct joint){.left = share};
        }
        share->x = x;
        x += share->width;
    }
    return x;
}

static bool shares_overflow(struct shares *shares, const struct room *room) {
    return shares_line_up(shares, room, JOINTS_APART) > room->width;
}

size_t shares_full_width(struct shares *shares, const struct room *room) {
    size_t width = shares_line_up(shares, room, JOINTS_APART);
    for (size_t i = 0; width > room->width && i < shares->count; i++)
        width += shares->items[i].role == ROLE_FILL ? room_pitch(room) : 0;
    return width;
}

static struct share *shares_find_widest(struct shares *shares, enum cut cut) {
    struct share *widest = NULL;
    for (struct share *share = shares->items; share < shares->items + shares->count; share++)
        if (share->width > share->least[cut] && (!widest || share->width >= widest->width))
            widest = share;
    return widest;
}

/* Step by step, the widest share that can still give up a cell does. */
static bool shares_narrow(struct shares *shares, const struct room *room, enum cut first,
                          enum cut last) {
    enum cut cut = first;
    while (cut <= last && shares_overflow(shares, room)) {
        struct share *widest = shares_find_widest(shares, cut);
        if (!widest)
            cut++;
        else if (widest->width > room->width + 1)
            widest->width = MAX(room->width + 1, widest->least[cut]);
        else if (--widest->width < room_letter_width(room, widest->first) && !widest->least[cut])
            widest->width = 0;
    }
    return cut <= last;
}

static void share_let_scroll(struct share *share, const struct room *room) {
    size_t letter = room_letter_width(room, share->first) + room_widest_gap(room);
    for (enum cut cut = CUT_STRINGS; cut < CUT_COUNT; cut++)
        share->least[cut] = MIN(share->least[cut], FEWEST_SCROLLING * letter);
}

static struct share *shares_find_longest(struct shares *shares, bool strings_only) {
    struct share *longest = NULL;
    for (struct share *share = shares->items; share < shares->items + shares->count; share++)
        if ((strings_only ? share->role == ROLE_STRING : share_is_long_text(share)) &&
            (!longest || share->wanted > longest->wanted))
            longest = share;
    return longest;
}

/* Changes nothing unless it is enough that this one scrolls, and that numbers are rounded. */
static bool shares_try_scroller(struct shares *shares, const struct room *room,
                                struct share *scroller) {
    struct shares before = *shares;
    if (scroller)
        share_let_scroll(scroller, room);
    if (shares_narrow(shares, room, CUT_STRINGS, CUT_DECIMALS))
        return true;
    *shares = before;
    return false;
}

bool shares_fit(struct shares *shares, const struct room *room, struct share **scroller) {
    *scroller = NULL;
    if (shares_narrow(shares, room, CUT_SPACES, CUT_SPACES))
        return true;
    for (size_t i = 0; i < shares->count; i++)
        if (shares->items[i].role == ROLE_BAR)
            shares->items[i].width = shares->items[i].wanted;
    *scroller = shares_find_longest(shares, true);
    if (shares_try_scroller(shares, room, *scroller))
        return true;
    *scroller = shares_find_longest(shares, false);
    if (shares_try_scroller(shares, room, *scroller))
        return true;
    for (struct share *share = shares->items; share < shares->items + shares->count; share++)
        if (share->role == ROLE_STRING || share == *scroller)
            share_let_scroll(share, room);
    return shares_narrow(shares, room, CUT_STRINGS, CUT_WORDS);
}

static void shares_widen_scroller(struct shares *shares, const struct room *room,
                                  struct share *scroller) {
    size_t before = scroller->width;
    scroller->width = MIN(scroller->wanted, room->width);
    while (scroller->width > before && shares_overflow(shares, room))
        scroller->width--;
    if (scroller->width < room_letter_width(room, scroller->first))
        scroller->width = before;
}

static struct share *shares_find_narrowest_stretcher(struct shares *shares) {
    struct share *narrowest = NULL;
    for (struct share *share = shares->items; share < shares->items + shares->count; share++)
        if (share_stretches(share) && (!narrowest || share->width <= narrowest->width))
            narrowest = share;
    return narrowest;
}

size_t shares_place(struct shares *shares, const struct room *room, struct share *scroller) {
    if (scroller)
        shares_widen_scroller(shares, room, scroller);
    size_t width = shares_line_up(shares, room, JOINTS_HAND_OVER);
    for (struct share *next; width < room->width; width++, next->width++)
        if (!(next = shares_find_narrowest_stretcher(shares)))
            break;
    return shares_line_up(shares, room, JOINTS_TAKEN);
}
