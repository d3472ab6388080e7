#include "edp/codec/dpcd.h"

#include "base/memory.h"
#include "base/text.h"

// TPS4 alone is scrambled. Before DPCD 1.2 bits 3:2 chose a test pattern, and 3 was no pattern.
static const struct {
    enum ps_edp_signal pattern;
    uint8_t byte, mask;
} patterns[] = {
    {PS_SIGNAL_TPS4, 0x07, 0x0F},
    {PS_SIGNAL_TPS3, PS_SCRAMBLING_OFF | 3, 0x03},
    {PS_SIGNAL_TPS2, PS_SCRAMBLING_OFF | 2, 0x03},
    {PS_SIGNAL_TPS1, PS_SCRAMBLING_OFF | 1, 0x03},
};

uint8_t ps_pattern_encode(enum ps_edp_signal pattern)
{
    for (size_t i = 0; i < PS_COUNT(patterns); i++) {
        if (patterns[i].pattern == pattern)
            return patterns[i].byte;
    }
    return 0;
}

enum ps_edp_signal ps_pattern_decode(uint8_t byte)
{
    for (size_t i = 0; i < PS_COUNT(patterns); i++) {
        if (!((byte ^ patterns[i].byte) & patterns[i].mask))
            return patterns[i].pattern;
    }
    return PS_SIGNAL_NONE;
}

uint8_t ps_drive_encode(struct ps_drive drive)
{
    return (uint8_t)(drive.swing | drive.emphasis << 3 |
                     (drive.swing == 3 ? PS_MAX_SWING_REACHED : 0) |
                     (drive.emphasis == 3 ? PS_MAX_EMPHASIS_REACHED : 0));
}

struct ps_drive ps_drive_decode(uint8_t byte)
{
    return (struct ps_drive){byte & 3, byte >> 3 & 3};
}

static int nibble(const uint8_t *bytes, int index)
{
    return bytes[index / 2] >> 4 * (index % 2) & 15;
}

int ps_status_of_lane(const uint8_t *status, int lane)
{
    return nibble(status, lane) & PS_LANE_TRAINED;
}

struct ps_drive ps_status_request(const uint8_t *status, int lane)
{
    const int request = nibble(status + (PS_DPCD_ADJUST_REQUEST - PS_DPCD_LANE_STATUS), lane);
    return (struct ps_drive){request & 3, request >> 2};
}

bool ps_status_all_lanes(const uint8_t *status, int lanes, int bits)
{
    for (int lane = 0; lane < lanes; lane++) {
        if ((ps_status_of_lane(status, lane) & bits) != bits)
            return false;
    }
    return true;
}

bool ps_status_trained(const uint8_t *status, int lanes)
{
    return ps_status_all_lanes(status, lanes, PS_LANE_TRAINED) &&
           status[PS_DPCD_ALIGN_STATUS - PS_DPCD_LANE_STATUS] & PS_LANES_ALIGNED;
}

enum layout { FLAGS, REVISION, RATE, LANE_COUNT, PATTERN, DRIVE, LANE_STATUS, REQUEST, POWER };

