#include "sim/events/event_list.h"

#include <stdlib.h>

enum { FEWEST_SLOTS = 4 };

static bool enlarge(ll_event_list *list, size_t size)
{
    ll_match *tree = realloc(list->tree, 2 * size * sizeof *tree);
    if (tree)
        list->tree = tree;
    ll_event *events = realloc(list->events, size * sizeof *events);
    if (events)
        list->events = events;
    int *free_slots = realloc(list->free_slots, size * sizeof *free_slots);
    if (free_slots)
        list->free_slots = free_slots;
    return tree && events && free_slots;
}

bool ll_list_reserve(ll_event_list *list, size_t events)
{
    if (list->status != LL_OK)
        return false;
    if (list->size > 0 && events <= list->size)
        return true;
    size_t size = FEWEST_SLOTS;
    while (size < events)
        size *= 2;
    if (size > LL_MOST_EVENTS || !enlarge(list, size)) {
        list->status = size > LL_MOST_EVENTS ? LL_TOO_LARGE : LL_NO_MEMORY;
        return false;
    }

    ll_match *tree = list->tree;
    for (size_t slot = size; slot-- > list->size;) {
        tree[size + slot] = (ll_match){{INFINITY}, slot};
        list->events[slot] = (ll_event){.activity = LL_FREE_SLOT};
        list->free_slots[list->free_count++] = (int)slot;
    }
    for (size_t slot = 0; slot < list->size; slot++)
        tree[size + slot] = tree[list->size + slot];
    for (size_t at = size - 1; at > 0; at--)
        tree[at] = tree[2 * at + (tree[2 * at + 1].time.bits < tree[2 * at].time.bits)];
    list->size = size;
    return true;
}

void ll_list_free(ll_event_list *list)
{
    free(list->tree);
    free(list->events);
    free(list->free_slots);
    *list = (ll_event_list){0};
}

void ll_list_rebase(ll_event_list *list)
{
    /* A virtual clock can pass an event by a rounding error. */
    for (size_t at = 1; at < 2 * list->size; at++)
        list->tree[at].time.value = ll_later(list->tree[at].time.value - list->clock, 0);
    list->clock = 0;
}
