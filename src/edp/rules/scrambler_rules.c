// That the stream is scrambled as the panel expects, and what comes between training and the
// stream.
#include "edp/codec/scrambler.h"
#include "edp/rules/rule_sets.h"

#include "base/text.h"

// An offset from a seed that a wrong reset or pipeline can give. Any other is another seed.
enum { NEAR_SEED = 8 };

struct memory {
    // Since the last training pattern
    ps_time zeros_time, gap_time, plain_time; // each 0 if there was none
    size_t gap_symbols;                       // without a BS
    bool plain, plain_lines, sr_seen;
    bool any_scrambled;

    // The last SR, until a line has followed it
    int seed, expected_seed;
    ps_time seed_time;
    bool off_told;
};

static bool scrambling_is_off(const struct ps_edp_state *state)
{
    return state->dpcd.value[PS_DPCD_PATTERN] & PS_SCRAMBLING_OFF;
}

static void report_unscrambled(const struct ps_edp_state *state, ps_time time)
{
    ps_journal_add(state->journal,
                   PS_FINDING(EDP_SCRAMBLER, PS_ERROR, time, .cause = PS_CAUSE_UNSCRAMBLED,
                              .last_time = state->last_word),
                   "the stream is not scrambled: its dummy symbols are plain zeros. A panel "
                   "descrambles unless bit 5 of DPCD 102 is set");
}

static void report_no_idle(struct memory *memory, const struct ps_edp_state *state)
{
    const ps_time zeros = memory->zeros_time ? memory->zeros_time : memory->plain_time;
    if (zeros)
        PS_RAISE(
            state->journal, EDP_IDLE, PS_WARNING, zeros,
            "the lanes carry plain zeros before the first SR, and not the scrambled idle pattern. "
            "Most panels wait for the SR");
    // One idle line may pass before the first BS, and another if that BS ran into the pattern.
    else if (memory->gap_symbols > 2 * (size_t)PS_IDLE_LINE_SYMBOLS + PS_IDLE_LINE_SYMBOLS / 8)
        PS_RAISE(state->journal, EDP_IDLE, PS_WARNING, memory->gap_time,
                 "%zu symbols pass after training without a BS; the idle pattern has one every %d",
                 memory->gap_symbols, PS_IDLE_LINE_SYMBOLS);
    memory->zeros_time = memory->plain_time = 0;
    memory->gap_symbols = 0;
    memory->plain_lines = false;
}

// Whatever was plain has not been followed by a scrambled stream.
static void end_stream(struct memory *memory, const struct ps_edp_state *state)
{
    const bool only_zeros = memory->zeros_time && !memory->plain_time && !memory->plain;
    if (memory->plain_time && (memory->plain_lines || memory->sr_seen))
        report_unscrambled(state, memory->plain_time);
    else if (only_zeros && !ps_edp_saw_pattern(state) && !memory->any_scrambled)
        report_unscrambled(state, memory->zeros_time);
    else if (memory->plain_time || (only_zeros && !memory->any_scrambled))
        report_no_idle(memory, state);
    memory->zeros_time = memory->plain_time = 0;
    memory->gap_symbols = 0;
    memory->plain = memory->plain_lines = memory->sr_seen = false;
    memory->seed = 0;
}

static void take_unrecognised(struct memory *memory, const struct ps_edp_state *state, ps_time time,
                              struct ps_unrecognised chunk)
{
    if (ps_signal_is_stream(state->signal))
        return;
    if (chunk.plain_zeros && !memory->zeros_time)
        memory->zeros_time = time;
    if (!chunk.after_bs && !chunk.errors && ps_signal_is_pattern(state->signal)) {
        memory->gap_time = memory->gap_symbols ? memory->gap_time : time;
        memory->gap_symbols += chunk.symbols;
    }
}

static void report_unseeded(const struct ps_edp_state *state, ps_time time,
                            const struct ps_blanking *blanking)
{
    char detail[120] = "";
    if (abs(blanking->seed_offset) <= NEAR_SEED)
        PS_FORMAT(detail, ": it has the seed %04X %d symbol%s too %s", blanking->seed,
                  abs(blanking->seed_offset), ps_plural(abs(blanking->seed_offset)),
                  blanking->seed_offset > 0 ? "early" : "late");
    ps_journal_add(state->journal,
                   PS_FINDING(EDP_SCRAMBLER, PS_ERROR, time, .cause = PS_CAUSE_SCRAMBLER_SEED,
                              .unseen_for = PS_NEVER),
                   "the symbol after an SR is not scrambled with the seed FFFF or FFFE%s", detail);
}

