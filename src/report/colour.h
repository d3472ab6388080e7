// Colour for a terminal.
#pragma once

#include <stdio.h>

enum ps_colour { PS_PLAIN, PS_BOLD, PS_RED, PS_GREEN, PS_YELLOW };
// "" unless `file` is a terminal that has colour, and NO_COLOR is unset or empty.
const char *ps_colour(enum ps_colour colour, FILE *file);
