// How pixels are laid out on an LVDS link.
#pragma once

#include <stdbool.h>

#define PS_MAPPING_NAMES "jeida-18|jeida-24|vesa-24"

// The RTL's mapping_i has the same numbers.
enum ps_mapping { PS_JEIDA_18, PS_JEIDA_24, PS_VESA_24, PS_MAPPING_COUNT };

struct ps_lvds_format {
    enum ps_mapping mapping;
    bool mirror;
    int channels;
};

static inline const char *ps_mapping_name(enum ps_mapping mapping)
{
    return mapping == PS_JEIDA_18 ? "jeida-18" : mapping == PS_JEIDA_24 ? "jeida-24" : "vesa-24";
}

static inline int ps_mapping_bpc(enum ps_mapping mapping)
{
    return mapping == PS_JEIDA_18 ? 6 : 8;
}

static inline int ps_mapping_pairs(enum ps_mapping mapping)
{
    return mapping == PS_JEIDA_18 ? 3 : 4;
}

// A depth that is not known counts as 6.
static inline enum ps_mapping ps_usual_mapping(int bpc)
{
    return bpc >= 8 ? PS_VESA_24 : PS_JEIDA_18;
}
