// A suspect's guilt, in words.
#include "lvds/rules/suspect_trial.h"

#include "base/text.h"

static const char *wire_name(int wire)
{
    return ps_role_name(ps_pair_role(wire / PS_DATA_PAIRS, wire % PS_DATA_PAIRS));
}

static enum ps_cause describe_format(const struct ps_trial *trial, struct ps_lvds_format sent,
                                     char *text, size_t size)
{
    const char *reader = trial->width ? "this panel needs" : "it was read as";
    if (sent.mirror != trial->format.mirror) {
        ps_append(text, size,
                  "the picture is right when read as %s with each pair's slots %s; %s them %s",
                  ps_mapping_name(sent.mapping), sent.mirror ? "mirrored" : "in order",
                  trial->width ? reader : "--set link.mirror reads",
                  sent.mirror == !trial->width ? "mirrored" : "in order");
        return PS_CAUSE_MIRROR;
    }
    if (sent.mapping == PS_JEIDA_18)
        ps_append(text, size, "the fourth pair is idle, so white is only 63 of 255: ");
    else
        ps_append(text, size, "the colours are wrong because of the mapping: ");
    ps_append(text, size, "the picture is right when read as %s; %s %s",
              ps_mapping_name(sent.mapping), reader, ps_mapping_name(trial->format.mapping));
    return PS_CAUSE_MAPPING;
}

static enum ps_cause describe(const struct ps_trial *trial, const struct ps_suspect *suspect,
                              char *text, size_t size)
{
    switch (suspect->kind) {
    case PS_SUSPECT_CROSSED:
        ps_append(text, size,
                  "neighbouring pixels are exchanged: the odd and even channels are crossed");
        return PS_CAUSE_CHANNELS_SWAPPED;
    case PS_SUSPECT_CLOCK_INVERTED:
        ps_append(text, size, "%s inverted, so each word is cut %d slots late",
                  suspect->wires == 3   ? "the pairs clk and clk_b are"
                  : suspect->wires == 2 ? "the pair clk_b is"
                                        : "the pair clk is",
                  suspect->other);
        return PS_CAUSE_PAIR_INVERTED;
    case PS_SUSPECT_INVERTED:
        if (suspect->wires & (suspect->wires - 1))
            ps_append(text, size, "every data pair is inverted");
        else
            ps_append(text, size, "the pair %s is inverted",
                      wire_name(__builtin_ctz(suspect->wires)));
        return PS_CAUSE_PAIR_INVERTED;
    case PS_SUSPECT_ALL_INVERTED:
        ps_append(text, size, "every pair is inverted, the clock too");
        return PS_CAUSE_PAIR_INVERTED;
    case PS_SUSPECT_SWAPPED:
        ps_append(text, size, "the pairs %s and %s are exchanged", wire_name(suspect->wire),
                  wire_name(suspect->other));
        return PS_CAUSE_LANES_SWAPPED;
    case PS_SUSPECT_REVERSED:
        ps_append(text, size, "the data pairs arrive in reverse order");
        return PS_CAUSE_LANES_SWAPPED;
    case PS_SUSPECT_LATE:
        ps_append(text, size, "the pair %s is %d slot%s %s", wire_name(suspect->wire),
                  abs(suspect->other), abs(suspect->other) == 1 ? "" : "s",
                  suspect->other < 0 ? "early" : "late");
        return PS_CAUSE_SKEW;
    case PS_SUSPECT_STUCK:
        ps_append(text, size, "the pair %s stands still: it is open, shorted or not driven",
                  wire_name(suspect->wire));
        return PS_CAUSE_LANE_STUCK;
    case PS_SUSPECT_CLOCK_LATE:
        ps_append(
            text, size,
            "the clock is %d slot%s %s against every data pair; its pattern should be 1100011",
            abs(suspect->other), abs(suspect->other) == 1 ? "" : "s",
            suspect->other < 0 ? "early" : "late");
        return PS_CAUSE_SKEW;
    case PS_SUSPECT_DE_INVERTED:
        ps_append(text, size, "DE is active low, and a panel needs it active high");
        return PS_CAUSE_DE;
    default:
        return describe_format(trial, suspect->format, text, size);
    }
}

void ps_convict(const struct ps_trial *trial, const struct ps_suspect *suspect,
                enum ps_severity severity, ps_time time, const char *evidence)
{
    char text[300] = "";
    // A clock pair that is inverted for a while loses its place twice.
    for (size_t i = 0; i < trial->journal->findings.count; i++) {
        struct ps_finding *finding = &trial->journal->findings.items[i];
        if (suspect->kind == PS_SUSPECT_CLOCK_INVERTED && finding->rule == PS_RULE_LVDS_CLOCK &&
            !finding->cause)
            finding->cause = PS_CAUSE_PAIR_INVERTED;
    }
    const enum ps_cause cause = describe(trial, suspect, text, sizeof text);
    ps_journal_add(
        trial->journal,
        (struct ps_finding){
            .rule = suspect->kind == PS_SUSPECT_FORMAT ? PS_RULE_LVDS_MAPPING : PS_RULE_LVDS_WIRING,
            .severity = severity,
            .subject = 1,
            .unseen_for = PS_NEVER,
            .damage = cause == PS_CAUSE_MAPPING
                          ? 0
                          : PS_SYMPTOMS_RASTER | PS_SYMPTOM_BAD_DE | PS_SYMPTOM_BAD_WORDS,
            .time = time,
            .cause = cause,
            .confidence = trial->blind ? PS_LIKELY : PS_CERTAIN},
        "%s. %s", text, evidence);
}

void ps_try_dead_de(const struct ps_trial *trial)
{
    enum { DE_PAIR = 2, FEWEST_CHANGES = 16, USUAL_WIDTH = 1920 };
    const size_t long_enough =
        (size_t)PS_MIN(3 * (trial->width ? trial->width : USUAL_WIDTH) / trial->format.channels,
                       PS_SPECIMEN_CLOCKS / 2);
    for (size_t n = 0; n < trial->count; n++) {
        const ps_lvds_word *words = trial->specimens[n]->words[0];
        for (size_t at = 1, still = 0, changes = 0, lit = 0; at < trial->specimens[n]->count;
             at++) {
            const unsigned level = words[at] >> 8 * DE_PAIR & 0x7F;
            const bool stays =
                (level == 0 || level == 0x7F) && level == (words[at - 1] >> 8 * DE_PAIR & 0x7F);
            still = stays ? still + 1 : 0;
            changes = stays ? changes + (words[at] != words[at - 1]) : 0;
            lit = stays ? lit + ((words[at] & ~(0x7FU << 8 * DE_PAIR)) != 0) : 0;
            if (still < long_enough || changes < FEWEST_CHANGES || lit < still / 4)
                continue;
            ps_convict(trial, &(struct ps_suspect){PS_SUSPECT_STUCK, .wire = DE_PAIR}, PS_WARNING,
                       trial->specimens[n]->time,
                       "It carries no DE, while the other pairs carry a picture");
            return;
        }
    }
}
