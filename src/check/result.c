#include "check/result.h"

void ps_result_free(struct ps_result *result)
{
    ps_edp_report_free(&result->edp);
    free(result->lvds.ddc.transfers.items);
    ps_power_report_free(&result->power);
    ps_frame_free(&result->glass);
    ps_collector_free(&result->frames);
    ps_journal_free(&result->journal);
}
