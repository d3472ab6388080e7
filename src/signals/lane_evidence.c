#include "signals/lane_evidence.h"

#include "signals/signal_names.h"

#include <math.h>

enum {
    LONGEST_RUN = 5, // of equal bits in 8b/10b
    // The running sum of an 8b/10b stream, with a one as +1 and a zero as -1, stays within 3 of its
    // middle (Widmer and Franaszek's digital sum variation of 6).
    WIDEST_DRIFT = 6,
    // A window of a serial lane spans about 330 symbols. Scrambled data has a run of five about
    // once in 30 symbols, so a window without one is rare.
    WINDOW_EDGES = 2000,
    // One run in 500 may be too long, which allows for a few bit errors. Random bits have 16 in
    // 500.
    MOST_LONG_RUNS = WINDOW_EDGES / 500,
    // The running sum of 200 random 10-bit words wanders by some 70, so it never passes for 8b/10b.
    WINDOW_WORDS = 200,
    // Of the 64 values of six bits in a row, scrambled data shows over 40 in a window. A training
    // pattern has at most a dozen different words. The limit lies between the two.
    FEWEST_VALUES = 25,
    // TPS2 repeats one symbol six times, which is the longest that a word of a pattern stands.
    LONGEST_REPEAT = 8,
    // Two periods of TPS3 hold twelve commas.
    FEWEST_COMMAS = 12,
    COMMA = 0x1F, // 0011111, or its inverse, with the first bit highest
    COMMA_MASK = 0x7F,
};
// Down-spread slows a link by up to 0.5 %, and time stamps in whole picoseconds add up to 0.4 %.
#define RATE_TOLERANCE 0.01
// A bit lasts 617 ps at the lowest link rate, and an LVDS slot 866 ps at a clock of 165 MHz. This
// lies between them.
#define LONGEST_BIT_PS 750
// D10.2, which is all of TPS1, is ones and zeros in turn.
#define ALTERNATING 0x5555555555U

static bool is_link_rate(double bit_ps)
{
    // The rates of DisplayPort, and the intermediate ones of eDP 1.4, in Mb/s.
    static const int rates[] = {1620, 2160, 2430, 2700, 3240, 4320, 5400, 8100};
    for (size_t i = 0; i < PS_COUNT(rates); i++) {
        if (fabs(bit_ps * rates[i] / 1e6 - 1) < RATE_TOLERANCE)
            return true;
    }
    return false;
}

// Returns the time of one bit or one word: the mean of the intervals that are under 1.5 times the
// shortest, and so nearer to one step than to two.
static double step_of(const struct ps_edge *edges, size_t count)
{
    ps_time shortest = PS_NEVER, total = 0;
    size_t singles = 0;
    for (size_t i = 1; i < count; i++)
        shortest = PS_MIN(shortest, edges[i].time - edges[i - 1].time);
    for (size_t i = 1; i < count; i++) {
        const ps_time length = edges[i].time - edges[i - 1].time;
        singles += length <= shortest + shortest / 2;
        total += length <= shortest + shortest / 2 ? length : 0;
    }
    return fmax((double)total / (double)singles, 1);
}

// Returns the steps from an edge to the next, but no more than `most`.
static size_t steps_after(const struct ps_edge *edge, double step, double most)
{
    return (size_t)fmin(round((double)(edge[1].time - edge->time) / step), most);
}

static bool has_serial_code(const struct ps_edge *edges, double step)
{
    size_t runs[LONGEST_RUN + 2] = {0};
    for (size_t i = 0; i + 1 < WINDOW_EDGES; i++)
        runs[steps_after(edges + i, step, LONGEST_RUN + 1)]++;
    // Only commas and a few data codes make a run of five. TPS3 has the most, with one for every
    // eleven single bits.
    return runs[2] && runs[LONGEST_RUN] && runs[LONGEST_RUN] < runs[1] / 4 &&
           runs[LONGEST_RUN + 1] < MOST_LONG_RUNS;
}

