// Finds LVDS in a survey: a clock that is high for four slots in seven, and a family of wires whose
// edges fall on its slots. Their numbers give their order; without numbers, DE marks the third.
// Pairs and clocks that never move, as when a wire is open, are found by their names.
#include "signals/link_match.h"

#include "base/text.h"
#include "signals/lvds_wires.h"
#include "signals/signal_names.h"

#include <math.h>
#include <string.h>

enum {
    MOST_MEMBERS = 32, // the channels of a large logic analyser
    MOST_GROUPS = 8,   // more choices than this would be no use in a message
};
// A decimal counter has a bit with a duty of 0.4, which is 0.029 from 3/7. So a clock with nothing
// else in its favour must be within half of that.
#define LONE_DUTY_TOLERANCE 0.014

// Wires that could be one channel's data pairs, or both channels'.
struct group {
    const struct ps_wire *members[MOST_MEMBERS];
    size_t count;
    bool numbered;
};

static bool is_clock(const struct ps_wire *wire, const struct ps_lvds_clock *clocks,
                     size_t clock_count)
{
    for (size_t i = 0; i < clock_count; i++) {
        if (wire == clocks[i].wire || ps_same_edges(wire, clocks[i].wire))
            return true;
    }
    return false;
}

static bool is_listed_clock(const struct ps_wire *wire, const struct ps_lvds_clock *clocks,
                            size_t clock_count)
{
    bool listed = false;
    for (size_t i = 0; i < clock_count; i++)
        listed |= wire == clocks[i].wire;
    return listed;
}

// A link has three or four pairs in each of one or two channels.
static bool is_whole(size_t pairs)
{
    return pairs == 3 || pairs == 4 || pairs == 6 || pairs == 8;
}

// Removes what is not a data pair. The channels of a logic analyser are all one family, which
// includes the clock, unused channels, and perhaps both legs of each pair.
static void prune(struct group *group, const struct ps_lvds_clock *clocks, size_t clock_count)
{
    size_t kept = 0;
    bool both_legs = false;
    for (size_t i = 0; i < group->count; i++) {
        both_legs |= ps_is_n_leg_of(group->members[i], clocks->wire);
        // A flat picture can give a pair the clock's very word. No clock lies amid a whole set of
        // pairs.
        const bool is_amid_pairs = is_whole(group->count) && i > 0 && i + 1 < group->count &&
                                   !is_listed_clock(group->members[i], clocks, clock_count);
        if (is_amid_pairs || !is_clock(group->members[i], clocks, clock_count))
            group->members[kept++] = group->members[i];
    }
    group->count = kept;
    if (is_whole(kept) && !both_legs)
        return;
    kept = 0;
    for (size_t i = 0; i < group->count; i++) {
        if (ps_is_lvds_pair(group->members[i], clocks) &&
            !(kept && both_legs && ps_is_n_leg_of(group->members[i], group->members[kept - 1])))
            group->members[kept++] = group->members[i];
    }
    group->count = kept;
}

static size_t find_groups(const struct ps_survey *survey, const struct ps_lvds_clock *clocks,
                          size_t clock_count, struct group groups[MOST_GROUPS])
{
    struct group loose = {0};
    size_t count = 0;
    for (const struct ps_wire *wire = survey->wires.items;
         wire < survey->wires.items + survey->wires.count && count < MOST_GROUPS; wire++) {
        if (is_clock(wire, clocks, clock_count) || !ps_is_lvds_pair(wire, clocks))
            continue;
        if (loose.count < MOST_MEMBERS &&
            !(loose.count && ps_is_n_leg_of(wire, loose.members[loose.count - 1])))
            loose.members[loose.count++] = wire;
        struct group *group = &groups[count];
        group->numbered = true;
        group->count = ps_survey_family(survey, wire, group->members, MOST_MEMBERS);
        if (wire->index < 0 || group->count > MOST_MEMBERS)
            continue;
        prune(group, clocks, clock_count);
        bool known = !is_whole(group->count);
        for (size_t i = 0; i < count && !known; i++) {
            const struct ps_wire *ours = group->members[2], *theirs = groups[i].members[2];
            known = ours == theirs || (ps_same_edges(ours, theirs) &&
                                       !ps_compare_channels(ours->stem.text, theirs->stem.text));
        }
        count += !known;
    }
    if (count == 0 && (loose.count == 3 || loose.count == 4))
        groups[count++] = loose;
    return count;
}

