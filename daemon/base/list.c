#include "daemon/base/list.h"

void list_insert_after(struct list *list, struct list_node *previous, struct list_node *node,
                       void *item) {
    struct list_node **before = previous ? &previous->next : &list->first;
    *node = (struct list_node){.previous = previous, .next = *before, .item = item};
    *(node->next ? &node->next->previous : &list->last) = node;
    *before = node;
    list->count++;
}

void list_append(struct list *list, struct list_node *node, void *item) {
    list_insert_after(list, list->last, node, item);
}

void list_remove(struct list *list, struct list_node *node) {
    *(node->previous ? &node->previous->next : &list->first) = node->next;
    *(node->next ? &node->next->previous : &list->last) = node->previous;
    *node = (struct list_node){0};
    list->count--;
}
