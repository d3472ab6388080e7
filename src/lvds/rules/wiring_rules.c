#include "lvds/rules/wiring_rules.h"

#include "base/text.h"

struct evidence_text {
    char text[160];
};

static struct evidence_text describe_evidence(const struct ps_found_fault *found)
{
    static const char *const fixed[] = {
        [PS_BY_SCATTER] = "That is likely to be noise on the link",
        [PS_BY_DE_TRACK] = "That is likely: it is inferred from which slot gives regular lines. "
                           "--expect would make sure",
        [PS_BY_DEAD_PAIR] = "That is likely: it carries no DE and nothing else",
        [PS_BY_BLANKING] =
            "That is likely: it is all ones during blanking, while the other pairs are black",
        [PS_BY_SLOPES] = "That is likely: read so, the picture has smooth slopes that are broken "
                         "otherwise. --expect would make sure",
        [PS_BY_UNDRIVEN_PAIR] = "That is likely, unless d3 is open or was left out of the capture",
    };
    struct evidence_text evidence;
    if (found->evidence == PS_BY_REFERENCE)
        PS_FORMAT(evidence.text,
                  "That is certain: allowing for it, %zu wrong lines match the reference",
                  found->count);
    else if (found->evidence == PS_BY_REFERENCE_IF_LIT)
        PS_FORMAT(evidence.text,
                  "That is likely, unless the source sent black: allowing for it, %zu wrong lines "
                  "match the reference",
                  found->count);
    else if (found->evidence == PS_BY_OWN_FRAME)
        PS_FORMAT(
            evidence.text,
            "That is likely: allowing for it, %zu broken lines match those of the first frame",
            found->count);
    else
        PS_FORMAT(evidence.text, "%s", fixed[found->evidence]);
    return evidence;
}

// Whether the fault can reach the slot in which a channel's DE is read.
static bool touches_de(const struct ps_pair_fault *fault, int channel)
{
    return fault->wires >> ps_data_wire(channel, PS_DE_PAIR) & 1 &&
           fault->kind != PS_FAULT_MAPPING && fault->kind != PS_FAULT_BIT_ERRORS;
}

// Says what the fault was seen to spoil besides pixels, and notes when it garbled DE.
static unsigned assess_damage(const struct ps_found_fault *found,
                              const struct ps_wiring_facts *facts, struct ps_lvds_context *context)
{
    if (!touches_de(&found->fault, 0))
        return touches_de(&found->fault, 1) ? PS_SYMPTOMS_OF_SECOND_DE : 0;
    // Lines that were measured in DE's true place, or that stayed whole, have no fault from this.
    if (ps_is_permanent(found) &&
        (facts->is_remeasured || !facts->is_de_garbled || found->fault.kind == PS_FAULT_CROSSED))
        return PS_SYMPTOMS_PICTURE | PS_SYMPTOM_BAD_DE | PS_SYMPTOM_BAD_WORDS;
    ps_add_disturbance(context, found->possible);
    return PS_SYMPTOMS_OF_DE;
}

// In the campaign these guesses were wrong more than once in a hundred. A colour bit can pass for a
// DE that has moved, and a pair of plain colours for a dead one.
static bool is_unreliable(const struct ps_found_fault *found, enum ps_cause cause,
                          const struct ps_lvds_context *context)
{
    if (found->evidence == PS_BY_DEAD_PAIR)
        return !context->panel;
    if (found->evidence != PS_BY_DE_TRACK)
        return false;
    if (cause == PS_CAUSE_SKEW && found->fault.kind != PS_FAULT_CLOCK_LATE)
        return true;
    return !context->panel && (cause == PS_CAUSE_SKEW || cause == PS_CAUSE_MIRROR);
}

