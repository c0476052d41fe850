/*
 * Watches the retained topics of a display or of the node, and has them published again when
 * someone else clears or overwrites them. It goes by two: the availability, and the claim.
 */
#pragma once

#include "daemon/mqtt/broker/outbox.h"
#include "daemon/mqtt/guard/audit.h"
#include "daemon/mqtt/guard/claim.h"

struct guard_handlers {
    bool (*is_online)(void *context);
    void (*stamp)(void *context, struct claim *claim); /* may be NULL */
    callback_fn *publish;                              /* all but the claim */
};

struct guard {
    const struct guard_handlers *handlers;
    void *context;
    char *claim_topic, *availability_topic;

    uint64_t asserted; /* the serial of the claim that went with the rest; 0 before the first */
    bool confirmed;    /* that one has come back, so what comes now is newer */
    bool usurped;      /* another daemon has published them since */
    bool contested;    /* another daemon has ever had them */
    usec_t repaired;
    struct timer doubt, repair, restamp;
    struct chore claim;
    struct echo echo;
};

/* `parent` is the topic above the two. */
void guard_init(struct guard *guard, const char *parent, const struct guard_handlers *handlers,
                void *context);
void guard_free(struct guard *guard);

/* At each connect. The replays tell what was there before. */
void guard_watch(struct guard *guard);
void guard_unwatch(struct guard *guard);

/* Publishes everything, and guards it from then on. */
void guard_assert(struct guard *guard);
/* Publishes the claim alone, and returns its serial. */
uint64_t guard_claim(struct guard *guard);
/* The stamps have changed. */
void guard_restamp(struct guard *guard, usec_t within);

enum sighting {
    SIGHTING_NONE,
    SIGHTING_PAST,  /* a claim that this installation had left there */
    SIGHTING_RIVAL, /* another daemon is claiming the same */
};

/* Ignores other topics. Fills `claim` unless it returns SIGHTING_NONE. */
enum sighting guard_receive(struct guard *guard, const struct message *message,
                            struct claim *claim);
/* Another of its topics was cleared. */
void guard_note_damage(struct guard *guard);
