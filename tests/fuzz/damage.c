#include "tests/fuzz/damage.h"

#include <string.h>

#include "protocols/core/emulation/cable.h"
#include "tests/fuzz/fuzz.h"

enum { MAX_DAMAGES = 16, MAX_DAMAGED = 2 * MAX_HEARD, CRC_SIZE = 2, CRC_POLYNOMIAL = 0x8408 };

struct damage {
    enum damage_kind kind;
    unsigned spared; /* answers before the first that it hits */
    unsigned hits;
    uint8_t offset, sum_offset;
    struct input bytes;
};

static struct {
    struct damage damages[MAX_DAMAGES];
    size_t count, next;
    size_t split;
} plan;

void damage_plan(struct input *input) {
    static const unsigned hits[] = {1, 2, 5, UINT16_MAX};
    struct damage damage = {.kind = input_below(input, DAMAGE_KINDS)};
    damage.spared = input_byte(input);
    damage.hits = INPUT_CHOICE(input, hits);
    damage.offset = input_byte(input);
    damage.sum_offset = input_byte(input);
    damage.bytes = input_take(input, input_byte(input));
    if (plan.count < MAX_DAMAGES)
        plan.damages[plan.count++] = damage;
}

void damage_split(size_t size) {
    plan.split = size;
}

void damage_stop(void) {
    memset(&plan, 0, sizeof plan);
}

static const struct damage *next_damage(void) {
    if (plan.next == plan.count)
        return NULL;
    struct damage *damage = &plan.damages[plan.next];
    if (damage->spared > 0) {
        damage->spared--;
        return NULL;
    }
    plan.next += --damage->hits == 0;
    return damage;
}

/* Returns the length with it. */
static size_t append_crc(uint8_t *bytes, size_t length) {
    uint16_t crc = UINT16_MAX;
    for (size_t bit = 0; bit < 8 * length; bit++)
        crc = crc >> 1 ^ ((crc ^ bytes[bit / 8] >> bit % 8) & 1 ? CRC_POLYNOMIAL : 0);
    bytes[length] = ~crc;
    bytes[length + 1] = ~crc >> 8;
    return length + CRC_SIZE;
}

static uint8_t sum(const uint8_t *bytes, size_t length) {
    uint8_t total = 0;
    for (size_t i = 0; i < length; i++)
        total += bytes[i];
    return total;
}

/* A check byte is the sum of those before it, or else its negative. */
static void mend_sum(const struct damage *damage, uint8_t *answer, size_t length, uint8_t before) {
    uint8_t gain = sum(answer, length) - before;
    answer[length - 1 - damage->sum_offset / 2 % length] += damage->sum_offset % 2 ? gain : -gain;
}

/* A check byte exceeds the sum of the others by `bias`. So the answer may seem to end anywhere. */
static void fill_with_sums(uint8_t *answer, size_t offset, size_t length, uint8_t bias) {
    for (size_t i = offset; i < length; i++)
        answer[i] = bias + sum(answer, i);
}

/* `answer` has room for MAX_DAMAGED bytes. Returns its new length. */
static size_t apply(const struct damage *damage, uint8_t *answer, size_t length) {
    size_t offset = damage->offset % (length + 1), end = offset + damage->bytes.length;
    uint8_t before = sum(answer, length);
    uint8_t bias = length ? answer[length - 1] - sum(answer, length - 1) : 0;
    memcpy(answer + offset, damage->bytes.bytes, damage->bytes.length);
    switch (damage->kind) {
    case DAMAGE_PATCH_SUM:
        mend_sum(damage, answer, length, before);
        return length;
    case DAMAGE_PATCH_CRC:
        return length > CRC_SIZE ? append_crc(answer, length - CRC_SIZE) : length;
    case DAMAGE_CUT:
        return offset;
    case DAMAGE_CUT_CRC:
        return append_crc(answer, end);
    case DAMAGE_CUT_SUM:
        fill_with_sums(answer, end, length, bias);
        return length;
    case DAMAGE_EXTEND:
        return end;
    case DAMAGE_FILL:
        memset(answer + offset, damage->bytes.length ? damage->bytes.bytes[0] : 0, length - offset);
        return length;
    default:
        return length;
    }
}

WRAPPED(cable_answer);
WRAPPED(cable_read);
WRAPPED(cable_transfer);

usec_t __wrap_cable_answer(struct cable *cable, usec_t start, const uint8_t *bytes, size_t length) {
    const struct damage *damage = length ? next_damage() : NULL;
    if (!damage)
        return __real_cable_answer(cable, start, bytes, length);
    uint8_t answer[MAX_DAMAGED];
    memcpy(answer, bytes, length);
    return __real_cable_answer(cable, start, answer, apply(damage, answer, length));
}

size_t __wrap_cable_read(struct cable *cable, uint8_t *bytes, size_t capacity) {
    return __real_cable_read(cable, bytes, plan.split ? MIN(plan.split, capacity) : capacity);
}

/* On a bus the host decides the length, so a cut is a refusal. Writes can only be refused. */
enum transfer_result __wrap_cable_transfer(struct cable *cable, int address,
                                           const struct exchange *exchange, uint8_t *answer) {
    enum transfer_result result = __real_cable_transfer(cable, address, exchange, answer);
    bool cuts = plan.next < plan.count && plan.damages[plan.next].kind == DAMAGE_CUT;
    bool is_target = result == TRANSFER_DONE && (exchange->expect || cuts);
    const struct damage *damage = is_target ? next_damage() : NULL;
    if (!damage)
        return result;
    if (cuts)
        return TRANSFER_REFUSED;
    uint8_t damaged[MAX_DAMAGED];
    memcpy(damaged, answer, exchange->expect);
    apply(damage, damaged, exchange->expect);
    memcpy(answer, damaged, exchange->expect);
    return result;
}
