// Links findings into causes and their consequences. It goes by the findings and the rule table
// alone, and so works alike on a simulation and on anyone's capture.
//
// One finding leads another only if it came first, and the evidence connects them: the table says
// that it can explain that symptom, on the same wire, while its effects lasted. A cause that a
// monitor has proved is never erased.
#pragma once

#include "rules/journal.h"

// Call it once, when every finding that may be linked is in. It leaves them sorted.
void ps_link_findings(struct ps_journal *journal);
// Gravest first, and then by time; but each leading finding is followed by its consequences.
void ps_sort_findings(struct ps_journal *journal);
