#include "daemon/mqtt/recall.h"

#include "daemon/base/buffer.h"
#include "daemon/store/ledger.h"

/*
 * The ledger's keys. A retained command has its subject as its key, and the first release kept
 * commands in doubt below RELEASED_DOUBTS. Each source has a block of small keys besides. A table's
 * keys are subjects with its number in their top bits; tables are bounded, since topics are not.
 */
enum { RELEASED_DOUBTS = 16, BLOCK = 0x100, TABLE_SHIFT = 48 };

/* Twice what Mosquitto takes by default. */
#define SAVED_WITHIN (3600 * SECOND)

enum word {
    WORD_STAMP,
    WORD_HORIZON, /* before this stamp, the broker had values that never came here */
    WORD_DOUBTS,  /* one more than the first number that is in doubt */
    WORD_REPLACED /* and on: a ring */
};

enum table {
    TABLE_SUBJECTS,
    TABLE_ASSUMED,
    TABLE_FED,
    TABLE_UNSTAMPED_COMMANDS, /* all that a broker had before its first stamp, by value */
    TABLE_UNSTAMPED_FEEDS,
};

static const struct {
    unsigned ring;
    enum table retained, unstamped;
} layouts[SOURCE_COUNT] = {
    [SOURCE_COMMANDS] = {48, TABLE_SUBJECTS, TABLE_UNSTAMPED_COMMANDS},
    [SOURCE_FEEDS] = {16, TABLE_FED, TABLE_UNSTAMPED_FEEDS},
};

static size_t table_capacity(enum table table) {
    return table == TABLE_FED ? 512 : table == TABLE_ASSUMED ? 16 : 64;
}

static uint64_t table_key(enum table table, uint64_t subject) {
    if (table == TABLE_SUBJECTS)
        return subject;
    return (uint64_t)table << TABLE_SHIFT | (subject & ((UINT64_C(1) << TABLE_SHIFT) - 1));
}

static uint64_t table_get(const struct recall *recall, enum table table, uint64_t subject) {
    return ledger_get(recall->display, table_key(table, subject));
}

/* The key of the newest entry that is not among the newest `kept`, or 0. */
static uint64_t table_surplus(const struct recall *recall, enum table table, size_t kept) {
    size_t count;
    const struct ledger_entry *entries = ledger_entries(recall->display, &count);
    while (count-- > 0)
        if (entries[count].key >> TABLE_SHIFT == table && kept-- == 0)
            return entries[count].key;
    return 0;
}

static void table_trim(const struct recall *recall, enum table table, size_t kept) {
    for (uint64_t key; (key = table_surplus(recall, table, kept));)
        ledger_put(recall->display, key, 0);
}

static void table_put(const struct recall *recall, enum table table, struct fact fact) {
    ledger_put(recall->display, table_key(table, fact.subject), fact.value);
    if (fact.value && table != TABLE_SUBJECTS)
        table_trim(recall, table, table_capacity(table));
}

static uint64_t word_key(const struct recall *recall, unsigned word) {
    return (uint64_t)BLOCK * (recall->source + 1) + word;
}

static uint64_t word_get(const struct recall *recall, unsigned word) {
    return ledger_get(recall->display, word_key(recall, word));
}

static void word_put(const struct recall *recall, unsigned word, uint64_t value) {
    ledger_put(recall->display, word_key(recall, word), value);
}

static unsigned ring_word(const struct recall *recall, uint64_t number) {
    return WORD_REPLACED + number % layouts[recall->source].ring;
}

static void ring_add(const struct recall *recall, uint64_t value) {
    uint64_t number = recall_stamp(recall);
    word_put(recall, ring_word(recall, number), value);
    word_put(recall, WORD_STAMP, number + 1);
}

/* Puts the fact in `table`, and into the ring whatever else was held for its subject. */
static void fact_replace(const struct recall *recall, enum table table, struct fact fact) {
    const enum table tables[] = {layouts[recall->source].retained, TABLE_ASSUMED};
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        uint64_t held = table_get(recall, tables[i], fact.subject);
        if (held && held != fact.value)
            ring_add(recall, held);
        table_put(recall, tables[i],
                  (struct fact){fact.subject, tables[i] == table ? fact.value : 0});
    }
    if (recall->unstamped && fact.value)
        table_put(recall, layouts[recall->source].unstamped,
                  (struct fact){fact.value, fact.subject});
}