void ps_raise_found_fault(const struct ps_found_fault *found, struct ps_lvds_format sent,
                          const struct ps_wiring_facts *facts, struct ps_lvds_context *context)
{
    const enum ps_pair_fault_kind kind = found->fault.kind;
    // lvds.de says the same.
    if (kind == PS_FAULT_DE_STUCK && facts->is_de_still)
        return;
    const struct ps_fault_words words = ps_describe_fault(found, sent, context);
    // A pair may be low for a while because the capture holds only blanking.
    const bool is_doubtful = found->evidence == PS_BY_DEAD_PAIR && !found->fault.amount &&
                             !facts->is_de_still && touches_de(&found->fault, 0);
    // Stray bits beside another fault of the pairs may be what is left of that one.
    const bool is_leftover = kind == PS_FAULT_BIT_ERRORS && facts->has_several;
    const bool is_format = kind == PS_FAULT_MAPPING || kind == PS_FAULT_MIRROR;
    const bool is_unproved = is_unreliable(found, words.cause, context);
    const ps_time time = found->seen.from;
    const struct ps_finding finding = {
        .rule = is_format && !is_unproved ? PS_RULE_LVDS_MAPPING : PS_RULE_LVDS_WIRING,
        .severity = is_doubtful || is_leftover ? PS_WARNING : PS_ERROR,
        .confidence = found->evidence == PS_BY_REFERENCE ? PS_CERTAIN : PS_LIKELY,
        .cause = is_unproved ? PS_CAUSE_NONE : words.cause,
        .subject = (int)(found->fault.wires << 8 | kind),
        .time = time,
        .last_time = found->seen.to,
        .within = 2 * context->line_time,
        .unseen_for = found->possible.from == -PS_NEVER ? PS_NEVER : time - found->possible.from,
        .until = ps_end_of_effects(context, found->possible.to),
        // One that moves a whole channel, or DE to another pair, concerns any.
        .wires =
            __builtin_popcount(found->fault.wires) == 1 ? ps_finding_wires(found->fault.wires) : 0,
        .damage = assess_damage(found, facts, context)};
    ps_journal_add(
        context->journal, finding, "%s. %s",
        is_unproved
            ? "DE is not in its slot: a pair may be late, stuck or exchanged, or the slots mirrored"
            : words.text,
        describe_evidence(found).text);
}

void ps_raise_open_pair(int wire, bool is_needed, const struct ps_wiring_facts *facts,
                        struct ps_lvds_context *context)
{
    const struct ps_found_fault found = {{PS_FAULT_STUCK, 1U << wire, 0},
                                         .possible = {-PS_NEVER, PS_NEVER}};
    ps_journal_add(context->journal,
                   PS_FINDING(LVDS_WIRING, is_needed ? PS_ERROR : PS_WARNING, facts->first_line,
                              .cause = PS_CAUSE_LANE_STUCK, .subject = wire, .unseen_for = PS_NEVER,
                              .wires = ps_finding_wires(1U << wire),
                              .damage = assess_damage(&found, facts, context)),
                   "the pair %s is z throughout: it is open or not driven%s",
                   ps_role_name(ps_data_wire_role(wire)),
                   is_needed ? "" : ". It has only the lowest two bits, but they may be anything");
}

void ps_note_format_guess(const struct ps_format_guess *guess, struct ps_journal *journal)
{
    static const char *const reasons[] = {
        [PS_BASIS_THREE_PAIRS] = "there are three pairs",
        [PS_BASIS_IDLE_FOURTH_PAIR] = "the fourth pair is idle",
        [PS_BASIS_REFERENCE] = "that matches the reference",
        [PS_BASIS_SLOPES] = "its slopes are broken in the other mapping",
        [PS_BASIS_SMOOTHNESS] =
            "it is no rougher so than in the other mapping, though that hardly tells",
    };
    if (guess->basis == PS_BASIS_STATED || !guess->has_lines ||
        (guess->basis == PS_BASIS_THREE_PAIRS && !guess->format.mirror))
        return;
    ps_journal_add(
        journal,
        PS_FINDING(LVDS_MAPPING, PS_NOTE, guess->time,
                   .confidence = guess->basis == PS_BASIS_REFERENCE ? PS_CERTAIN : PS_LIKELY),
        "the picture is read as %s, because %s%s. --set link.mapping or --panel overrides this",
        ps_mapping_name(guess->format.mapping), reasons[guess->basis],
        guess->format.mirror ? "; and with each pair's slots mirrored, as DE is in the last" : "");
}
