#include "daemon/port/arrears.h"

#include <string.h>

#include "daemon/base/clock.h"
#include "daemon/port/latency.h"

static void drop_oldest(struct arrears *arrears) {
    memmove(arrears->owed, arrears->owed + 1, --arrears->count * sizeof *arrears->owed);
}

static void drop_expired(struct arrears *arrears) {
    while (arrears->count > 0 && arrears->owed[0].until <= clock_now())
        drop_oldest(arrears);
}

static void owe(struct arrears *arrears, usec_t sent_by) {
    if (arrears->count > 0 && arrears->owed[arrears->count - 1].sent_by == sent_by)
        arrears->count--;
    if (arrears->count == MAX_ARREARS)
        drop_oldest(arrears);
    arrears->owed[arrears->count++] =
        (struct owed){sent_by, MAX(clock_now(), sent_by) + LATENCY_LIMIT};
}

void arrears_note_exchange(struct arrears *arrears, usec_t sent_by) {
    drop_expired(arrears);
    if (arrears->count > 0)
        owe(arrears, sent_by);
}

void arrears_note_silence(struct arrears *arrears, usec_t sent_by) {
    owe(arrears, sent_by);
    if (++arrears->silences > 1)
        arrears->answered_at = 0;
}

/* The margins are for a latency that varies. */
static bool could_be_the_next_late_one(const struct arrears *arrears) {
    usec_t distance = clock_now() - arrears->answered_at;
    for (size_t i = 0; i < arrears->gap_count; i++)
        if (distance >= arrears->gaps[i] / 4 * 3 && distance <= arrears->gaps[i] / 4 * 5)
            return true;
    return false;
}

/* Where only the exchange itself is left, the answer is its own. */
void arrears_note_answer(struct arrears *arrears) {
    drop_expired(arrears);
    if (arrears->count <= 1 || (arrears->answered_at && !could_be_the_next_late_one(arrears))) {
        arrears_clear(arrears);
        return;
    }
    arrears->heard = true;
    arrears->answered_at = clock_now();
    arrears->silences = 0;
    arrears->gap_count = arrears->count - 1;
    for (size_t i = 0; i < arrears->gap_count; i++)
        arrears->gaps[i] = arrears->owed[i + 1].sent_by - arrears->owed[i].sent_by;
}

void arrears_note_garble(struct arrears *arrears) {
    arrears->answered_at = 0;
    arrears->heard |= arrears_end(arrears) > clock_now();
}

usec_t arrears_stagger(const struct arrears *arrears, usec_t duration) {
    return arrears->answered_at ? duration / 2 : 0;
}

usec_t arrears_end(const struct arrears *arrears) {
    return arrears->count ? arrears->owed[arrears->count - 1].until : 0;
}

void arrears_clear(struct arrears *arrears) {
    arrears->count = 0;
    arrears->answered_at = 0;
    arrears->heard = false;
}