static bool is_listed(const struct ps_wire *wire, const struct group *groups, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (strcmp(wire->stem.text, groups[i].members[0]->stem.text) == 0)
            return true;
    }
    return false;
}

// Adds the families that only their names show to be data pairs. With no group so far, they must be
// named as a link's. With one, they must be named as its other channel.
static size_t add_named_groups(const struct ps_survey *survey, const struct ps_lvds_clock *clocks,
                               size_t clock_count, struct group groups[MOST_GROUPS], size_t count)
{
    const char *partner = count ? groups[0].members[0]->stem.text : NULL;
    for (const struct ps_wire *wire = survey->wires.items;
         wire < survey->wires.items + survey->wires.count && count < MOST_GROUPS; wire++) {
        if (wire->slice.width != 1 || wire->index < 0 || is_listed(wire, groups, count) ||
            ps_name_sounds_like_clock(wire->name.text) ||
            !(partner ? ps_compare_channels(wire->stem.text, partner) != 0
                      : ps_name_says_main_link(wire->name.text)))
            continue;
        struct group *group = &groups[count];
        group->numbered = true;
        group->count = ps_survey_family(survey, wire, group->members, MOST_MEMBERS);
        if (group->count > MOST_MEMBERS)
            continue;
        prune(group, clocks, clock_count);
        count += is_whole(group->count);
    }
    return count;
}

// Adds the clock pairs that never run. With no clock so far, they must be named as LVDS clocks.
// With one, they must be named as the clock of its other channel.
static size_t add_idle_clocks(const struct ps_survey *survey, struct ps_lvds_clock *clocks,
                              size_t count)
{
    const char *partner = count ? clocks[0].wire->name.text : NULL;
    for (const struct ps_wire *wire = survey->wires.items;
         wire < survey->wires.items + survey->wires.count && count < MOST_GROUPS; wire++) {
        const char *name = wire->name.text;
        if (wire->slice.width == 1 && ps_wire_is_idle(wire) && ps_name_sounds_like_clock(name) &&
            (partner ? ps_compare_channels(name, partner) != 0 : ps_name_says_lvds(name)))
            clocks[count++] = (struct ps_lvds_clock){.wire = wire};
    }
    return count;
}

// Moves the one wire that carries DE to the third place.
static bool order_by_de(struct group *group, const struct ps_lvds_clock *clock)
{
    // A colour bit of a plain picture can look like DE too.
    if (ps_carries_de(group->members[2], clock))
        return true;
    size_t found = 0, place = 0;
    for (size_t i = 0; i < group->count; i++) {
        if (ps_carries_de(group->members[i], clock) && found++ == 0)
            place = i;
    }
    const struct ps_wire *de = group->members[place];
    for (; place < 2; place++)
        group->members[place] = group->members[place + 1];
    group->members[place] = group->members[2];
    group->members[2] = de;
    return found == 1;
}

static void suggest(struct ps_error *question, const struct ps_lvds_clock *clock,
                    const struct ps_wire *const *first, const struct ps_wire *const *second,
                    size_t pairs)
{
    char *text = question->message;
    const size_t size = sizeof question->message;
    ps_append(text, size, "\n  --signal 'clk=%s'", clock->wire->name.text);
    for (int channel = 0; channel < (second ? 2 : 1); channel++) {
        for (size_t pair = 0; pair < pairs; pair++)
            ps_append(text, size, " --signal '%s=%s'",
                      ps_role_name(ps_pair_role(channel, (int)pair)),
                      (channel ? second : first)[pair]->name.text);
    }
}

