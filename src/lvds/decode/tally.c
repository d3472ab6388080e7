#include "lvds/decode/tally.h"

#include "base/memory.h"

void ps_tally_add(struct ps_tally *tally, int64_t value, int64_t weight)
{
    struct ps_tally_entry *lightest = tally->entries;
    tally->total += weight;
    for (size_t i = 0; i < PS_COUNT(tally->entries); i++) {
        struct ps_tally_entry *entry = &tally->entries[i];
        if (entry->value == value) {
            entry->weight += weight;
            return;
        }
        if (entry->weight < lightest->weight)
            lightest = entry;
    }
    *lightest = (struct ps_tally_entry){value, weight};
}

struct ps_tally_entry ps_tally_usual(const struct ps_tally *tally)
{
    struct ps_tally_entry usual = {0};
    for (size_t i = 0; i < PS_COUNT(tally->entries); i++) {
        const struct ps_tally_entry entry = tally->entries[i];
        if (entry.weight > usual.weight ||
            (entry.weight == usual.weight && entry.value < usual.value))
            usual = entry;
    }
    return usual;
}