static const struct dpcd_register {
    uint32_t address, bytes;
    const char *name;
    enum layout layout;
    const char *flags[8]; // by bit
} registers[] = {
    {0x000, 1, "DPCD_REV", .layout = REVISION},
    {0x001, 1, "MAX_LINK_RATE", .layout = RATE},
    {0x002, 1, "MAX_LANE_COUNT", LANE_COUNT, {[6] = "TPS3", [7] = "enhanced framing"}},
    {0x003, 1, "MAX_DOWNSPREAD", FLAGS, {"down-spread", [6] = "trains without handshake", "TPS4"}},
    {0x004, 1, .name = "NORP"},
    {0x005, 1, .name = "DOWNSTREAMPORT_PRESENT"},
    {0x006, 1, .name = "MAIN_LINK_CHANNEL_CODING"},
    {0x007, 1, .name = "DOWN_STREAM_PORT_COUNT"},
    {0x008, 4, .name = "RECEIVE_PORT_CAP"},
    {0x00C, 1, .name = "I2C_SPEED_CAP"},
    {0x00D,
     1,
     "EDP_CONFIGURATION_CAP",
     FLAGS,
     {"ASSR", "enhanced framing only", [3] = "display control"}},
    {0x00E, 1, .name = "TRAINING_AUX_RD_INTERVAL"},
    {0x100, 1, "LINK_BW_SET", .layout = RATE},
    {0x101, 1, "LANE_COUNT_SET", LANE_COUNT, {[7] = "enhanced framing"}},
    {0x102, 1, "TRAINING_PATTERN_SET", PATTERN, {[5] = "scrambling off"}},
    {0x103, 4, "TRAINING_LANE_SET", .layout = DRIVE},
    {0x107, 1, "DOWNSPREAD_CTRL", FLAGS, {[4] = "down-spread", [7] = "ignore MSA timing"}},
    {0x108, 1, "MAIN_LINK_CHANNEL_CODING_SET", FLAGS, {"8b/10b"}},
    {0x109, 1, .name = "I2C_SPEED_CONTROL"},
    {0x10A, 1, "EDP_CONFIGURATION_SET", FLAGS, {"ASSR", "framing change", [7] = "self test"}},
    {0x200, 1, .name = "SINK_COUNT"},
    {0x201,
     1,
     "DEVICE_SERVICE_IRQ_VECTOR",
     FLAGS,
     {[1] = "test request", "content protection", [6] = "vendor"}},
    {0x202, 2, "LANE_STATUS", .layout = LANE_STATUS},
    {0x204, 1, "LANE_ALIGN_STATUS_UPDATED", FLAGS, {"aligned", [7] = "status updated"}},
    {0x205, 1, "SINK_STATUS", FLAGS, {"showing the stream"}},
    {0x206, 2, "ADJUST_REQUEST", .layout = REQUEST},
    {0x210, 8, .name = "SYMBOL_ERROR_COUNT"},
    {0x218, 1, .name = "TEST_REQUEST"},
    {0x240, 6, .name = "TEST_CRC"},
    {0x246, 1, "TEST_SINK_MISC", FLAGS, {[5] = "has CRC"}},
    {0x260, 1, .name = "TEST_RESPONSE"},
    {0x270, 1, "TEST_SINK", FLAGS, {"run the CRC"}},
    {0x300, 12, .name = "SOURCE_OUI"},
    {0x400, 12, .name = "SINK_OUI"},
    {0x500, 12, .name = "BRANCH_OUI"},
    {0x600, 1, "SET_POWER", .layout = POWER},
    {0x700, 1, .name = "EDP_DPCD_REV"},
    {0x701,
     1,
     "EDP_GENERAL_CAP_1",
     FLAGS,
     {"backlight adjustable", "enable by pin", "enable by AUX"}},
    {0x702, 1, "EDP_BACKLIGHT_ADJUSTMENT_CAP", FLAGS, {"brightness by pin", "brightness by AUX"}},
    {0x720, 1, "EDP_DISPLAY_CONTROL", FLAGS, {"backlight on", "black video"}},
    {0x721, 1, .name = "EDP_BACKLIGHT_MODE_SET"},
    {0x722, 2, .name = "EDP_BACKLIGHT_BRIGHTNESS"},
    {0x724, 3, .name = "EDP_PWMGEN_BIT_COUNT"},
    {0x728, 1, .name = "EDP_BACKLIGHT_FREQ_SET"},
    {0x2200, 16, .name = "EXTENDED_CAPABILITIES"},
};

static const struct dpcd_register *register_at(uint32_t address)
{
    for (size_t i = 0; i < PS_COUNT(registers); i++) {
        if (address - registers[i].address < registers[i].bytes)
            return &registers[i];
    }
    return NULL;
}

const char *ps_dpcd_name(uint32_t address)
{
    const struct dpcd_register *known = register_at(address);
    return known ? known->name : NULL;
}

static void explain_field(enum layout layout, int index, uint8_t value, char *text, size_t size)
{
    static const char *const locks[8] = {"none", "CR",      "EQ",      "CR+EQ",
                                         "lock", "CR+lock", "EQ+lock", "CR+EQ+lock"};
    switch (layout) {
    case REVISION:
        ps_append(text, size, "DPCD %d.%d", value >> 4, value & 15);
        break;
    case RATE:
        ps_append(text, size, "%g Gb/s", value * PS_RATE_UNIT_MBPS / 1000.0);
        break;
    case LANE_COUNT:
        ps_append(text, size, "%d lane%s", value & PS_LANE_COUNT_MASK,
                  (value & PS_LANE_COUNT_MASK) == 1 ? "" : "s");
        break;
    case PATTERN:
        ps_append(text, size, "%s",
                  ps_pattern_decode(value) ? ps_edp_signal_name(ps_pattern_decode(value))
                                           : "no pattern");
        break;
    case DRIVE:
        ps_append(text, size, "lane%d swing %d pre %d", index, value & 3, value >> 3 & 3);
        break;
    case LANE_STATUS:
        if (value || index == 0)
            ps_append(text, size, "lane%d %s, lane%d %s", 2 * index, locks[value & 7],
                      2 * index + 1, locks[value >> 4 & 7]);
        break;
    case REQUEST:
        if (value)
            ps_append(text, size, "lane%d wants swing %d pre %d, lane%d swing %d pre %d", 2 * index,
                      value & 3, value >> 2 & 3, 2 * index + 1, value >> 4 & 3, value >> 6);
        break;
    case POWER:
        ps_append(text, size, "%s",
                  value == PS_POWER_ON      ? "D0, on"
                  : value == PS_POWER_SLEEP ? "D3, sleep"
                                            : "");
        break;
    case FLAGS:
        break;
    }
}

void ps_dpcd_explain(uint32_t address, uint8_t value, char *text, size_t size)
{
    const struct dpcd_register *known = register_at(address);
    if (!known)
        return;
    char meaning[160] = "";
    explain_field(known->layout, (int)(address - known->address), value, meaning, sizeof meaning);
    for (int bit = 0; bit < 8; bit++) {
        if (known->flags[bit] && value >> bit & 1)
            PS_APPEND(meaning, "%s%s", *meaning ? ", " : "", known->flags[bit]);
    }
    if (*meaning)
        ps_append(text, size, "%s%s", *text ? "; " : "", meaning);
}
