#include "check/user_check.h"

#include "check/check.h"
#include "check/verdict.h"

int ps_dump_rate(const struct ps_stated_link *stated, struct ps_result *result)
{
    enum { USUAL_RATE_MBPS = 2700 };
    if (stated->rate_mbps != PS_UNSET)
        return stated->rate_mbps;
    ps_journal_skip(&result->journal, PS_RULE_TRACE_TIME_BASE, "the dump's rate is assumed");
    const int rate = result->panel ? result->panel->rate_mbps : USUAL_RATE_MBPS;
    PS_RAISE(
        &result->journal, TRACE_TIME_BASE, PS_NOTE, 0,
        "a symbol dump has no time base, so %d Mb/s is assumed; --set link.rate says otherwise",
        rate);
    return rate;
}

// The picture may be too plain to show what the user has said of the source.
static void judge_stated_format(struct ps_result *result, const struct ps_stated_link *stated)
{
    const struct ps_lvds_format read = result->lvds.format;
    const int mapping = ps_int_or(stated->mapping, (int)read.mapping),
              mirror = ps_int_or(stated->mirror, read.mirror);
    const struct ps_finding *known = ps_journal_find(&result->journal, PS_RULE_LVDS_MAPPING);
    if (!result->panel || !result->lvds.seen || (known && known->severity == PS_ERROR) ||
        ((mapping == PS_VESA_24) == (read.mapping == PS_VESA_24) && mirror == read.mirror))
        return;
    ps_journal_add(&result->journal,
                   PS_FINDING(LVDS_MAPPING, PS_ERROR, 0,
                              .cause = mirror == read.mirror ? PS_CAUSE_MAPPING : PS_CAUSE_MIRROR),
                   "--set says that the source sends %s%s; this panel needs %s%s",
                   ps_mapping_name((enum ps_mapping)mapping), mirror ? ", mirrored" : "",
                   ps_mapping_name(read.mapping), read.mirror ? ", mirrored" : "");
}

static bool is_active(const struct ps_result *result)
{
    return result->journal.timeline.count || result->journal.readings.count ||
           result->edp.aux.transactions.count || result->lvds.ddc.transfers.count ||
           !ps_result_passed(result);
}

bool ps_check_user_capture(struct ps_capture *capture, const char *path,
                           const struct ps_stated_link *stated, struct ps_result *result,
                           struct ps_error *error)
{
    const struct ps_lvds_format format = {
        (enum ps_mapping)ps_int_or(stated->mapping, PS_MAPPING_COUNT), ps_int_or(stated->mirror, 0),
        ps_int_or(stated->channels, 0)};
    if (!ps_check_capture(capture, format, result, &(struct ps_capture_summary){0}, error))
        return false;
    judge_stated_format(result, stated);
    if (is_active(result))
        return true;
    char found[600] = "";
    for (enum ps_role role = 0; role < PS_ROLE_COUNT; role++) {
        if (result->signals.roles[role].used)
            PS_APPEND(found, " %s=%s", ps_role_name(role), result->signals.roles[role].name);
    }
    return ps_fail(
        error, "%s: it holds no panel link: nothing that can be decoded happens on its signals%s",
        path, found);
}

static void judge_frames_found(struct ps_result *result)
{
    struct ps_journal *journal = &result->journal;
    const bool has_reference = result->frames.reference.picture;
    if (result->frames.frames.count)
        ps_journal_judged(journal, PS_RULE_PICTURE_MISSING);
    else if (has_reference)
        PS_RAISE(journal, PICTURE_MISSING, PS_ERROR, result->duration,
                 "there is no whole frame to compare with the picture");
    else if (result->edp.seen || result->lvds.seen)
        PS_RAISE(journal, PICTURE_MISSING, PS_WARNING, result->duration,
                 "the link runs, but the capture holds no whole frame, so nothing shows that the "
                 "panel gets a picture");
    if (!has_reference)
        ps_journal_skip(journal, PS_RULE_PICTURE_UNKNOWN,
                        "no x or z was seen, but a two-state simulator shows none; --expect would "
                        "catch the wrong value");
}

void ps_conclude_user_check(struct ps_result *result, const struct ps_requirements *required)
{
    judge_frames_found(result);
    ps_diagnose(result);
    ps_close_verdict(result, required);
}
