// Tests whether one wire of a survey carries an eDP lane, by the marks of 8b/10b: no run of over
// five bits, commas, and a balance of ones and zeros that never drifts.
#pragma once

#include "signals/link_match.h"

struct ps_lane_evidence {
    int score;                   // a PS_SCORE_, or 0 if the wire is no lane in this chunk
    int width;                   // of one lane: 1, 10, 20 or 40 bits. A vector may hold several.
    const struct ps_wire *clock; // of a lane's words; NULL if none was found
};

struct ps_lane_evidence ps_test_lane(const struct ps_survey *survey, const struct ps_wire *wire);
