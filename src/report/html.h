// report.html: one file that needs nothing else. Errors are left on the FILE.
#pragma once

#include "check/result.h"

#include <stdio.h>

// Those that are written as files too, so that each is packed once.
struct ps_report_pictures {
    struct ps_png first, difference;
};

void ps_report_html(const struct ps_result *result, const struct ps_report_pictures *pictures,
                    FILE *file);

// Its sections. Each writes nothing if it has nothing to show.
void ps_html_pictures(const struct ps_collector *frames, const struct ps_report_pictures *pictures,
                      FILE *file);
void ps_html_power(const struct ps_result *result, FILE *file);
void ps_html_measurements(const struct ps_journal *journal, FILE *file);
void ps_html_training(const struct ps_training_log *log, FILE *file);
void ps_html_transfers(const struct ps_result *result, FILE *file);
