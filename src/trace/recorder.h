// Writes trace.vcd and trace.gtkw from changes that arrive somewhat out of order.
//
// An AUX message can be named only when it has ended, but its name belongs at its start. So changes
// wait here, sorted, until the caller says that nothing earlier can come.
#pragma once

#include "trace/gtkw.h"

struct ps_recorder;

struct ps_recorder *ps_recorder_create(const char *folder, struct ps_error *error);
// Declare everything before the first flush; GTKWave shows the rows in this order. A variable
// starts as x, or 0 V, or blank. Gives the variable's number.
size_t ps_recorder_declare(struct ps_recorder *recorder, const char *group,
                           struct ps_vcd_variable variable);

void ps_recorder_value(struct ps_recorder *recorder, size_t variable, ps_time time,
                       struct ps_value value);
// Copies the text.
void ps_recorder_text(struct ps_recorder *recorder, size_t variable, ps_time time,
                      const char *text);
// Markers past GTKWave's 26 are dropped, unless urgent; then they replace the last that is not.
void ps_recorder_mark(struct ps_recorder *recorder, ps_time time, const char *name, bool urgent);
// Writes out the changes before `time`. A change that comes later with an earlier time is moved up.
void ps_recorder_flush(struct ps_recorder *recorder, ps_time time);

// A fingerprint of every change written in the scope "connector"; see ps_change_fingerprint.
uint64_t ps_recorder_fingerprint(const struct ps_recorder *recorder);

// Ends the trace at `end`, and puts both files in place. GTKWave opens on the given view.
bool ps_recorder_commit(struct ps_recorder *recorder, ps_time end, ps_time view_from,
                        ps_time view_to, struct ps_error *error);
// Without a commit, nothing is left on disk.
void ps_recorder_destroy(struct ps_recorder *recorder);
