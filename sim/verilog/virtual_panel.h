// A panel as one Verilog file: our receiver, the behavioural models in this folder, and its data.
#pragma once

#include "panel/panel.h"

#include <stdio.h>

// Errors are left on the FILE.
void ps_export_verilog(const struct ps_panel *panel, FILE *file);
