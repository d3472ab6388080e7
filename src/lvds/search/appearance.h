// Compares two ways of reading the same words by how the picture looks.
//
// Mere smoothness proves little: a ramp that counts in fours is smoother in the wrong mapping. What
// does not happen by chance is a long slope in one reading that is broken in the other.
#pragma once

#include "lvds/search/sample_line.h"
#include "lvds/search/track.h"

// Some of a track's lines, spread evenly.
struct ps_line_samples {
    size_t count;
    struct ps_sample_line lines[64]; // as many as a test card has bands, and a few more
};

struct ps_line_samples ps_take_line_samples(const struct ps_recording *recording,
                                            const struct ps_track_raster *raster);
void ps_line_samples_free(struct ps_line_samples *samples);

struct ps_way_of_reading {
    struct ps_lvds_format format; // with one channel, only `channel` is read
    int channel;
    int late[PS_DATA_PAIRS]; // slots after the line's position
    unsigned swapped;        // two pairs that are exchanged, a bit for each; or none
    bool crossed;
};

// The bits by which a pixel differs from the one before it, on average.
double ps_roughness(const struct ps_line_samples *samples, const struct ps_way_of_reading *way);

enum ps_preference { PS_CANNOT_TELL, PS_FIRST_IS_RIGHT, PS_SECOND_IS_RIGHT };
// By slopes that are gentle in one reading and jump in the other, as when bits are misplaced.
enum ps_preference ps_compare_by_jumps(const struct ps_line_samples *samples,
                                       const struct ps_way_of_reading *first,
                                       const struct ps_way_of_reading *second);
// By slopes that go one way in one reading and zigzag in the other, as when pixels are misplaced.
enum ps_preference ps_compare_by_zigzags(const struct ps_line_samples *samples,
                                         const struct ps_way_of_reading *first,
                                         const struct ps_way_of_reading *second);
