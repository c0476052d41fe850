#include "daemon/mqtt/branch.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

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

struct branch *branch_new(struct display *display) {
    assert(count < COUNT_OF(branches));
    struct branch *branch = must_allocate(sizeof *branch);
    branch->display = display;
    branch->name = display_name(display);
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
    timer_stop(&branch->survey.timer);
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
