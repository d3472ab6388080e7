#include "edp/rules/lost_requests.h"

#include "base/text.h"

// What DisplayPort 1.1a asks of a source before it gives up.
enum { FEWEST_DEFERRALS = 7, FEWEST_RETRIES = 3 };

static struct ps_aux_request request_of(const struct ps_aux_tries *tries)
{
    struct ps_aux_request request;
    ps_aux_parse(&tries->last.request, &request);
    return request;
}

// A write is needed if it would have changed how the sink receives.
static unsigned damage_of_write(const struct ps_edp_state *state, uint32_t address, uint8_t byte)
{
    const bool changes = address < PS_SHADOW_BYTES && state->dpcd.value[address] != byte;
    if (address == PS_DPCD_POWER)
        return changes && ps_shadow_asleep(&state->dpcd)
                   ? PS_SYMPTOMS_NO_LINK | PS_SYMPTOM_LINK_SETUP
                   : 0;
    if (address == PS_DPCD_EDP_CONFIGURATION)
        return changes ? PS_SYMPTOM_LINK_SETUP : 0;
    const bool sets_link = address == PS_DPCD_RATE || address == PS_DPCD_LANES ||
                           address == PS_DPCD_PATTERN || address == PS_DPCD_RATE_INDEX ||
                           address - PS_DPCD_DRIVE < PS_MAX_LANES;
    return changes && sets_link ? PS_SYMPTOMS_NO_LINK | PS_SYMPTOM_LINK_SETUP : 0;
}

static unsigned damage_of(const struct ps_edp_state *state, const struct ps_aux_request *request)
{
    unsigned damage = 0;
    if (!(request->command & PS_AUX_NATIVE))
        return PS_SYMPTOM_BAD_EDID;
    for (uint32_t i = 0; i < request->size; i++) {
        const uint32_t address = request->address + i;
        if (ps_aux_action(request) == PS_AUX_WRITE)
            damage |= damage_of_write(state, address, request->data[i]);
        else if (state->announced && address - PS_DPCD_LANE_STATUS < PS_LINK_STATUS_BYTES)
            damage |= PS_SYMPTOMS_NO_LINK | PS_SYMPTOM_LINK_SETUP;
    }
    return damage;
}

static void report_early(const struct ps_edp_state *state, const struct ps_lost_request *lost)
{
    const ps_time time = lost->tries.start;
    char since[80] = "";
    if (state->power_recorded && state->on_time <= time)
        PS_FORMAT(
            since, ", %s after power, and HPD rose at %s",
            ps_show(round(ps_seconds(time - state->on_time) * 1e4) / 1e4, PS_UNIT_SECONDS).text,
            ps_show(round(ps_seconds(state->plug_time - state->on_time) * 1e4) / 1e4,
                    PS_UNIT_SECONDS)
                .text);
    ps_journal_add(state->journal,
                   PS_FINDING(HPD_EARLY_AUX, PS_ERROR, time, .until = state->plug_time,
                              PS_MEASURED(ps_seconds(time - state->plug_time), 0, NAN)),
                   "AUX was used before the panel was ready%s; the source had given up by then",
                   since);
}

static void report_silence(const struct ps_edp_state *state, const struct ps_lost_request *lost,
                           struct ps_finding finding)
{
    const struct ps_aux_text text = ps_aux_describe(&lost->tries.last);
    const int tries = lost->tries.count;
    const bool early = lost->tries.before_hpd && state->plugged;
    // A source may poll until the panel is ready.
    const bool polled = early && lost->mended_time;
    finding.rule = PS_RULE_AUX_NO_REPLY;
    finding.severity = polled ? PS_NOTE : PS_ERROR;
    finding.count *= (uint64_t)tries;
    ps_journal_add(state->journal, finding, "\"%s\" (%s), %d time%s; %s", text.brief, text.meaning,
                   tries, ps_plural(tries),
                   polled ? "it was answered once HPD had risen" : "then the source gave up on it");
    if (early && !polled)
        report_early(state, lost);
    if (tries <= FEWEST_RETRIES && !polled)
        PS_RAISE_VALUE(state->journal, AUX_RETRY, PS_WARNING, lost->tries.last.request.start,
                       tries - 1, FEWEST_RETRIES, NAN, "\"%s\" was tried only %d time%s",
                       text.brief, tries, ps_plural(tries));
}

static void report_deferral(const struct ps_edp_state *state, const struct ps_aux_tries *tries,
                            struct ps_finding finding)
{
    const struct ps_aux_text text = ps_aux_describe(&tries->last);
    finding.rule = PS_RULE_AUX_RETRY;
    finding.cause = PS_CAUSE_DEFER;
    if (tries->count > FEWEST_DEFERRALS) {
        ps_journal_add(state->journal, finding,
                       "the sink deferred \"%s\" %d times, until the source gave up", text.brief,
                       tries->count);
        return;
    }
    finding.has_value = true;
    finding.value = tries->count - 1;
    finding.min = FEWEST_DEFERRALS;
    finding.max = NAN;
    ps_journal_add(state->journal, finding, "\"%s\" was %s", text.brief,
                   tries->count == 1 ? "never repeated" : "not repeated often enough");
}

