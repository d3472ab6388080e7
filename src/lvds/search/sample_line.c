#include "lvds/search/sample_line.h"

struct ps_sample_line ps_take_sample_line(const struct ps_recording *recording, int64_t position,
                                          int clocks)
{
    const size_t length = (size_t)clocks + 2 * PS_SAMPLE_MARGIN;
    struct ps_sample_line line = {
        ps_recording_time(recording, position), ps_recording_time(recording, position + clocks),
        clocks, .storage = ps_allocate(2 * PS_MAX_CHANNELS * length, sizeof(ps_lvds_word))};
    for (int channel = 0; channel < PS_MAX_CHANNELS; channel++) {
        ps_lvds_word *slots = line.storage + 2 * length * (size_t)channel,
                     *unknown = slots + length;
        ps_recording_read(recording, channel, position - PS_SAMPLE_MARGIN,
                          position + clocks + PS_SAMPLE_MARGIN, slots, unknown);
        line.slots[channel] = slots + PS_SAMPLE_MARGIN;
        if (ps_end_of_level(unknown, 0, length, UINT32_MAX, 0) < length)
            line.unknown[channel] = unknown + PS_SAMPLE_MARGIN;
    }
    return line;
}
