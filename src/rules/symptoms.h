// The kinds of trouble that one fault can cause further on. The rule table says which kind each
// rule's findings are, and which kinds they can explain. Each is a member of a set.
#pragma once

enum ps_symptom {
    PS_SYMPTOM_NO_PICTURE = 1 << 0,
    PS_SYMPTOM_BAD_PIXELS = 1 << 1,
    PS_SYMPTOM_UNSTEADY = 1 << 2,   // lines or frames change their length
    PS_SYMPTOM_WRONG_SIZE = 1 << 3, // of the active picture
    PS_SYMPTOM_WRONG_TOTALS = 1 << 4,
    PS_SYMPTOM_FRAME_RATE = 1 << 5,
    PS_SYMPTOM_CLOCK_RATE = 1 << 6,
    PS_SYMPTOM_NO_VIDEO = 1 << 7, // the link runs, and carries no lines
    PS_SYMPTOM_DEAD_WIRE = 1 << 8,
    PS_SYMPTOM_BAD_DE = 1 << 9,
    PS_SYMPTOM_BAD_WORDS = 1 << 10,  // LVDS slots are not where the panel reads them
    PS_SYMPTOM_BAD_STREAM = 1 << 11, // eDP's MSA, VB-ID, SR or lines make no sense
    PS_SYMPTOM_OVERFULL = 1 << 12,   // eDP's transfer units
    PS_SYMPTOM_SYMBOL_ERRORS = 1 << 13,
    PS_SYMPTOM_LINK_DOWN = 1 << 14,  // training fails, or its lock is lost
    PS_SYMPTOM_LINK_SETUP = 1 << 15, // the DPCD and the lanes disagree
    PS_SYMPTOM_AUX_MALFORMED = 1 << 16,
    PS_SYMPTOM_AUX_SILENCE = 1 << 17,
    PS_SYMPTOM_AUX_RETRY = 1 << 18,
    PS_SYMPTOM_BAD_EDID = 1 << 19,
    PS_SYMPTOM_NO_HPD = 1 << 20,
    PS_SYMPTOM_VIDEO_INTERVAL =
        1 << 21, // a power interval is off because the video broke or is late
    PS_SYMPTOM_NO_PWM = 1 << 22,
    PS_SYMPTOM_AUX_DRIVEN = 1 << 23, // without VDD, as is the next
    PS_SYMPTOM_LINK_DRIVEN = 1 << 24,
    PS_SYMPTOM_OTHER_PANEL = 1 << 25,      // a setting that would be right for another panel
    PS_SYMPTOM_BACKLIGHT_DRIVEN = 1 << 28, // without VDD
    PS_SYMPTOM_SUPPLY_LEVEL = 1 << 29, // VDD's ripple or absolute rating, when it is out of range
    PS_SYMPTOM_UNREAD_PIN = 1 << 30,   // a pin seems idle because its high level is too low

    PS_SYMPTOMS_PICTURE = PS_SYMPTOM_NO_PICTURE | PS_SYMPTOM_BAD_PIXELS,
    // What follows when lines and frames cannot be found where they belong
    PS_SYMPTOMS_RASTER = PS_SYMPTOMS_PICTURE | PS_SYMPTOM_UNSTEADY | PS_SYMPTOM_WRONG_SIZE |
                         PS_SYMPTOM_WRONG_TOTALS | PS_SYMPTOM_FRAME_RATE,
    // What follows when an eDP stream is misread
    PS_SYMPTOMS_STREAM = PS_SYMPTOMS_RASTER | PS_SYMPTOM_CLOCK_RATE | PS_SYMPTOM_BAD_STREAM |
                         PS_SYMPTOM_OVERFULL | PS_SYMPTOM_NO_VIDEO | PS_SYMPTOM_VIDEO_INTERVAL,
    // What follows when an eDP link does not come up, or goes down
    PS_SYMPTOMS_NO_LINK = PS_SYMPTOMS_PICTURE | PS_SYMPTOM_NO_VIDEO | PS_SYMPTOM_LINK_DOWN |
                          PS_SYMPTOM_VIDEO_INTERVAL,
    // What follows when a step of its start is lost. That spoils no pixel by itself.
    PS_SYMPTOMS_NO_START = PS_SYMPTOMS_NO_LINK & ~PS_SYMPTOM_BAD_PIXELS,
};
