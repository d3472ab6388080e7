// What an input can show. A rule names what it needs, and without that it is not checked.
#pragma once

// Each is a member of a set.
enum ps_evidence {
    PS_EVIDENCE_SIMULATION = 1 << 0,
    PS_EVIDENCE_CAPTURE = 1 << 1,
    PS_EVIDENCE_RTL = 1 << 2,
    PS_EVIDENCE_AUX = 1 << 3,
    PS_EVIDENCE_HPD = 1 << 4,
    PS_EVIDENCE_DDC = 1 << 5,
    PS_EVIDENCE_VDD = 1 << 6,
    PS_EVIDENCE_TRAINING = 1 << 7,
    PS_EVIDENCE_LANES = 1 << 8,
    PS_EVIDENCE_PAIRS = 1 << 9,
    PS_EVIDENCE_STREAM = 1 << 10, // eDP's idle pattern or video
    PS_EVIDENCE_MSA = 1 << 11,
    PS_EVIDENCE_FRAME = 1 << 12,
    PS_EVIDENCE_PANEL = 1 << 13,
    PS_EVIDENCE_REFERENCE = 1 << 14,
};

// Why a rule is not checked when this set is missing, or NULL if the set is empty.
const char *ps_evidence_lack(unsigned missing);
