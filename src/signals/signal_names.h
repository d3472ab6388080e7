// What the name of a signal says about it. A name has scopes, joined by dots, and then a leaf.
#pragma once

#include "base/pins.h"

enum ps_name_fit { PS_NAME_UNRELATED, PS_NAME_SYNONYM, PS_NAME_EXACT, PS_NAME_IN_CONNECTOR };

const char *ps_name_leaf(const char *name);
bool ps_names_share_scope(const char *a, const char *b);
// Gives the role that a name suggests, and returns how well it fits. Only slow roles have synonyms.
enum ps_name_fit ps_name_role(const char *name, enum ps_role *role);
// Whether one of the leaf's words is among `words`, which are separated by spaces.
bool ps_name_has_word(const char *name, const char *words);

// Whether the leaf could be part of a panel's link. This is generous, and only ranks candidates.
bool ps_name_is_promising(const char *name);
// Whether the leaf names an LVDS pair; a pair or a lane; or anything that only a panel has.
bool ps_name_says_lvds(const char *name);
bool ps_name_says_main_link(const char *name);
bool ps_name_says_panel(const char *name);
bool ps_name_sounds_like_clock(const char *name);
// Whether its scopes put it in a block that is no part of a panel, such as a USB port or a fan.
bool ps_name_is_in_other_block(const char *name);

// Gives the name that the P leg would have if this were an N leg. There may be several, so count
// `attempt` up from 0 until it returns false.
bool ps_name_of_p_leg(const char *name, int attempt, char *twin, size_t size);
// Gives the name without its last number, and returns that number, or -1 if there is none.
int ps_name_stem(const char *name, char *stem, size_t size);
// Returns a negative number if `a` names the first channel and `b` the second, a positive one the
// other way round, and 0 if they are not the names of two channels. Such names say odd and even, or
// differ only in one digit, or only in a and b.
int ps_compare_channels(const char *a, const char *b);