static void take_blanking(struct memory *memory, const struct ps_edp_state *state, ps_time time,
                          const struct ps_blanking *blanking)
{
    memory->sr_seen |= blanking->reset;
    if (blanking->scrambling == PS_SCRAMBLING_AS_BEFORE)
        return;
    if (blanking->scrambling == PS_SCRAMBLING_ABSENT) {
        // Zeros that lead into a stream which is plain by agreement are part of it.
        if (!memory->plain && !scrambling_is_off(state) && !blanking->damaged)
            memory->plain_time = time;
        memory->plain = memory->plain_time || scrambling_is_off(state);
        return;
    }
    if (!memory->any_scrambled && ps_edp_saw_pattern(state) && !state->last_gap)
        ps_journal_judged(state->journal, PS_RULE_EDP_IDLE);
    report_no_idle(memory, state);
    memory->plain = false;
    memory->any_scrambled = true;
    if (blanking->scrambling == PS_SCRAMBLING_SEEDED) {
        memory->seed = blanking->seed;
        memory->expected_seed = ps_shadow_seed(&state->dpcd);
        memory->seed_time = time;
    } else if (blanking->scrambling == PS_SCRAMBLING_UNSEEDED && !blanking->damaged) {
        report_unseeded(state, time, blanking);
    } else if (blanking->scrambling == PS_SCRAMBLING_SLIPPED && !blanking->damaged) {
        ps_journal_add(
            state->journal,
            PS_FINDING(EDP_SCRAMBLER, PS_ERROR, time, .damage = PS_SYMPTOMS_STREAM,
                       .unseen_for = ps_edp_recovery_time(state),
                       .until = time + ps_edp_recovery_time(state)),
            "the scrambler leaves its sequence without an SR: symbols were lost or repeated, "
            "or it does not step on every symbol, K codes included");
    }
}

// Each end takes its seed at an SR. ASSR may be switched while the link is idle, so a seed is
// judged only when pixels follow it.
static void judge_seed(struct memory *memory, const struct ps_edp_state *state)
{
    const int seed = memory->seed, expected = ps_shadow_seed(&state->dpcd),
              capability = ps_shadow_capability(&state->dpcd, PS_DPCD_EDP_CAPABILITY);
    const bool lacks_assr = capability >= 0 && !(capability & PS_ASSR);
    memory->seed = 0;
    if (!lacks_assr && !state->dpcd.known[PS_DPCD_EDP_CONFIGURATION] &&
        !(state->setup_seen && state->dpcd.known[PS_DPCD_LANES])) {
        ps_journal_skip(state->journal, PS_RULE_EDP_SCRAMBLER,
                        "whether ASSR is on in DPCD 10A was not seen");
        return;
    }
    ps_journal_judged(state->journal, PS_RULE_EDP_SCRAMBLER);
    if (seed == expected || seed == memory->expected_seed)
        return;
    ps_journal_add(
        state->journal,
        PS_FINDING(EDP_SCRAMBLER, PS_ERROR, memory->seed_time, .cause = PS_CAUSE_SCRAMBLER_SEED,
                   .symptom = PS_SYMPTOM_LINK_SETUP,
                   .unseen_for =
                       memory->seed_time - PS_MIN(state->stream_start, memory->seed_time)),
        "the stream decodes with the seed %04X (ASSR %s), but the panel uses %04X, because %s",
        seed, seed == PS_SEED_ASSR ? "on" : "off", expected,
        lacks_assr                 ? "it has no ASSR"
        : expected == PS_SEED_ASSR ? "ASSR is on in DPCD 10A"
                                   : "ASSR is off in DPCD 10A");
}

static void take_line(struct memory *memory, const struct ps_edp_state *state, ps_time time)
{
    if (memory->seed)
        judge_seed(memory, state);
    // What was plain by agreement during training no longer is.
    if (memory->plain && !memory->plain_time && !scrambling_is_off(state))
        memory->plain_time = time;
    memory->plain_lines |= memory->plain;
    if (memory->plain_time && memory->sr_seen) {
        report_unscrambled(state, memory->plain_time);
        memory->plain_time = memory->zeros_time = 0;
    }
    if (!memory->plain && scrambling_is_off(state) && !state->announced && !memory->off_told) {
        memory->off_told = true;
        ps_journal_add(
            state->journal,
            PS_FINDING(EDP_SCRAMBLER, PS_ERROR, time, .cause = PS_CAUSE_TRAINING_ORDER),
            "the stream is scrambled, but training has left bit 5 of DPCD 102 set, so the "
            "panel does not descramble it");
    }
}

static void take(void *context, const struct ps_edp_state *state, const struct ps_edp_event *event)
{
    struct memory *memory = context;
    if (event->kind == PS_EDP_BLANKING) {
        take_blanking(memory, state, event->time, event->blanking);
    } else if (event->kind == PS_EDP_LINE && !event->line->muted) {
        take_line(memory, state, event->time);
    } else if (event->kind == PS_EDP_UNRECOGNISED) {
        take_unrecognised(memory, state, event->time, event->unrecognised);
    } else if (event->kind == PS_EDP_LINK && !ps_signal_is_stream(event->link.signal)) {
        // Zeros before a pattern, or between two, are not in place of the idle pattern.
        if (!ps_signal_is_stream(event->link.previous))
            memory->zeros_time = 0;
        end_stream(memory, state);
    } else if (event->kind == PS_EDP_END) {
        end_stream(memory, state);
    }
}

const struct ps_edp_rule_set ps_scrambler_rules = {sizeof(struct memory), take};
