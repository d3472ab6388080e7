#include "check/result.h"

void ps_result_free(struct ps_result *result)
{
    ps_edp_report_free(&result->edp);
    ps_collector_free(&result->frames);
    ps_journal_free(&result->journal);
}
