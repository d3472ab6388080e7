#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void ps_error_set(struct ps_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

void ps_error_locate(struct ps_error *error, const char *format, ...)
{
    const struct ps_error cause = *error;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    const size_t used = strlen(error->message);
    if (snprintf(error->message + used, sizeof error->message - used, ": %s", cause.message) < 0)
        error->message[used] = '\0';
}
