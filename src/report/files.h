// The files that a run leaves in its folder.
#pragma once

#include "check/result.h"

// Writes report.json, report.html, frame.png, glass.png and diff.png, and removes a picture that an
// earlier run left and this one has not made.
bool ps_report_files(const struct ps_result *result, const char *folder, struct ps_error *error);
