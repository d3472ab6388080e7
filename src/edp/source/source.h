// An eDP source's hardware: its transmitter, its AUX port and its HPD input.
//
// Code that drives it reads like firmware. A call that takes time makes the world around the source
// go on, through `advance`, and returns when it is done.
#pragma once

#include "edp/codec/aux_request.h"
#include "edp/codec/hpd.h"
#include "edp/source/transmitter.h"

enum ps_hpd_event { PS_HPD_NONE, PS_HPD_INTERRUPT, PS_HPD_PLUG };

// Zero-initialise one, and set the first three fields.
struct ps_edp_source {
    // Runs the world some way towards `until`, and gives the time reached. On the way it takes
    // `aux_out` and the transmitter's words, and calls ps_edp_source_sense.
    ps_time (*advance)(void *world, ps_time until);
    void *world;
    struct ps_aux_style aux_style;
    // If set, it is told of each request once its edges are queued.
    void (*on_request)(void *world, const struct ps_aux_request *request,
                       const struct ps_aux_message *message);

    ps_time now;
    struct ps_transmitter transmitter;
    struct ps_pin_queue aux_out;

    bool hpd;
    ps_time hpd_since;
    enum ps_hpd_event hpd_event; // the weightiest not yet handled; whoever handles it clears it

    struct ps_aux_decoder decoder;
    struct ps_aux_message heard;
    bool has_heard;
};

static inline bool ps_source_makes(const struct ps_edp_source *source, int mistake)
{
    return source->transmitter.framer.mistakes & mistake;
}

// What the sink drives on AUX and HPD.
void ps_edp_source_sense(struct ps_edp_source *source, const struct ps_pin_change *change);

void ps_edp_source_wait(struct ps_edp_source *source, ps_time until);
// Returns early, and true, when there is an HPD event to handle.
bool ps_edp_source_wait_hpd(struct ps_edp_source *source, ps_time until);
// One request, with no retry. False if no well-formed reply began within 400 us.
bool ps_edp_source_exchange(struct ps_edp_source *source, const struct ps_aux_request *request,
                            struct ps_aux_message *reply);
void ps_edp_source_free(struct ps_edp_source *source);
