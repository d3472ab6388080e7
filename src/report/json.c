#include "report/json.h"

#include "edp/codec/scrambler.h"
#include "report/json_values.h"

#include <errno.h>

static json_t *crc_json(struct ps_crc crc)
{
    return json_pack("[ooo]", json_sprintf("%04X", crc.rgb[0]), json_sprintf("%04X", crc.rgb[1]),
                     json_sprintf("%04X", crc.rgb[2]));
}

static json_t *link_json(const struct ps_result *result)
{
    const struct ps_edp_report *edp = &result->edp;
    if (result->link_type == PS_LINK_UNKNOWN)
        return json_pack("{sn}", "type");
    if (result->link_type == PS_LINK_LVDS) {
        json_t *link = ps_json_lvds_link(result->lvds.format);
        json_object_set_new(link, "margin_ps", ps_json_number(round(result->lvds.margin_ps)));
        return link;
    }
    return json_pack("{ss so so so ss? so}", "type", "edp", "lanes", ps_json_known(edp->lanes),
                     "rate_mbps", ps_json_known(edp->rate_mbps), "bpc", ps_json_known(edp->bpc),
                     "framing", ps_framing_name(edp->framing), "assr",
                     edp->seed ? json_boolean(edp->seed == PS_SEED_ASSR) : json_null());
}

static json_t *msa_json(const struct ps_msa *msa)
{
    return json_pack("{si si si si si si si sb si sb si si si si}", "mvid", msa->mvid, "nvid",
                     msa->nvid, "h_total", msa->h_total, "v_total", msa->v_total, "h_start",
                     msa->h_start, "v_start", msa->v_start, "h_sync", msa->h_sync & 0x7FFF,
                     "h_sync_low", msa->h_sync >> 15, "v_sync", msa->v_sync & 0x7FFF, "v_sync_low",
                     msa->v_sync >> 15, "width", msa->width, "height", msa->height, "misc0",
                     msa->misc0, "misc1", msa->misc1);
}

static json_t *frames_json(const struct ps_collector *collector)
{
    json_t *frames = json_array();
    for (size_t i = 0; i < collector->frames.count; i++) {
        const struct ps_frame_record *frame = &collector->frames.items[i];
        json_array_append_new(frames, json_pack("{sI so so}", "time_ps", (json_int_t)frame->time,
                                                "crc", crc_json(frame->crc), "bad_pixels",
                                                collector->reference.picture
                                                    ? json_integer((json_int_t)frame->bad_pixels)
                                                    : json_null()));
    }
    return frames;
}

static json_t *aux_json(const struct ps_aux_log *log)
{
    json_t *list = json_array();
    for (size_t i = 0; i < log->transactions.count; i++) {
        const struct ps_aux_transaction *transaction = &log->transactions.items[i];
        const struct ps_aux_message *request = &transaction->request, *reply = &transaction->reply;
        const struct ps_aux_text text = ps_aux_describe(transaction);
        json_array_append_new(
            list, json_pack("{sI so so ss ss}", "time_ps", (json_int_t)request->start, "request",
                            ps_json_hex(request->bytes, request->length), "reply",
                            reply->length ? ps_json_hex(reply->bytes, reply->length) : json_null(),
                            "text", text.brief, "meaning", text.meaning));
    }
    return list;
}

static json_t *training_json(const struct ps_training_log *log)
{
    json_t *list = json_array();
    for (size_t i = 0; i < log->rounds.count; i++) {
        const struct ps_training_round *round = &log->rounds.items[i];
        json_t *lanes = json_array();
        for (int lane = 0; lane < round->lanes; lane++) {
            const struct ps_drive request = ps_status_request(round->status, lane);
            json_array_append_new(
                lanes, json_pack("{si si si si si}", "swing", round->written[lane].swing,
                                 "pre_emphasis", round->written[lane].emphasis, "status",
                                 ps_status_of_lane(round->status, lane), "requested_swing",
                                 request.swing, "requested_pre_emphasis", request.emphasis));
        }
        json_array_append_new(list,
                              json_pack("{sI si si ss sb so}", "time_ps", (json_int_t)round->time,
                                        "attempt", round->attempt, "rate_mbps", round->rate_mbps,
                                        "pattern", ps_edp_signal_name(round->pattern), "passed",
                                        ps_round_passed(round), "lanes", lanes));
    }
    return list;
}

static json_t *ddc_json(const struct ps_ddc_log *log)
{
    json_t *list = json_array();
    for (size_t i = 0; i < log->transfers.count; i++) {
        const struct ps_ddc_transfer *transfer = &log->transfers.items[i];
        json_array_append_new(
            list, json_pack("{sI si sb sb so}", "time_ps", (json_int_t)transfer->time, "address",
                            transfer->address, "read", transfer->read, "acknowledged",
                            transfer->acknowledged, "data",
                            ps_json_hex(transfer->bytes,
                                        PS_MIN(transfer->count, sizeof transfer->bytes))));
    }
    return list;
}

static json_t *signals_json(const struct ps_bindings *bindings)
{
    json_t *object = json_object();
    for (enum ps_role role = 0; role < PS_ROLE_COUNT; role++) {
        if (bindings->roles[role].used)
            json_object_set_new(object, ps_role_name(role),
                                json_string(bindings->roles[role].name));
    }
    return object;
}

