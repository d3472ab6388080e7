// The search for the faults of wiring or layout that explain a wrong LVDS picture. It raises
// nothing.
#pragma once

#include "lvds/search/routing.h"
#include "lvds/search/sample_line.h"
#include "lvds/search/track.h"
#include "video/collector.h"

struct ps_search {
    const struct ps_recording *recording;
    struct ps_lvds_format format; // how the words were read
    enum ps_format_choice {
        PS_FORMAT_IS_REQUIRED, // by the panel or the user, so another is a fault
        PS_FORMAT_IS_OPEN,     // any is right, and this one is the likeliest
        PS_MAPPING_IS_OPEN,    // likewise, but for its mirroring
        PS_FORMAT_IS_SETTLED,  // it was inferred, and no other is to be tried
    } choice;
    int driven_pairs;
    unsigned known_bad;   // wires that other rules have found fault with
    int width, height;    // the panel's, or 0
    bool second_lacks_de; // in most lines
    bool is_unsteady;     // lines or frames change their length
};

enum ps_search_evidence {
    PS_BY_REFERENCE,
    PS_BY_REFERENCE_IF_LIT, // the lines came black, as a source might send them
    PS_BY_OWN_FRAME,
    PS_BY_SCATTER,
    PS_BY_DE_TRACK,
    PS_BY_DEAD_PAIR,
    PS_BY_BLANKING,
    PS_BY_SLOPES,
    PS_BY_UNDRIVEN_PAIR,
};

struct ps_found_fault {
    struct ps_pair_fault fault;
    enum ps_search_evidence evidence;
    size_t count;              // of the lines that undoing it mends, or of the wrong bits
    struct ps_window seen;     // from the first line that shows it to the last
    struct ps_window possible; // between the lines that show it to be absent
};

struct ps_search_result {
    struct ps_lvds_format sent;
    size_t count;
    struct ps_found_fault faults[PS_MOST_FAULTS_AT_ONCE + 3]; // with mapping, mirror and bit errors
    bool is_mapping_confirmed;                                // by the look of the picture
    // Where DE is, if the faults moved it for the whole capture.
    bool is_de_moved;
    struct ps_track_place de;
};

static inline bool ps_is_permanent(const struct ps_found_fault *found)
{
    return found->possible.from == -PS_NEVER && found->possible.to == PS_NEVER;
}

// Names a fault only if undoing it, with the others found, gives lines of the reference exactly.
struct ps_search_result ps_search_with_reference(const struct ps_search *search,
                                                 const struct ps_reference *reference);
// For a fault that garbled DE for a while: one of the capture's own frames serves as the reference.
struct ps_search_result ps_search_with_own_frame(const struct ps_search *search,
                                                 const struct ps_frame *frame);
// These guess from where DE is, and from the look of the picture.
struct ps_search_result ps_search_for_de(const struct ps_search *search);
struct ps_search_result ps_search_by_colours(const struct ps_search *search);
