// Mistakes that the built-in sources can be told to make. docs/faults.md describes each.
#pragma once

#define PS_MISTAKE_NAMES                                                                           \
    "ignores-defer|no-retry|ignores-adjust|no-fallback|ignores-irq|"                               \
    "hasty-training|skips-recovery|illegal-drive|stays-in-training|never-wakes|"                   \
    "no-i2c-stop|early-edid|wrong-seed|wrong-framing|wrong-mvid|"                                  \
    "wrong-msa|no-msa|bad-vbid|rare-sr|overfull|"                                                  \
    "no-lane-skew|unhalved-porches"

// Members of a set.
enum {
    PS_IGNORES_DEFER = 1 << 0,
    PS_NO_RETRY = 1 << 1,
    PS_IGNORES_ADJUST = 1 << 2,
    PS_NO_FALLBACK = 1 << 3,
    PS_IGNORES_IRQ = 1 << 4,
    PS_HASTY_TRAINING = 1 << 5,
    PS_SKIPS_RECOVERY = 1 << 6,
    PS_ILLEGAL_DRIVE = 1 << 7,
    PS_STAYS_IN_TRAINING = 1 << 8,
    PS_NEVER_WAKES = 1 << 9,
    PS_NO_I2C_STOP = 1 << 10,
    PS_EARLY_EDID = 1 << 11,
    PS_WRONG_SEED = 1 << 12,
    PS_WRONG_FRAMING = 1 << 13,
    PS_WRONG_MVID = 1 << 14,
    PS_WRONG_MSA = 1 << 15,
    PS_NO_MSA = 1 << 16,
    PS_BAD_VBID = 1 << 17,
    PS_RARE_SR = 1 << 18,
    PS_OVERFULL = 1 << 19,
    PS_NO_LANE_SKEW = 1 << 20,
    PS_UNHALVED_PORCHES = 1 << 21,
};
