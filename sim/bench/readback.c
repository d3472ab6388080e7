#include "bench/readback.h"

#include "check/check.h"
#include "diagnosis/diagnosis.h"

#include <string.h>

static bool same_message(const struct ps_aux_message *a, const struct ps_aux_message *b)
{
    return a->start == b->start && ps_aux_same_bytes(a, b);
}

static bool same_aux(const struct ps_aux_log *a, const struct ps_aux_log *b)
{
    bool same = a->transactions.count == b->transactions.count;
    for (size_t i = 0; same && i < a->transactions.count; i++)
        same = same_message(&a->transactions.items[i].request, &b->transactions.items[i].request) &&
               same_message(&a->transactions.items[i].reply, &b->transactions.items[i].reply);
    return same;
}

static bool frames_among(const struct ps_collector *some, const struct ps_collector *all)
{
    size_t next = 0;
    for (size_t i = 0; i < some->frames.count; i++) {
        while (next < all->frames.count &&
               !ps_crc_equal(all->frames.items[next].crc, some->frames.items[i].crc))
            next++;
        if (next++ >= all->frames.count)
            return false;
    }
    return true;
}

// NULL if they agree. The trace holds the fast signals only in windows, so it may show less of
// them. Where the link itself is broken, two monitors that start at different points make different
// garbage.
static const char *difference(const struct ps_result *live, const struct ps_collector *monitored,
                              const struct ps_result *read)
{
    if (!same_aux(&live->edp.aux, &read->edp.aux))
        return "the AUX transactions";
    if (live->lvds.ddc.transfers.count != read->lvds.ddc.transfers.count)
        return "the DDC transfers";
    if (memcmp(live->edid.bytes, read->edid.bytes, sizeof live->edid.bytes) != 0)
        return "the EDID";
    if (!ps_result_passed(live))
        return NULL;
    // Of several links, the last one may have had no window.
    if (live->journal.activities[PS_ACTIVITY_LINK].list.count == 1 &&
        (live->edp.lanes != read->edp.lanes || live->edp.rate_mbps != read->edp.rate_mbps))
        return "the link's width or rate";
    if (read->edp.has_msa && !ps_msa_same_video(&live->edp.msa, &read->edp.msa))
        return "the MSA";
    return frames_among(&read->frames, monitored) ? NULL : "the frames";
}

// What is guessed from the look of a picture does not count: the run itself had the reference.
static const struct ps_finding *first_error(const struct ps_journal *journal)
{
    for (size_t i = 0; i < journal->findings.count; i++) {
        const struct ps_finding *finding = &journal->findings.items[i];
        if (finding->severity == PS_ERROR && finding->confidence == PS_CERTAIN)
            return finding;
    }
    return NULL;
}

void ps_read_back(const char *path, uint64_t fingerprint, const struct ps_collector *monitored,
                  struct ps_result *live)
{
    struct ps_result *read = PS_NEW(struct ps_result);
    struct ps_capture_summary summary;
    struct ps_error error;
    struct ps_journal *journal = &live->journal;
    read->panel = live->panel;
    const struct ps_capture_options options = {
        .strobe_window_ps = live->panel->strobe_window * 1e12, .fingerprinted = true};
    struct ps_capture *capture = ps_capture_open(path, &options, &error);
    if (!capture || !ps_check_capture(capture, live->lvds.format, read, &summary, &error)) {
        PS_RAISE(journal, TRACE_MISMATCH, PS_ERROR, 0, "the trace cannot be read back: %s",
                 error.message);
    } else {
        const char *what = difference(live, monitored, read);
        ps_sort_findings(&read->journal);
        ps_journal_judged(journal, PS_RULE_TRACE_MISMATCH);
        const struct ps_finding *found =
            ps_result_passed(live) ? first_error(&read->journal) : NULL;
        if (found)
            PS_RAISE(journal, TRACE_MISMATCH, PS_ERROR, found->time,
                     "the trace breaks %s, and the pins did not: %s", ps_rule_info(found->rule)->id,
                     found->message);
        else if (what)
            PS_RAISE(journal, TRACE_MISMATCH, PS_ERROR, 0, "the trace and the pins differ in %s",
                     what);
        else if (summary.fingerprint != fingerprint)
            PS_RAISE(journal, TRACE_MISMATCH, PS_ERROR, 0,
                     "the trace does not hold exactly the changes that were on the pins");
    }
    ps_capture_close(capture);
    ps_result_free(read);
    free(read);
}
