// The report as the terminal shows it.
#pragma once

#include "check/result.h"

#include <stdio.h>

// A line each on the link, the video, the frames and the light.
void ps_report_summary(const struct ps_result *result, FILE *file);
void ps_report_findings(const struct ps_result *result, FILE *file);
// A short timeline, what was measured, the findings and the verdict.
void ps_report_text(const struct ps_result *result, FILE *file);
// The last line: the verdict, what was verified, and what the input could not show.
void ps_report_verdict(const struct ps_result *result, FILE *file);
