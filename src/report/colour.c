#include "report/colour.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char *ps_colour(enum ps_colour colour, FILE *file)
{
    static const char *const codes[] = {"\033[m", "\033[1m", "\033[1;31m", "\033[1;32m",
                                        "\033[1;33m"};
    const char *refusal = getenv("NO_COLOR"), *terminal = getenv("TERM");
    return (refusal && *refusal) || (terminal && strcmp(terminal, "dumb") == 0) ||
                   !isatty(fileno(file))
               ? ""
               : codes[colour];
}