static int serial_score(const struct ps_wire *wire)
{
    for (size_t window = 0; window < ps_wire_windows(wire, WINDOW_EDGES); window++) {
        const struct ps_edge *edges = ps_wire_window(wire, WINDOW_EDGES, window);
        const double step = step_of(edges, WINDOW_EDGES);
        if (has_serial_code(edges, step))
            return step < LONGEST_BIT_PS ? PS_SCORE_DATA : PS_SCORE_WEAK_LANE;
    }
    // TPS1 is a square wave at half the bit rate. So is a serializer's clock, which its name tells.
    double duty;
    const double period = ps_wire_period(wire, &duty);
    return period > 0 && is_link_rate(period / 2) && !ps_name_sounds_like_clock(wire->name.text)
               ? PS_SCORE_CLOCK
               : 0;
}

static bool stays_balanced(const struct ps_edge *words, int width)
{
    int sum = 0, least = 0, most = 0;
    for (size_t i = 0; i < WINDOW_WORDS; i++) {
        sum += 2 * __builtin_popcountll(words[i].bits & ps_low_bits(width)) - width;
        least = PS_MIN(least, sum);
        most = PS_MAX(most, sum);
    }
    return most - least <= WIDEST_DRIFT;
}

static bool looks_scrambled(const struct ps_edge *words)
{
    uint64_t seen = 0;
    for (size_t i = 0; i < WINDOW_WORDS; i++)
        seen |= (uint64_t)1 << (words[i].bits & 63);
    return __builtin_popcountll(seen) >= FEWEST_VALUES;
}

struct commas {
    size_t count;
    size_t as_in_tps2, as_in_tps3; // those whose distance from the one before suits the pattern
};

// Reads the lowest `width` bits of each word as one stream, bit 0 first.
static struct commas count_commas(const struct ps_edge *words, int width)
{
    const double step = step_of(words, WINDOW_WORDS);
    struct commas commas = {0};
    unsigned last_bits = (unsigned)ALTERNATING;
    size_t since = 0;
    for (const struct ps_edge *word = words; word + 1 < words + WINDOW_WORDS; word++) {
        const size_t bits = steps_after(word, step, LONGEST_REPEAT) * (size_t)width;
        for (size_t bit = 0; bit < bits; bit++, since++) {
            last_bits = (last_bits << 1 | (word->bits >> bit % (size_t)width & 1)) & COMMA_MASK;
            if (last_bits != COMMA && last_bits != (COMMA ^ COMMA_MASK))
                continue;
            // TPS2 has K28.5 as symbols 0 and 2 of 10. TPS3 has it as 0 to 3, 12 and 13 of 32.
            commas.count++;
            commas.as_in_tps2 += since == 20 || since == 80;
            commas.as_in_tps3 += since == 10 || since == 90 || since == 190;
            since = 0;
        }
    }
    return commas;
}

// A training pattern stays balanced however it is cut into lanes, but only the right width spaces
// its commas right. A wrong width gets at most three in four of them right.
static bool is_training(const struct ps_edge *words, int width)
{
    const struct commas commas = count_commas(words, width);
    return commas.count >= FEWEST_COMMAS &&
           PS_MAX(commas.as_in_tps2, commas.as_in_tps3) > commas.count * 7 / 8;
}

