// Text inside HTML or XML.
#pragma once

#include <stdio.h>

// Safe in an element and in a quoted attribute. What XML cannot hold becomes "?".
void ps_put_escaped(const char *text, FILE *file);
// Each {} in the markup takes the next string, escaped.
void ps_put_markup(FILE *file, const char *format, ...);
