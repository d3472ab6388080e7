// Allocation and growable arrays. None of these returns NULL: if memory runs out, they give up as
// base/guard.h describes, and leave what they were given as it was.
#pragma once

#include <stddef.h>
#include <stdlib.h>

#define PS_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define PS_MIN(a, b) ((a) < (b) ? (a) : (b))
#define PS_MAX(a, b) ((a) > (b) ? (a) : (b))

// For what a library allocated: gives up if it is NULL.
void *ps_required(void *memory) __attribute__((returns_nonnull));
// For after calls that hide their allocations, such as fopen: gives up if errno is ENOMEM.
void ps_require_no_enomem(void);
// Zero-filled.
void *ps_allocate(size_t count, size_t size) __attribute__((returns_nonnull));
char *ps_duplicate(const char *text) __attribute__((returns_nonnull));
// Makes room for `needed` items, keeping those that are there.
void *ps_reserve(void *items, size_t *capacity, size_t needed, size_t size)
    __attribute__((returns_nonnull));

#define PS_NEW(type) ((type *)ps_allocate(1, sizeof(type)))

// Zero-initialise one, and free its `items`.
#define PS_LIST(type)                                                                              \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

#define PS_RESERVE(list, needed)                                                                   \
    ((list).items = ps_reserve((list).items, &(list).capacity, (needed), sizeof *(list).items))

// Adds an item and gives its address, good until the list next grows.
#define PS_PUSH(list) (PS_RESERVE(list, (list).count + 1), &(list).items[(list).count++])
