// What a signal's name says of it.
#pragma once

#include "base/pins.h"

enum ps_name_fit { PS_NAME_UNRELATED, PS_NAME_SYNONYM, PS_NAME_EXACT, PS_NAME_IN_CONNECTOR };

const char *ps_name_leaf(const char *name);
// The role that a name suggests. Only the slow roles have synonyms.
enum ps_name_fit ps_name_role(const char *name, enum ps_role *role);
// Whether one of the leaf's words is among `words`, which are separated by spaces.
bool ps_name_has_word(const char *name, const char *words);
// Whether it sounds like part of a panel's link.
bool ps_name_is_promising(const char *name);
bool ps_name_sounds_like_clock(const char *name);
// The name that the P leg would have if this were an N leg. There may be several: count `attempt`
// up from 0 until it is false.
bool ps_name_of_p_leg(const char *name, int attempt, char *twin, size_t size);
// The name without its last number, which it gives; -1 if there is none.
int ps_name_stem(const char *name, char *stem, size_t size);