static void bind_channel(struct ps_bindings *bindings, const struct ps_survey *survey, int channel,
                         const struct ps_lvds_clock *clock, const struct group *group)
{
    ps_bind_wire(bindings, survey, ps_pair_role(channel, PS_CLOCK_PAIR), clock->wire,
                 clock->period > 0 ? "by its 4:3 shape" : "by its name");
    for (size_t pair = 0; pair < group->count; pair++)
        ps_bind_wire(bindings, survey, ps_pair_role(channel, (int)pair), group->members[pair],
                     ps_wire_is_idle(group->members[pair]) ? "by its name and its number"
                     : group->numbered                     ? "by its edges and its number"
                     : pair == 2                           ? "by the DE that it carries"
                                 : "by its edges, in the order of the file");
}

static bool is_outside_other_blocks(const char *name)
{
    return !ps_name_is_in_other_block(name);
}

// Keeps the groups whose names pass a test, unless none does.
static size_t prefer_groups(struct group *groups, size_t count, bool (*test)(const char *name))
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (test(groups[i].members[0]->name.text))
            groups[kept++] = groups[i];
    }
    return kept ? kept : count;
}

static bool has_de(const struct group *group, const struct ps_lvds_clock *clock)
{
    for (size_t i = 0; i < group->count; i++) {
        if (ps_carries_de(group->members[i], clock) && ps_is_lvds_pair(group->members[i], clock))
            return true;
    }
    return false;
}

// The lowest three bits of a counter are even square waves, which no word of seven slots gives.
static bool is_counter(const struct group *group)
{
    double duty;
    for (size_t i = 0; i < PS_MIN(group->count, 3); i++) {
        if (ps_wire_period(group->members[i], &duty) == 0 || fabs(duty - 0.5) > PS_DUTY_OFFSET / 2)
            return false;
    }
    return true;
}

static bool carries_video(const struct group *group, const struct ps_lvds_clock *clock)
{
    return has_de(group, clock) && !is_counter(group);
}

// A plain picture repeats one word, so its pairs look like clocks and not like data. DE alone gives
// two edges in each active clock.
static bool is_busy(const struct group *group, const struct ps_lvds_clock *clock)
{
    for (size_t i = 0; i < group->count; i++) {
        const struct ps_wire *wire = group->members[i];
        if ((wire->was_fast_data || wire->edges.count > clock->wire->edges.count / 4) &&
            ps_is_lvds_pair(wire, clock))
            return true;
    }
    return false;
}

// Logic in the same bench can change on the slots too. If some groups pass a test, this keeps only
// those and their other channels, which may go without DE.
static size_t prefer_traffic(struct group *groups, size_t count, const struct ps_lvds_clock *clock,
                             bool (*test)(const struct group *group,
                                          const struct ps_lvds_clock *clock))
{
    bool passes[MOST_GROUPS], wanted[MOST_GROUPS] = {false};
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        passes[i] = count > 1 && test(&groups[i], clock);
    for (size_t i = 0; i < count; i++) {
        for (size_t other = 0; other < count; other++)
            wanted[i] |= passes[other] &&
                         (other == i || ps_compare_channels(groups[i].members[0]->stem.text,
                                                            groups[other].members[0]->stem.text));
    }
    for (size_t i = 0; i < count; i++) {
        if (wanted[i])
            groups[kept++] = groups[i];
    }
    return kept ? kept : count;
}

// Keeps two busy groups that are named as the channels of one link, if there are no other such two.
static size_t prefer_two_channels(struct group *groups, size_t count,
                                  const struct ps_lvds_clock *clock)
{
    size_t links = 0, first = 0, second = 0;
    for (size_t i = 0; count > 2 && i < count; i++) {
        for (size_t other = i + 1; other < count; other++) {
            if (!ps_compare_channels(groups[i].members[0]->stem.text,
                                     groups[other].members[0]->stem.text) ||
                !is_busy(&groups[i], clock) || !is_busy(&groups[other], clock))
                continue;
            links++;
            first = i;
            second = other;
        }
    }
    if (links != 1)
        return count;
    groups[0] = groups[first];
    groups[1] = groups[second];
    return 2;
}

