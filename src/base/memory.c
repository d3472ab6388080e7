#include "base/memory.h"

#include "base/guard.h"

#include <errno.h>
#include <stdint.h>
#include <string.h>

void *ps_required(void *memory)
{
    if (!memory)
        ps_out_of_memory();
    return memory;
}

void ps_require_no_enomem(void)
{
    if (errno == ENOMEM)
        ps_out_of_memory();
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
    const size_t larger = PS_MAX(needed, *capacity * 2 + 8);
    items = ps_required(larger <= SIZE_MAX / size ? realloc(items, larger * size) : NULL);
    *capacity = larger;
    return items;
}
