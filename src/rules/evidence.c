#include "rules/evidence.h"

#include "base/memory.h"

// Where several are missing, the first of them here is the reason given.
static const struct {
    enum ps_evidence evidence;
    const char *lack;
} lacks[] = {
    {PS_EVIDENCE_SIMULATION, "only a simulation shows it"},
    {PS_EVIDENCE_CAPTURE, "it concerns captures only"},
    {PS_EVIDENCE_RTL, "the receiver RTL was not run; --rtl runs it"},
    {PS_EVIDENCE_AUX, "there is no AUX traffic"},
    {PS_EVIDENCE_HPD, "there is no HPD signal"},
    {PS_EVIDENCE_DDC, "there is no DDC traffic"},
    {PS_EVIDENCE_VDD, "VDD was not recorded"},
    {PS_EVIDENCE_TRAINING, "there is no training handshake"},
    {PS_EVIDENCE_LANES, "there is no main-link traffic"},
    {PS_EVIDENCE_PAIRS, "there is no LVDS traffic"},
    {PS_EVIDENCE_STREAM, "the lanes carry neither the idle pattern nor video"},
    {PS_EVIDENCE_MSA, "no MSA was seen"},
    {PS_EVIDENCE_FRAME, "no whole frame was seen"},
    {PS_EVIDENCE_PANEL, "no panel was named"},
    {PS_EVIDENCE_REFERENCE, "no picture was given with --expect"},
};

const char *ps_evidence_lack(unsigned missing)
{
    for (size_t i = 0; i < PS_COUNT(lacks); i++) {
        if (missing & lacks[i].evidence)
            return lacks[i].lack;
    }
    return NULL;
}
