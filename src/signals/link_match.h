// What one chunk of a survey shows of a main link. The match with the highest score is the one
// that is used, so it does not matter where in a capture the link shows itself best.
#pragma once

#include "signals/survey.h"

// A score is one of these, plus 2 for each wire that carries data, plus 1 if the link is bound.
enum {
    PS_SCORE_NAMES = 100,     // the names suggest a link, and nothing more does
    PS_SCORE_WEAK_LANE = 150, // 8b/10b as slow as an LVDS pair, or words with no clock
    PS_SCORE_CLOCK = 200,     // an LVDS clock or TPS1, which a plain clock could imitate
    PS_SCORE_CONTROL = 300,   // LVDS pairs without both DE and pixels; TPS2 or TPS3
    PS_SCORE_DATA = 400,      // pixels or scrambled symbols
};

// Start with the bindings that the user gave, and all else zero.
struct ps_link_match {
    int score;                   // 0 if nothing was seen
    struct ps_bindings bindings; // with the link's roles added, if they are clear
    struct ps_error question;    // if they are not, what the user must settle
};

void ps_find_lvds(const struct ps_survey *survey, struct ps_link_match *match);
void ps_find_edp(const struct ps_survey *survey, struct ps_link_match *match);