static void add_power(json_t *report, const struct ps_power_report *power)
{
    json_t *seen = json_array();
    for (size_t i = 0; i < power->appearances.count; i++)
        json_array_append_new(
            seen, json_pack("{sI ss}", "time_ps", (json_int_t)power->appearances.items[i].time,
                            "what", ps_appearance_name(power->appearances.items[i].appearance)));
    json_object_update_new(
        report, json_pack("{so s{so so so so} s{sb sb sb}}", "seen", seen, "backlight", "pwm_hz",
                          ps_json_number(power->pwm_hz), "duty",
                          ps_json_number(power->duty_percent), "nits", ps_json_number(power->nits),
                          "dcr_duty", ps_json_known(power->dcr_percent), "straps", "aging",
                          power->aging, "img_en", power->img_en, "dcr_en", power->dcr_en));
}

static json_t *measurement_json(enum ps_rule rule, double value, double min, double max)
{
    return json_pack("{so s{so so} ss}", "measured", ps_json_number(value), "limit", "min",
                     ps_json_number(min), "max", ps_json_number(max), "unit",
                     ps_unit_symbol(ps_rule_info(rule)->unit));
}

static json_t *readings_json(const struct ps_journal *journal)
{
    json_t *list = json_array();
    for (size_t i = 0; i < journal->readings.count; i++) {
        const struct ps_reading *reading = &journal->readings.items[i];
        json_t *object = json_pack("{ss sI ss}", "rule", ps_rule_info(reading->rule)->id, "time_ps",
                                   (json_int_t)reading->time, "what", reading->what);
        json_object_update_new(
            object, measurement_json(reading->rule, reading->value, reading->min, reading->max));
        json_array_append_new(list, object);
    }
    return list;
}

static json_t *finding_json(const struct ps_finding *finding)
{
    const struct ps_rule_info *rule = ps_rule_info(finding->rule);
    json_t *object = json_pack("{ss ss sI ss ss? ss sI sb}", "rule", rule->id, "severity",
                               ps_severity_name(finding->severity), "time_ps",
                               (json_int_t)finding->time, "message", finding->message, "cause",
                               ps_cause_id(finding->cause), "source", finding->source, "count",
                               (json_int_t)finding->count, "assumed", finding->assumed);
    json_object_update_new(object,
                           json_pack("{ss? ss sI}", "consequence_of", ps_finding_leader(finding),
                                     "confidence", ps_confidence_name(finding->confidence),
                                     "last_time_ps", (json_int_t)finding->last_time));
    if (finding->has_value)
        json_object_update_new(
            object, measurement_json(finding->rule, finding->value, finding->min, finding->max));
    return object;
}

static void add_coverage(json_t *report, const struct ps_result *result)
{
    const struct ps_coverage *coverage = &result->journal.coverage;
    json_t *checked = json_array(), *unchecked = json_array();
    for (enum ps_rule rule = 0; rule < PS_RULE_COUNT; rule++) {
        const char *id = ps_rule_info(rule)->id,
                   *why = ps_why_not_checked(coverage, rule, ps_result_link(result));
        if (ps_is_checked(coverage, rule))
            json_array_append_new(checked, json_string(id));
        else if (why)
            json_array_append_new(unchecked, json_pack("{ss ss}", "rule", id, "why", why));
    }
    json_object_set_new(report, "checked", checked);
    json_object_set_new(report, "not_checked", unchecked);
}

static void add_journal(json_t *report, const struct ps_journal *journal)
{
    json_t *findings = json_array(), *events = json_array();
    for (size_t i = 0; i < journal->findings.count; i++)
        json_array_append_new(findings, finding_json(&journal->findings.items[i]));
    for (size_t i = 0; i < journal->timeline.count; i++)
        json_array_append_new(events, json_pack("{sI ss}", "time_ps",
                                                (json_int_t)journal->timeline.items[i].time, "text",
                                                journal->timeline.items[i].text));
    json_object_set_new(report, "findings", findings);
    json_object_set_new(report, "events", events);
    json_object_set_new(report, "measurements", readings_json(journal));
}

// Jansson leaves out what it has no memory for, and only errno tells.
void ps_report_json(const struct ps_result *result, FILE *file)
{
    errno = 0;
    const struct ps_edp_report *edp = &result->edp;
    const size_t edid_size = ps_edid_snoop_size(&result->edid);
    json_t *report =
        json_pack("{si ss? ss so sI so so so so}", "schema", PS_JSON_SCHEMA, "panel",
                  result->panel ? result->panel->name : NULL, "verdict",
                  ps_result_passed(result) ? "pass" : "fail", "seed",
                  result->simulated ? json_integer(result->seed) : json_null(), "duration_ps",
                  (json_int_t)result->duration, "link", link_json(result), "timing",
                  ps_json_timing(&result->timing), "frames", frames_json(&result->frames), "edid",
                  edid_size ? ps_json_hex(result->edid.bytes, edid_size) : json_null());
    add_journal(report, &result->journal);
    add_coverage(report, result);
    add_power(report, &result->power);
    json_object_set_new(report, "assumed",
                        result->panel ? ps_json_remarks(&result->panel->assumptions)
                                      : json_array());
    json_object_set_new(report, "dut", result->dut ? json_string(result->dut) : json_null());
    json_object_set_new(report, "signals", signals_json(&result->signals));
    json_object_set_new(report, "sink_crc",
                        edp->has_sink_crc ? crc_json(edp->sink_crc) : json_null());
    json_object_set_new(report, "msa", edp->has_msa ? msa_json(&edp->msa) : json_null());
    json_object_set_new(report, "training", training_json(&edp->training));
    json_object_set_new(report, "aux", aux_json(&edp->aux));
    json_object_set_new(report, "ddc", ddc_json(&result->lvds.ddc));
    ps_json_print(report, file);
    ps_require_no_enomem();
}
