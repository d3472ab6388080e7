#include "base/memory.h"

#include <stdio.h>
#include <string.h>

void *ps_required(void *memory)
{
    if (!memory) {
        fputs("panelsim: out of memory\n", stderr);
        _Exit(2);
    }
    return memory;
}

void *ps_allocate(size_t count, size_t size)
{
    return ps_required(calloc(count ? count : 1, size));
}

char *ps_duplicate(const char *text)
{
    return ps_required(strdup(text));
}

void *ps_reserve(void *items, size_t *capacity, size_t needed, size_t size)
{
    if (items && needed <= *capacity)
        return items;
    *capacity = PS_MAX(needed, *capacity * 2 + 8);
    return ps_required(realloc(items, *capacity * size));
}