// Keeps the group whose family has the clock in it too, as a connector's or an analyser's has.
static size_t prefer_family_of_clock(struct group *groups, size_t count,
                                     const struct ps_lvds_clock *clock)
{
    for (size_t i = 0; i < count; i++) {
        if (strcmp(groups[i].members[0]->stem.text, clock->wire->stem.text) == 0) {
            groups[0] = groups[i];
            return 1;
        }
    }
    return count;
}

// The clocks and the groups of data pairs that one chunk shows.
struct candidates {
    struct ps_lvds_clock clocks[PS_MOST_CLOCKS];
    struct group groups[MOST_GROUPS];
    size_t clock_count, group_count;
};

// Returns the score, without the point for being bound.
static int score(const struct candidates *found)
{
    int moving = 0;
    bool pixels = false;
    for (size_t i = 0; i < found->group_count; i++) {
        int in_group = 0;
        for (size_t pair = 0; pair < found->groups[i].count; pair++)
            in_group += ps_is_lvds_pair(found->groups[i].members[pair], found->clocks);
        moving += in_group;
        // DE and the syncs are all on one pair, so a second pair that moves carries pixels.
        pixels |= in_group > 1 && carries_video(&found->groups[i], found->clocks);
    }
    return 2 * moving + (pixels ? PS_SCORE_DATA : moving ? PS_SCORE_CONTROL : PS_SCORE_CLOCK);
}

static bool bind_if_clear(const struct ps_survey *survey, const struct candidates *found,
                          struct ps_bindings *bindings)
{
    const struct ps_lvds_clock *clocks = found->clocks;
    const struct group *groups = found->groups;
    const size_t count = found->group_count;
    const int order = count == 2 ? ps_compare_channels(groups[0].members[0]->stem.text,
                                                       groups[1].members[0]->stem.text)
                                 : 0;
    const int clock_order = found->clock_count == 2 ? ps_compare_channels(clocks[0].wire->name.text,
                                                                          clocks[1].wire->name.text)
                                                    : 0;
    // A second clock with no pairs of its own would be half a channel, dropped in silence.
    if (!(count == 1 || order) || groups[0].count > PS_DATA_PAIRS ||
        groups[count - 1].count > PS_DATA_PAIRS ||
        !(found->clock_count == 1 || (clock_order && count == 2)))
        return false;
    for (size_t channel = 0; channel < count; channel++)
        bind_channel(bindings, survey, (int)channel,
                     &clocks[clock_order ? channel ^ (clock_order > 0) : 0],
                     &groups[channel ^ (order > 0)]);
    return true;
}

static void ask_which(const struct candidates *found, struct ps_error *question)
{
    const struct ps_lvds_clock *clocks = found->clocks;
    const struct group *groups = found->groups;
    ps_error_set(question,
                 "it holds LVDS, but the names do not say which %s. Add one of "
                 "these lines to the command:",
                 groups[0].count > PS_DATA_PAIRS ? "pairs belong to which channel"
                                                 : "signals are meant");
    for (const struct group *group = groups; group < groups + found->group_count; group++) {
        const size_t half = group->count / 2;
        for (const struct ps_lvds_clock *clock = clocks;
             clock < clocks + found->clock_count && group->count <= PS_DATA_PAIRS; clock++)
            suggest(question, clock, group->members, NULL, group->count);
        for (size_t swap = 0; swap < 2 && group->count > PS_DATA_PAIRS; swap++)
            suggest(question, clocks, group->members + swap * half, group->members + !swap * half,
                    half);
    }
}

