#include "daemon/mqtt/branch.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

/* Sorted by name. */
static struct channel *channels[MAX_DISPLAYS];
static size_t count;

/* Where the name is, or belongs. */
static size_t channel_position(const char *name) {
    size_t low = 0, high = count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (strcmp(channels[middle]->name, name) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

struct channel *channel_new(struct display *display) {
    assert(count < COUNT_OF(channels));
    struct channel *channel = must_allocate(sizeof *channel);
    channel->display = display;
    channel->name = display_name(display);
    size_t position = channel_position(channel->name);
    for (size_t i = count++; i > position; i--)
        channels[i] = channels[i - 1];
    channels[position] = channel;
    return channel;
}

void channel_free(struct channel *channel) {
    for (size_t i = channel_position(channel->name) + 1; i < count; i++)
        channels[i - 1] = channels[i];
    count--;
    outbox_cancel(&channel->publish);
    timer_stop(&channel->survey.timer);
    free(channel);
}

struct channel *channel_find(const char *name) {
    size_t position = channel_position(name);
    bool found = position < count && strcmp(channels[position]->name, name) == 0;
    return found ? channels[position] : NULL;
}

size_t channel_count(void) {
    return count;
}

struct channel *channel_at(size_t index) {
    return channels[index];
}
