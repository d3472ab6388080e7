#include "base/error.h"

#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>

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
    PS_APPEND(error->message, ": %s", cause.message);
}
