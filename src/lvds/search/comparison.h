// Holds sampled lines against the reference, pair by pair, as they would be with a routing undone.
#pragma once

#include "lvds/search/line_grid.h"
#include "lvds/search/routing.h"
#include "lvds/search/sample_line.h"

struct ps_compared_line {
    struct ps_sample_line sample;
    struct ps_grid_line place;
    ps_pixel *row; // of the reference
    // What each channel should carry, from one clock before the line to one after.
    ps_lvds_word *expected[PS_MAX_CHANNELS];
};

struct ps_comparison {
    PS_LIST(struct ps_compared_line) lines;
    struct ps_line_grid grid;
    int channels;
    unsigned wires, known_bad; // those that are compared; and those that always pass
    ps_pixel depth;

    // The hypothesis, apart from its routing
    struct ps_lvds_codec codec;
    ps_lvds_word colour_slots;
    int offsets[PS_MAX_CHANNELS]; // clocks from a line's position to where each channel has it
};

// Takes at most `most_lines` of the grid's. With `favours_changes` they include those where the
// pairs start or stop being right.
void ps_comparison_open(struct ps_comparison *comparison, const struct ps_recording *recording,
                        const struct ps_reference *reference, struct ps_lvds_format format,
                        size_t most_lines, bool favours_changes);
void ps_comparison_expect(struct ps_comparison *comparison, struct ps_lvds_format sent);
void ps_comparison_close(struct ps_comparison *comparison);

// Whether a line has exactly what it should on one wire. An unknown slot is never right.
bool ps_is_wire_right(const struct ps_comparison *comparison, const struct ps_compared_line *line,
                      int wire, const struct ps_route *route);
// The set of wires that are not.
unsigned ps_wrong_wires(const struct ps_comparison *comparison, const struct ps_compared_line *line,
                        const struct ps_routing *routing);
// The known slots of one word that are wrong. `clock` runs from -1 to the line's length.
unsigned ps_wrong_slots(const struct ps_comparison *comparison, const struct ps_compared_line *line,
                        int wire, const struct ps_route *route, int clock);
size_t ps_count_wrong_bits(const struct ps_comparison *comparison,
                           const struct ps_compared_line *line, int wire,
                           const struct ps_route *route);

// Whether this many wrong bits on one wire of a line could be noise. Noise that spoils one bit in
// fifty stays under it; a wrong pair has half of its bits wrong, and a stuck slot one in fourteen.
static inline bool ps_is_sparse(const struct ps_compared_line *line, size_t wrong_bits)
{
    return 15 * wrong_bits <= (size_t)line->sample.clocks * PS_SLOTS;
}