static void ask_for_pairs(const struct ps_lvds_clock *clock, struct ps_link_match *match)
{
    const char *name = clock->wire->name.text;
    if (!ps_name_sounds_like_clock(name) && ps_duty_error(clock->duty) > LONE_DUTY_TOLERANCE)
        return;
    match->score = PS_SCORE_CLOCK;
    ps_error_set(&match->question,
                 "%s looks like an LVDS clock, but its data pairs are not clear. If it is not one, "
                 "add --signal clk=none. Or name "
                 "them, with d3 too for 24 bits:\n  "
                 "--signal 'clk=%s' --signal d0=NAME --signal d1=NAME --signal d2=NAME",
                 name, name);
}

// When the whole capture has shown no clock, pairs that are named as a link's and carry data may
// have a clock pair that is dead. Nothing can be sampled then, so the user is told.
static void find_without_clock(const struct ps_survey *survey, struct candidates *found,
                               struct ps_link_match *match)
{
    bool moving = false;
    found->clock_count = add_idle_clocks(survey, found->clocks, 0);
    if (found->clock_count == 0)
        return;
    found->group_count =
        add_named_groups(survey, found->clocks, found->clock_count, found->groups, 0);
    for (size_t i = 0; i < found->group_count; i++) {
        for (size_t pair = 0; pair < found->groups[i].count; pair++)
            moving |= !ps_wire_is_idle(found->groups[i].members[pair]);
    }
    if (!moving)
        return;
    match->score = PS_SCORE_NAMES;
    ps_error_set(&match->question,
                 "%s never moves, though LVDS pairs carry data: the clock pair is open or stuck, "
                 "or it is another signal. To judge it as it is, add:",
                 found->clocks->wire->name.text);
    suggest(&match->question, found->clocks, found->groups->members, NULL,
            PS_MIN(found->groups->count, PS_DATA_PAIRS));
}

void ps_find_lvds(const struct ps_survey *survey, struct ps_link_match *match)
{
    struct candidates found = {.clock_count = 0};
    struct ps_lvds_clock *clocks = found.clocks;
    struct group *groups = found.groups;
    found.clock_count = ps_find_lvds_clocks(survey, &match->bindings, clocks);
    if (found.clock_count == 0) {
        if (survey->ended)
            find_without_clock(survey, &found, match);
        return;
    }
    // A dump of a whole design has copies of the pairs inside the transmitter, and other buses too.
    found.group_count = find_groups(survey, clocks, found.clock_count, groups);
    found.group_count = prefer_groups(groups, found.group_count, is_outside_other_blocks);
    found.group_count = prefer_groups(groups, found.group_count, ps_name_says_lvds);
    found.group_count = prefer_groups(groups, found.group_count, ps_name_is_promising);
    found.group_count = prefer_family_of_clock(groups, found.group_count, clocks);
    found.group_count = prefer_traffic(groups, found.group_count, clocks, is_busy);
    found.group_count = prefer_traffic(groups, found.group_count, clocks, carries_video);
    found.group_count = prefer_two_channels(groups, found.group_count, clocks);
    if (found.group_count == 0 ||
        (found.group_count == 1 && groups[0].numbered && found.clock_count == 2))
        found.group_count =
            add_named_groups(survey, clocks, found.clock_count, groups, found.group_count);
    if (found.group_count == 0 || (!groups[0].numbered && !order_by_de(&groups[0], clocks))) {
        ask_for_pairs(clocks, match);
        return;
    }
    // Two channels share one clock only if the second has no clock pair of its own.
    if (found.group_count == 2 && found.clock_count == 1 && !match->bindings.roles[PS_ROLE_CLK].how)
        found.clock_count = add_idle_clocks(survey, clocks, 1);
    match->score = score(&found);
    if (bind_if_clear(survey, &found, &match->bindings)) {
        match->score++;
        return;
    }
    ask_which(&found, &match->question);
    // One of several unnamed clocks may be a data pair, as any chunk with a single clock will show.
    if (found.clock_count > 1 && !ps_name_sounds_like_clock(clocks[0].wire->name.text))
        match->score = PS_SCORE_CONTROL;
}
