#include "lvds/rules/skew_rules.h"

static void note_skew(struct ps_skew_rules *rules, int wire, const struct ps_lvds_event *event,
                      double stray, double margin)
{
    struct ps_wire_skew *skew = &rules->skews[wire];
    if (skew->blocks == 0 || fabs(stray) - margin > fabs(skew->stray_ps) - skew->margin_ps) {
        skew->stray_ps = stray;
        skew->margin_ps = margin;
    }
    skew->when.from = skew->blocks++ ? skew->when.from : event->time;
    skew->when.to = event->end;
    rules->wires |= 1U << wire;
}

void ps_skew_rules_take(struct ps_skew_rules *rules, const struct ps_lvds_event *event)
{
    const struct ps_panel *panel = rules->panel;
    if (event->kind != PS_LVDS_EDGES || !panel)
        return;
    const struct ps_pair_block *block = event->edges;
    const double margin = ps_lvds_margin_ps(block->shortest_period_ps, panel->strobe_window * 1e12);
    const int pairs = PS_MIN(block->pairs, ps_mapping_pairs((enum ps_mapping)panel->mapping));
    for (int channel = 0; channel < PS_MIN(block->channels, panel->channels); channel++) {
        for (int pair = 0; pair < pairs; pair++) {
            const double stray = block->stray_ps[channel][pair], left = margin - fabs(stray);
            rules->margin_ps = rules->is_judged ? fmin(rules->margin_ps, left) : left;
            rules->is_judged = true;
            if (left + (double)rules->resolution <= 0)
                note_skew(rules, ps_data_wire(channel, pair), event, stray, margin);
        }
    }
}

// Edges that would be in time at the panel's own clock are late only because the clock is too fast.
static unsigned symptom_of(const struct ps_wire_skew *skew, const struct ps_panel *panel)
{
    const double period_ps = 1e12 * panel->channels / panel->info.modes[0].clock_hz;
    const bool would_fit =
        fabs(skew->stray_ps) < ps_lvds_margin_ps(period_ps, panel->strobe_window * 1e12);
    return would_fit ? PS_SYMPTOM_CLOCK_RATE : 0;
}

void ps_skew_rules_finish(const struct ps_skew_rules *rules, struct ps_lvds_context *context)
{
    if (rules->is_judged)
        ps_journal_judged(context->journal, PS_RULE_LVDS_SKEW);
    for (int wire = 0; wire < PS_DATA_WIRES; wire++) {
        const struct ps_wire_skew *skew = &rules->skews[wire];
        if (skew->blocks == 0)
            continue;
        const unsigned damage = wire == PS_DE_PAIR                   ? PS_SYMPTOMS_OF_DE
                                : wire % PS_DATA_PAIRS == PS_DE_PAIR ? PS_SYMPTOMS_OF_SECOND_DE
                                                                     : 0;
        if (wire == PS_DE_PAIR)
            ps_add_disturbance(
                context, (struct ps_window){skew->when.from - context->line_time, skew->when.to});
        ps_journal_add(context->journal,
                       PS_FINDING(LVDS_SKEW, PS_ERROR, skew->when.from, .last_time = skew->when.to,
                                  .count = skew->blocks, .subject = wire, .assumed = true,
                                  .unseen_for = context->line_time, .damage = damage,
                                  .symptom = symptom_of(skew, rules->panel),
                                  .until = ps_end_of_effects(context, skew->when.to),
                                  .wires = ps_finding_wires(1U << wire),
                                  PS_MEASURED(skew->stray_ps * 1e-12, -skew->margin_ps * 1e-12,
                                              skew->margin_ps * 1e-12)),
                       "edges on %s come up to %.0f ps %s, with skew and jitter together; the "
                       "receiver's margin at this clock is %.0f ps",
                       ps_role_name(ps_data_wire_role(wire)), fabs(skew->stray_ps),
                       skew->stray_ps < 0 ? "early" : "late", skew->margin_ps);
    }
}
