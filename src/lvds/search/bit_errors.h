// Tells whether the bits that a hypothesis leaves wrong are scattered as noise would scatter them.
#pragma once

#include "lvds/search/hypothesis.h"
#include "lvds/search/search.h"

// The comparison must assume the hypothesis.
bool ps_find_bit_errors(const struct ps_comparison *comparison,
                        const struct ps_hypothesis *hypothesis, struct ps_found_fault *found);
