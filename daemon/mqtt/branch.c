#include "daemon/mqtt/branch.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/log.h"
#include "daemon/mqtt/topics.h"

/* Sensors can be talkative, and a stamp that lags only makes a replay count as old. */
#define FEED_STAMP_DELAY SECOND

/* Sorted by name. */
static struct branch *branches[MAX_DISPLAYS];
static size_t count;

/* Where the name is, or belongs. */
static size_t branch_position(const char *name) {
    size_t low = 0, high = count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (strcmp(branches[middle]->name, name) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

struct branch *branch_new(struct display *display, const struct guard_handlers *handlers) {
    assert(count < COUNT_OF(branches));
    struct branch *branch = must_allocate(sizeof *branch);
    branch->display = display;
    branch->name = display_name(display);
    AUTO_FREE char *parent = topic_of_branch(branch->name);
    guard_init(&branch->guard, parent, handlers, branch);
    for (int source = 0; source < SOURCE_COUNT; source++)
        branch->recalls[source] = (struct recall){.display = branch->name, .source = source};
    size_t position = branch_position(branch->name);
    for (size_t i = count++; i > position; i--)
        branches[i] = branches[i - 1];
    branches[position] = branch;
    return branch;
}

void branch_free(struct branch *branch) {
    for (size_t i = branch_position(branch->name) + 1; i < count; i++)
        branches[i - 1] = branches[i];
    count--;
    outbox_cancel(&branch->publish);
    guard_free(&branch->guard);
    free(branch);
}

struct branch *branch_find(const char *name) {
    size_t position = branch_position(name);
    bool found = position < count && strcmp(branches[position]->name, name) == 0;
    return found ? branches[position] : NULL;
}

size_t branch_count(void) {
    return count;
}

struct branch *branch_at(size_t index) {
    return branches[index];
}

static bool replay_is_news(const struct recall *recall, struct fact fact) {
    enum age age = recall_judge(recall, fact);
    if (age == AGE_ROLLED_BACK && recall->source == SOURCE_COMMANDS)
        log_info(recall->display, "ignored a retained command that is older than the state, or may "
                                  "be: the MQTT broker has missed or lost later changes");
    return age == AGE_NEW;
}

bool branch_takes(struct branch *branch, enum source source, struct fact fact, enum origin origin) {
    const struct recall *recall = &branch->recalls[source];
    if (origin == ORIGIN_PLAIN)
        return true;
    uint64_t stamp = recall_stamp(recall);
    bool news = true;
    if (fact.value && origin == ORIGIN_REPLAY)
        news = replay_is_news(recall, fact);
    else if (fact.value && origin == ORIGIN_LATE && recall_knows(recall, fact))
        news = false;
    else
        recall_note(recall, fact);
    if (recall_stamp(recall) != stamp)
        guard_restamp(&branch->guard, source == SOURCE_FEEDS ? FEED_STAMP_DELAY : 0);
    return news;
}
