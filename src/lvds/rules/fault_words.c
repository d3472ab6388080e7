// Each fault that the search can find, in words, with its cause.
#include "lvds/rules/wiring_rules.h"

#include "base/text.h"

static const char *first_name(unsigned wires)
{
    return ps_role_name(ps_data_wire_role(__builtin_ctz(wires)));
}

static const char *last_name(unsigned wires)
{
    return ps_role_name(ps_data_wire_role(31 - __builtin_clz(wires)));
}

static bool is_on_channel(unsigned wires, int channel)
{
    return wires >> ps_data_wire(channel, PS_DE_PAIR) & 1;
}

static const char *channel_words(unsigned wires, struct ps_lvds_format format)
{
    if (format.channels == 1 || is_on_channel(wires, 0) == is_on_channel(wires, 1))
        return "";
    return is_on_channel(wires, 0) ? " of the first channel" : " of the second channel";
}

static void append_slots(struct ps_fault_words *words, int late)
{
    PS_APPEND(words->text, "%d slot%s %s", abs(late), abs(late) == 1 ? "" : "s",
              late < 0 ? "early" : "late");
}

static enum ps_cause describe_clock(const struct ps_pair_fault *fault, struct ps_lvds_format format,
                                    struct ps_fault_words *words)
{
    const int within_a_word = (fault->amount + PS_SLOTS) % PS_SLOTS;
    const bool first = is_on_channel(fault->wires, 0), second = is_on_channel(fault->wires, 1);
    if (ps_is_clock_inversion(fault->amount)) {
        PS_FORMAT(words->text, "%s inverted, so each word is cut %d slots late",
                  first && second ? "the pairs clk and clk_b are"
                  : second        ? "the pair clk_b is"
                                  : "the pair clk is",
                  within_a_word);
        return PS_CAUSE_PAIR_INVERTED;
    }
    PS_FORMAT(words->text, "the clock%s is ", channel_words(fault->wires, format));
    append_slots(words, within_a_word > PS_SLOTS / 2 ? within_a_word - PS_SLOTS : within_a_word);
    PS_APPEND(words->text,
              " against every data pair; its pattern should be 1100011 or 1000011, the "
              "first slot on the left");
    return PS_CAUSE_SKEW;
}

static enum ps_cause describe_mirror(struct ps_lvds_format sent,
                                     const struct ps_lvds_context *context,
                                     struct ps_fault_words *words)
{
    PS_FORMAT(words->text,
              "the picture is right when read as %s with each pair's slots %s; %s them %s",
              ps_mapping_name(sent.mapping), sent.mirror ? "mirrored" : "in order",
              context->panel ? "this panel needs" : "--set link.mirror reads",
              sent.mirror == !context->panel ? "mirrored" : "in order");
    return PS_CAUSE_MIRROR;
}

static enum ps_cause describe_mapping(struct ps_lvds_format sent,
                                      const struct ps_lvds_context *context,
                                      struct ps_fault_words *words)
{
    const enum ps_mapping read = context->format.mapping;
    PS_FORMAT(words->text, "%s: the picture is right when read as %s; %s %s",
              sent.mapping != PS_JEIDA_18 ? "the colours are wrong because of the mapping"
              : read == PS_VESA_24        ? "the fourth pair is idle, so white is only 63 of 255"
                                   : "the fourth pair is idle, so the lowest two bits are lost",
              ps_mapping_name(sent.mapping), context->panel ? "this panel needs" : "it was read as",
              ps_mapping_name(read));
    return PS_CAUSE_MAPPING;
}

static enum ps_cause describe_bit_errors(const struct ps_found_fault *found,
                                         struct ps_fault_words *words)
{
    const char *separator =
        __builtin_popcount(found->fault.wires) == 1 ? " the pair " : " the pairs ";
    PS_FORMAT(words->text,
              "%zu wrong bits in the lines that were compared are scattered at random over",
              found->count);
    for (unsigned wires = found->fault.wires; wires; wires &= wires - 1, separator = ", ")
        PS_APPEND(words->text, "%s%s", separator, first_name(wires));
    return PS_CAUSE_BIT_ERRORS;
}

static enum ps_cause describe(const struct ps_found_fault *found, struct ps_lvds_format sent,
                              const struct ps_lvds_context *context, struct ps_fault_words *words)
{
    const struct ps_pair_fault *fault = &found->fault;
    const unsigned wires = fault->wires;
    switch (fault->kind) {
    case PS_FAULT_DE_STUCK:
        PS_FORMAT(words->text, "DE stays %s, while the other slots carry the picture",
                  fault->amount ? "high" : "low");
        return PS_CAUSE_DE;
    case PS_FAULT_DE_INVERTED:
        PS_FORMAT(words->text, "DE is active low, and a panel needs it active high");
        return PS_CAUSE_DE;
    case PS_FAULT_STUCK:
        PS_FORMAT(words->text, "the pair %s stands still: it is open, shorted or not driven",
                  first_name(wires));
        return PS_CAUSE_LANE_STUCK;
    case PS_FAULT_INVERTED:
        if (__builtin_popcount(wires) > 1)
            PS_FORMAT(words->text, "every data pair%s is inverted", channel_words(wires, sent));
        else
            PS_FORMAT(words->text, "the pair %s is inverted", first_name(wires));
        return PS_CAUSE_PAIR_INVERTED;
    case PS_FAULT_LATE:
        PS_FORMAT(words->text, "the pair %s is ", first_name(wires));
        append_slots(words, fault->amount);
        return PS_CAUSE_SKEW;
    case PS_FAULT_CLOCK_LATE:
        return describe_clock(fault, sent, words);
    case PS_FAULT_ALL_INVERTED:
        PS_FORMAT(words->text, "every pair is inverted, the clock too");
        return PS_CAUSE_PAIR_INVERTED;
    case PS_FAULT_SWAPPED:
        PS_FORMAT(words->text, "the pairs %s and %s are exchanged", first_name(wires),
                  last_name(wires));
        return PS_CAUSE_LANES_SWAPPED;
    case PS_FAULT_REVERSED:
        PS_FORMAT(words->text, "the data pairs arrive in reverse order");
        return PS_CAUSE_LANES_SWAPPED;
    case PS_FAULT_CROSSED:
        PS_FORMAT(words->text,
                  "neighbouring pixels are exchanged: the odd and even channels are crossed");
        return PS_CAUSE_CHANNELS_SWAPPED;
    case PS_FAULT_MAPPING:
        return describe_mapping(sent, context, words);
    case PS_FAULT_MIRROR:
        return describe_mirror(sent, context, words);
    case PS_FAULT_BIT_ERRORS:
        return describe_bit_errors(found, words);
    case PS_FAULT_CHANNELS_APART:
        PS_FORMAT(words->text,
                  "the second channel's lines are more than %d clocks from the first's",
                  PS_CHANNEL_SEARCH);
        return PS_CAUSE_SKEW;
    case PS_FAULT_DE_ELSEWHERE:
        PS_FORMAT(words->text,
                  "DE's slot on the pair %s does not mark the lines that the link carries: a pair "
                  "or the clock may be inverted, exchanged or late, or the slots mirrored",
                  first_name(wires));
        return PS_CAUSE_NONE;
    }
    return PS_CAUSE_NONE;
}

struct ps_fault_words ps_describe_fault(const struct ps_found_fault *found,
                                        struct ps_lvds_format sent,
                                        const struct ps_lvds_context *context)
{
    struct ps_fault_words words = {0};
    words.cause = describe(found, sent, context, &words);
    return words;
}
