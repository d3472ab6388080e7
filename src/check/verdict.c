#include "check/verdict.h"

#include "check/panel_match.h"
#include "diagnosis/diagnosis.h"

void ps_diagnose(struct ps_result *result)
{
    ps_collector_judge(&result->frames, &result->lvds.pixel_cause, &result->journal);
    ps_match_panel(result);
    ps_link_findings(&result->journal);
}

void ps_close_verdict(struct ps_result *result, const struct ps_requirements *required)
{
    static const struct ps_requirements nothing;
    ps_judge_requirements(required ? required : &nothing, ps_result_link(result), result->duration,
                          &result->journal);
    ps_sort_findings(&result->journal);
}
