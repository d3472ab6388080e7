// What `show` prints of a panel.
#pragma once

#include "panel/panel.h"

#include <stdio.h>

void ps_panel_sheet_text(const struct ps_panel *panel, FILE *file);
void ps_panel_sheet_json(const struct ps_panel *panel, FILE *file);
