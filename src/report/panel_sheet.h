// What `show` prints of a panel.
#pragma once

#include "panel/panel.h"

#include <stdio.h>

struct ps_link_text {
    char text[96];
};
// "LVDS, 2 channels, jeida-18"
struct ps_link_text ps_panel_link_text(const struct ps_panel *panel);

void ps_panel_sheet_text(const struct ps_panel *panel, FILE *file);
void ps_panel_sheet_json(const struct ps_panel *panel, FILE *file);
