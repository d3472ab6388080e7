// report.json. docs/report.md describes its fields, which never change meaning.
#pragma once

#include "check/result.h"

#include <stdio.h>

// Errors are left on the FILE.
void ps_report_json(const struct ps_result *result, FILE *file);
