// Makes a panel of a bare EDID. Each guess goes into the panel's assumptions.
#pragma once

#include "panel/panel.h"

// Takes the blocks that the EDID declares and has. Fails if it is short or its base block is
// corrupt.
bool ps_panel_adopt_edid(struct ps_panel *panel, const struct ps_bytes *edid,
                         struct ps_error *error);
// Fills in the link's keys that are still unset, from panel->info.
void ps_panel_infer_link(struct ps_panel *panel);
