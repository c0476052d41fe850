/* A doubly linked list whose nodes lie inside its items. A zeroed list is empty. */
#pragma once

#include "protocols/core/basics.h"

struct list_node {
    struct list_node *previous, *next;
    void *item;
};

struct list {
    struct list_node *first, *last;
    size_t count;
};

void list_append(struct list *list, struct list_node *node, void *item);
/* With `previous` NULL, it becomes the first. */
void list_insert_after(struct list *list, struct list_node *previous, struct list_node *node,
                       void *item);
void list_remove(struct list *list, struct list_node *node);

/* The item, or NULL for no node. */
static inline void *list_item(const struct list_node *node) {
    return node ? node->item : NULL;
}

/* Declares `type *name`. The body may remove and free that item, but no other. */
#define LIST_FOR_EACH(type, name, list)                                                            \
    for (struct list_node *name##_at = (list)->first, *name##_next; name##_at; name##_at = NULL)   \
        for (type * name; /* NOLINT(bugprone-macro-parentheses): a declaration */                  \
             name##_at && (name##_next = name##_at->next, (name) = name##_at->item, true);         \
             name##_at = name##_next)