struct fact fact_of(const struct message *message, const char *reader) {
    uint64_t subject = hash_text(message->topic) + (reader ? hash_text(reader) : 0);
    return (struct fact){
        subject, message->length ? subject ^ hash_bytes(message->payload, message->length) : 0};
}

uint64_t recall_stamp(const struct recall *recall) {
    return word_get(recall, WORD_STAMP);
}

void recall_open(struct recall *recall, const uint64_t *stamp) {
    /* The stored state is the older of the two. No number may come twice. */
    if (stamp && *stamp > recall_stamp(recall)) {
        word_put(recall, WORD_STAMP, *stamp);
        word_put(recall, WORD_DOUBTS, 0);
    }
    uint64_t doubts = word_get(recall, WORD_DOUBTS);
    recall->open = true;
    recall->unstamped = !stamp;
    recall->to = recall_stamp(recall);
    recall->from = MIN(stamp ? *stamp : recall->to, doubts ? doubts - 1 : recall->to);
    recall->beyond_horizon = recall->from < word_get(recall, WORD_HORIZON);
}

static void on_saved(void *context) {
    const struct recall *recall = context;
    table_trim(recall, layouts[recall->source].unstamped, 0);
}

void recall_close(struct recall *recall) {
    recall->open = false;
    timer_stop(&recall->saved);
    timer_init(&recall->saved, on_saved, recall);
    timer_after(&recall->saved, SAVED_WITHIN);
    word_put(recall, WORD_DOUBTS, 0);
    for (unsigned key = 0; recall->source == SOURCE_COMMANDS && key < RELEASED_DOUBTS; key++)
        ledger_put(recall->display, key, 0);
}

void recall_confirm(struct recall *recall) {
    recall->unstamped = false;
}

void recall_disconnect(struct recall *recall) {
    timer_stop(&recall->saved);
}

bool recall_knows(const struct recall *recall, struct fact fact) {
    for (unsigned key = 0; recall->open && key < RELEASED_DOUBTS; key++)
        if (ledger_get(recall->display, key) == fact.value)
            return true;
    return table_get(recall, layouts[recall->source].retained, fact.subject) == fact.value ||
           table_get(recall, TABLE_ASSUMED, fact.subject) == fact.value;
}

static bool fact_is_rolled_back(const struct recall *recall, struct fact fact) {
    if (recall->unstamped && table_get(recall, layouts[recall->source].unstamped, fact.value))
        return true;
    if (recall->from == recall->to)
        return false;
    if (recall->beyond_horizon ||
        recall_stamp(recall) - recall->from > layouts[recall->source].ring)
        return true;
    for (uint64_t number = recall->from; number < recall->to; number++)
        if (word_get(recall, ring_word(recall, number)) == fact.value)
            return true;
    return false;
}

enum age recall_judge(const struct recall *recall, struct fact fact) {
    enum age age = recall_knows(recall, fact)                          ? AGE_KNOWN
                   : recall->open && fact_is_rolled_back(recall, fact) ? AGE_ROLLED_BACK
                                                                       : AGE_NEW;
    recall_note(recall, fact);
    if (age == AGE_NEW) {
        ring_add(recall, 0);
        word_put(recall, WORD_HORIZON, recall_stamp(recall));
    }
    return age;
}

void recall_note(const struct recall *recall, struct fact fact) {
    fact_replace(recall, layouts[recall->source].retained, fact);
}

bool recall_assume(const struct recall *recall, struct fact fact) {
    bool had_retained = table_get(recall, TABLE_SUBJECTS, fact.subject);
    if (!word_get(recall, WORD_DOUBTS))
        word_put(recall, WORD_DOUBTS, recall_stamp(recall) + 1);
    fact_replace(recall, TABLE_ASSUMED, fact);
    return had_retained;
}

void recall_correct(const struct recall *recall, struct fact fact) {
    table_put(recall, TABLE_ASSUMED, (struct fact){fact.subject, 0});
    recall_note(recall, fact);
}

void recall_end_doubts(const struct recall *recall, uint64_t stamp) {
    word_put(recall, WORD_DOUBTS, stamp < recall_stamp(recall) ? stamp + 1 : 0);
}
