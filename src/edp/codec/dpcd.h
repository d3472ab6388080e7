// The DPCD's addresses and bits, and their names.
#pragma once

#include "edp/codec/symbols.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// From DisplayPort 1.1a and, for later registers, Linux's include/drm/display/drm_dp.h.
enum {
    PS_DPCD_REVISION = 0x000,
    PS_DPCD_MAX_RATE = 0x001,
    PS_DPCD_MAX_LANES = 0x002,
    PS_DPCD_MAX_DOWNSPREAD = 0x003,
    PS_DPCD_EDP_CAPABILITY = 0x00D,
    PS_DPCD_TRAINING_WAIT = 0x00E,
    PS_DPCD_CAPABILITY_BYTES = 15,
    PS_DPCD_RATE = 0x100,
    PS_DPCD_LANES = 0x101,
    PS_DPCD_PATTERN = 0x102,
    PS_DPCD_DRIVE = 0x103,
    PS_DPCD_DOWNSPREAD = 0x107,
    PS_DPCD_EDP_CONFIGURATION = 0x10A,
    PS_DPCD_MULTI_STREAM = 0x111,
    PS_DPCD_RATE_INDEX = 0x115,
    PS_DPCD_ERROR_CORRECTION = 0x120,
    PS_DPCD_COMPRESSION = 0x160,
    PS_DPCD_SELF_REFRESH = 0x170,
    PS_DPCD_SINK_COUNT = 0x200,
    PS_DPCD_LANE_STATUS = 0x202,
    PS_DPCD_ALIGN_STATUS = 0x204,
    PS_DPCD_ADJUST_REQUEST = 0x206,
    PS_DPCD_CRC = 0x240,
    PS_DPCD_CRC_STATUS = 0x246,
    PS_DPCD_TEST_SINK = 0x270,
    PS_DPCD_POWER = 0x600,
    PS_DPCD_EDP_REVISION = 0x700,
    PS_DPCD_BACKLIGHT_CAPABILITY = 0x702,
    PS_DPCD_DISPLAY_CONTROL = 0x720,
    PS_DPCD_BACKLIGHT_MODE = 0x721,
    PS_DPCD_BRIGHTNESS = 0x722,
    PS_DPCD_SINK_COUNT_COPY = 0x2002,       // with 2003, copies of 200 and 201
    PS_DPCD_LANE_STATUS_COPY = 0x200C,      // to 200F, copies of 202 to 205
    PS_DPCD_EXTENDED_CAPABILITIES = 0x2200, // laid out as 000 to 00E
};

enum {
    PS_RATE_UNIT_MBPS = 270,             // 001, 100
    PS_LANE_COUNT_MASK = 0x1F,           // 002, 101
    PS_HAS_TPS3 = 0x40,                  // 002
    PS_ENHANCED_FRAMING = 0x80,          // 002, 101
    PS_TAKES_DOWNSPREAD = 0x01,          // 003
    PS_HAS_TPS4 = 0x80,                  // 003
    PS_ASSR = 0x01,                      // 00D, 10A
    PS_ONLY_ENHANCED_FRAMING = 0x02,     // 00D
    PS_HAS_DISPLAY_CONTROL = 0x08,       // 00D
    PS_TRAINING_WAIT_MASK = 0x7F,        // 00E
    PS_HAS_EXTENDED_CAPABILITIES = 0x80, // 00E
    PS_SCRAMBLING_OFF = 0x20,            // 102
    PS_MAX_SWING_REACHED = 0x04,         // 103 to 106
    PS_MAX_EMPHASIS_REACHED = 0x20,
    PS_DOWNSPREAD_ON = 0x10,     // 107
    PS_IGNORE_MSA_TIMING = 0x80, // 107
    PS_FEATURE_ON = 0x01,        // 111, 120, 160, 170
    PS_CODING_8B10B = 0x01,      // 108
    PS_CLOCK_RECOVERED = 0x1,    // a lane's nibble of 202 and 203
    PS_LANE_TRAINED = 0x7,
    PS_LANES_ALIGNED = 0x01,  // 204
    PS_CRC_COUNT_MASK = 0x0F, // 246
    PS_POWER_ON = 1,          // 600
    PS_POWER_SLEEP = 2,
    PS_POWER_SLEEP_WITH_AUX = 5,
    PS_POWER_MASK = 7,
    PS_TWO_BRIGHTNESS_BYTES = 0x04, // 702
    PS_BACKLIGHT_ON = 0x01,         // 720
    PS_BRIGHTNESS_MODE_MASK = 0x03, // 721
    PS_BRIGHTNESS_BY_AUX = 2,
};

// For DPCD 102.
uint8_t ps_pattern_encode(enum ps_edp_signal pattern);
enum ps_edp_signal ps_pattern_decode(uint8_t byte);

// Levels 0 to 3 of each; their sum is at most 3.
struct ps_drive {
    int swing, emphasis;
};

uint8_t ps_drive_encode(struct ps_drive drive); // for 103 to 106
struct ps_drive ps_drive_decode(uint8_t byte);

// DPCD 202 to 207.
enum { PS_LINK_STATUS_BYTES = 6 };
int ps_status_of_lane(const uint8_t *status, int lane);
struct ps_drive ps_status_request(const uint8_t *status, int lane);
bool ps_status_all_lanes(const uint8_t *status, int lanes, int bits);
bool ps_status_trained(const uint8_t *status, int lanes);

// NULL for an address that has none here.
const char *ps_dpcd_name(uint32_t address);
// Appends the meaning of a register's value, if there is more to say than its number.
void ps_dpcd_explain(uint32_t address, uint8_t value, char *text, size_t size);