static void report_short_reply(const struct ps_edp_state *state, const struct ps_aux_tries *tries,
                               struct ps_finding finding)
{
    const struct ps_aux_request request = request_of(tries);
    const size_t given = tries->last.reply.length - 1;
    ps_journal_add(state->journal,
                   PS_FINDING(AUX_SHORT_REPLY, PS_WARNING, finding.time,
                              .last_time = finding.last_time, .count = finding.count,
                              .damage = finding.damage, .until = finding.until,
                              PS_MEASURED((double)given, (double)request.size, NAN)),
                   "a read of %zu bytes at DPCD %03X was acknowledged with %s", request.size,
                   request.address, given ? "fewer" : "an empty reply: no data at all");
}

static void report(const struct ps_edp_state *state, const struct ps_lost_request *lost)
{
    const struct ps_aux_tries *tries = &lost->tries;
    const struct ps_aux_request request = request_of(tries);
    // An EDID with a hole in it stays bad, whatever is read after.
    struct ps_finding finding =
        PS_FINDING(AUX_SYNTAX, PS_ERROR, tries->start, .subject = (int)request.address,
                   .last_time = lost->last_time, .count = lost->times,
                   .until = request.command & PS_AUX_NATIVE ? lost->mended_time : 0,
                   .damage = lost->damage | (lost->link_stops_here ? PS_SYMPTOMS_NO_LINK : 0));
    if (tries->outcome == PS_OUTCOME_SILENT) {
        report_silence(state, lost, finding);
    } else if (tries->outcome == PS_OUTCOME_DEFERRED) {
        report_deferral(state, tries, finding);
    } else if (tries->outcome == PS_OUTCOME_SHORT) {
        report_short_reply(state, tries, finding);
    } else if (tries->outcome == PS_OUTCOME_REFUSED) {
        finding.rule = PS_RULE_AUX_NACK;
        finding.severity = PS_WARNING;
        ps_journal_add(state->journal, finding, "the sink refused %s\"%s\"",
                       request.command & PS_AUX_NATIVE ? "" : "the EDID's I2C address, in ",
                       ps_aux_describe(&tries->last).brief);
    } else if (finding.damage) {
        ps_journal_add(state->journal, finding, "no whole reply to \"%s\" can be read",
                       ps_aux_describe(&tries->last).brief);
    }
}

void ps_lost_add(struct ps_lost_requests *lost, const struct ps_edp_state *state,
                 const struct ps_aux_tries *tries)
{
    const struct ps_aux_request request = request_of(tries);
    struct ps_lost_request added = {*tries, 1, tries->last.request.start,
                                    damage_of(state, &request),
                                    .link_stops_here = !ps_signal_is_stream(state->signal)};
    for (size_t i = 0; i < lost->count; i++) {
        struct ps_lost_request *known = &lost->list[i];
        if (known->tries.outcome != tries->outcome ||
            known->tries.before_hpd != tries->before_hpd ||
            !ps_aux_same_bytes(&known->tries.last.request, &tries->last.request))
            continue;
        known->times++;
        known->last_time = added.last_time;
        known->damage |= added.damage;
        known->link_stops_here = added.link_stops_here;
        known->mended_time = 0;
        return;
    }
    if (lost->count < PS_COUNT(lost->list))
        lost->list[lost->count++] = added;
    else
        report(state, &added);
}

void ps_lost_mend(struct ps_lost_requests *lost, const struct ps_aux_exchange *exchange)
{
    const struct ps_aux_request *served = &exchange->request;
    const bool native = served->command & PS_AUX_NATIVE;
    for (struct ps_lost_request *each = lost->list; each < lost->list + lost->count; each++) {
        const struct ps_aux_request request = request_of(&each->tries);
        // After a short read a source may ask for the rest alone.
        const uint32_t wanted =
            request.address +
            (each->tries.outcome == PS_OUTCOME_SHORT ? (uint32_t)request.size - 1 : 0);
        const bool same =
            native ? served->command == request.command && wanted - served->address < served->size
                   : !(request.command & PS_AUX_NATIVE) && served->address == request.address &&
                         ps_aux_action(served) == PS_AUX_READ && served->size;
        if (same && !each->mended_time)
            each->mended_time = exchange->transaction->request.start;
        // Putting the panel to sleep is no step towards a link.
        each->link_stops_here &= !same && (!native || served->address == PS_DPCD_POWER);
    }
}

void ps_lost_link_runs(struct ps_lost_requests *lost)
{
    for (size_t i = 0; i < lost->count; i++)
        lost->list[i].link_stops_here = false;
}

void ps_lost_judge(struct ps_lost_requests *lost, const struct ps_edp_state *state)
{
    for (size_t i = 0; i < lost->count; i++)
        report(state, &lost->list[i]);
    lost->count = 0;
}