// Returns how many of a wire's edges in this chunk come before a time.
static size_t edges_before(const struct ps_wire *wire, ps_time time)
{
    size_t low = 0, high = wire->edges.count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (wire->edges.items[middle].time < time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

// The word clock makes two edges for each word of the window. Of several, the nearest to that
// number is taken, and then one that is named as a clock. The window's ends cost up to two edges.
static const struct ps_wire *find_word_clock(const struct ps_survey *survey,
                                             const struct ps_edge *words)
{
    const double step = step_of(words, WINDOW_WORDS);
    const struct ps_wire *best = NULL;
    double expected = 0, duty;
    for (size_t i = 0; i + 1 < WINDOW_WORDS; i++)
        expected += 2 * (double)steps_after(words + i, step, 1e9);
    // Time stamps that are rounded to a nanosecond can spoil the count of a word that stands long.
    double least_error = 0.05 * expected;
    for (const struct ps_wire *wire = survey->wires.items;
         wire < survey->wires.items + survey->wires.count; wire++) {
        const size_t edges =
            edges_before(wire, words[WINDOW_WORDS - 1].time) - edges_before(wire, words->time);
        const double error = fmax(fabs((double)edges - expected), 2) -
                             (ps_name_sounds_like_clock(wire->name.text) ? 0.5 : 0);
        if (error < least_error && ps_wire_period(wire, &duty) > 0) {
            least_error = error;
            best = wire;
        }
    }
    return best;
}

static struct ps_lane_evidence test_words(const struct ps_survey *survey,
                                          const struct ps_wire *wire, const struct ps_edge *words)
{
    const bool scrambled = looks_scrambled(words);
    for (int width = 10; width <= wire->slice.width; width *= 2) {
        if (scrambled ? stays_balanced(words, width) : is_training(words, width))
            return (struct ps_lane_evidence){scrambled ? PS_SCORE_DATA : PS_SCORE_CONTROL, width,
                                             find_word_clock(survey, words)};
    }
    // A plain picture that is not scrambled has too few different words to show the lanes' width.
    const int width = wire->slice.width;
    const struct ps_wire *clock = stays_balanced(words, width) && count_commas(words, width).count
                                      ? find_word_clock(survey, words)
                                      : NULL;
    return (struct ps_lane_evidence){clock ? PS_SCORE_CLOCK : 0, width, clock};
}

// The words of TPS1 never change, so the sign of it is ones and zeros in turn, reached with hardly
// a change. A counter passes through the same value, but after hundreds of others.
static bool holds_tps1(const struct ps_wire *wire)
{
    const uint64_t all = ps_low_bits(wire->slice.width);
    const size_t earlier = wire->changes - wire->edges.count;
    for (size_t i = 0; i <= wire->edges.count && earlier + i <= PS_IDLE_CHANGES; i++) {
        const uint64_t bits = i ? wire->edges.items[i - 1].bits : wire->bits_at_start;
        if (bits == (ALTERNATING & all) || bits == (~ALTERNATING & all))
            return true;
    }
    return false;
}

// With no changes to count, the word clock is one that makes a link rate of these words.
static struct ps_lane_evidence test_tps1_words(const struct ps_survey *survey,
                                               const struct ps_wire *lane)
{
    // Only four lanes side by side make a vector of 80 bits.
    const int width =
        survey->trace->signals.items[lane->slice.signal].width == 80 ? 20 : lane->slice.width;
    const struct ps_wire *clock = NULL;
    for (const struct ps_wire *wire = survey->wires.items;
         wire < survey->wires.items + survey->wires.count; wire++) {
        double duty;
        if (is_link_rate(ps_wire_period(wire, &duty) / width) &&
            !(clock && ps_name_sounds_like_clock(clock->name.text)))
            clock = wire;
    }
    return (struct ps_lane_evidence){
        clock || ps_name_says_main_link(lane->name.text) ? PS_SCORE_CLOCK : 0, width, clock};
}

struct ps_lane_evidence ps_test_lane(const struct ps_survey *survey, const struct ps_wire *wire)
{
    if (wire->slice.width == 1)
        return (struct ps_lane_evidence){serial_score(wire), 1, NULL};
    struct ps_lane_evidence best = {0};
    for (size_t window = 0; window < ps_wire_windows(wire, WINDOW_WORDS) &&
                            !(best.score == PS_SCORE_DATA && best.clock);
         window++) {
        const struct ps_lane_evidence evidence =
            test_words(survey, wire, ps_wire_window(wire, WINDOW_WORDS, window));
        if (evidence.score > best.score || (evidence.score == best.score && !best.clock))
            best = evidence;
    }
    return best.score == 0 && holds_tps1(wire) ? test_tps1_words(survey, wire) : best;
}
