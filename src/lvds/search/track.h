// A track is one slot of one pair, followed from clock to clock as if it were DE. When a fault has
// moved DE, the track that shows lines and frames tells where it went.
#pragma once

#include "lvds/search/recording.h"

struct ps_track_place {
    int channel, pair, slot;
    bool inverted;
};

// No line has fewer clocks than this, blanking included. Noise has a pulse every four.
enum { PS_SHORTEST_LINE = 16 };
enum { PS_TRACKS_IN_A_CHANNEL = 2 * PS_DATA_PAIRS * PS_SLOTS };

static inline struct ps_track_place ps_track_numbered(int channel, int number)
{
    return (struct ps_track_place){channel, number / 2 / PS_SLOTS, number / 2 % PS_SLOTS,
                                   number % 2};
}

// Where DE belongs.
static inline struct ps_track_place ps_home_track(int channel, bool mirror)
{
    return (struct ps_track_place){channel, PS_DE_PAIR, ps_de_slot(mirror), false};
}

// The channel does not matter.
static inline bool ps_is_home_track(struct ps_track_place place, bool mirror)
{
    return place.pair == PS_DE_PAIR && place.slot == ps_de_slot(mirror) && !place.inverted;
}

// A stretch in which the track is high, of which both ends were recorded.
struct ps_pulse {
    int64_t position, clocks;
    int64_t low_before, low_after; // as far as they were recorded
    bool is_first, is_last;        // of an unbroken part of the recording
};

// Free its `pulses.items`.
struct ps_track_raster {
    struct ps_track_place place;
    PS_LIST(struct ps_pulse) pulses;
    int64_t width, pitch;  // the usual ones
    size_t unknown_clocks; // in which the slot is x or z
    size_t lines;          // pulses of that width
    size_t gaps;           // with lines on both sides
    bool is_regular; // it has three lines or more and nothing else, evenly spaced but for gaps
    // The most lines in a row that are evenly spaced and have a vertical blanking at one end; 0 if
    // there is no such blanking.
    size_t height;
};

// `width` is that of the lines to look for, or 0 for the most usual. A track that changes as often
// as noise is given up, unless `is_patient`.
struct ps_track_raster ps_follow_track(const struct ps_recording *recording,
                                       struct ps_track_place place, int64_t width, bool is_patient);

static inline int64_t ps_raster_area(const struct ps_track_raster *raster)
{
    return raster->width * (int64_t)raster->height;
}

// Lines in a row, with no gap between them.
struct ps_line_group {
    size_t first, count; // among the pulses
    bool gap_before, gap_after;
};

bool ps_is_evenly_spaced(const struct ps_track_raster *raster, const struct ps_line_group *group);
// Moves on to the next group, and says whether there is one. Start with one that is all 0.
bool ps_next_line_group(const struct ps_track_raster *raster, struct ps_line_group *group);
