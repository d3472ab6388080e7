// A text file that embed.sh has built into the program. A list of them ends with a NULL name.
#pragma once

struct ps_embedded_file {
    const char *name, *text; // the name has no folder and no ending
};
