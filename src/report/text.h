// The report as the terminal shows it.
#pragma once

#include "check/result.h"

#include <stdio.h>

void ps_report_findings(const struct ps_result *result, FILE *file);
// A short timeline, what was measured, the findings and the verdict.
void ps_report_text(const struct ps_result *result, FILE *file);
