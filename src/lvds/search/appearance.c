#include "lvds/search/appearance.h"

#include "lvds/search/routing.h"
#include "video/mode.h"
#include "video/roughness.h"

enum {
    // Two levels at six bits. The two mappings differ by two bits of rotation, so such a step is at
    // most 32 in the other, unless a carry wraps round, which makes it 64 less those two levels or
    // more.
    GENTLE_STEP = 8,
    JUMP = 48,
    // Noise makes this many gentle steps in a row once in (256 / 17)^8 pixels: never. A pattern of
    // the
    // top two bits spans only four levels when they are read as the lowest.
    FEWEST_STEPS = 8,
    LEAST_RISE = 16,
    // A ramp through all levels has three carries. The ratio lets a picture have a few oddities.
    FEWEST_BREAKS = 3,
    CLEAR_RATIO = 8,
};

struct ps_line_samples ps_take_line_samples(const struct ps_recording *recording,
                                            const struct ps_track_raster *raster)
{
    struct ps_line_samples samples = {0};
    const size_t most = PS_COUNT(samples.lines);
    for (size_t i = 0, n = 0; i < raster->pulses.count && samples.count < most; i++) {
        const struct ps_pulse *pulse = &raster->pulses.items[i];
        if (pulse->clocks == raster->width && n++ * most % raster->lines < most &&
            pulse->clocks <= PS_MAX_ACTIVE &&
            ps_recording_holds(recording, pulse->position - PS_SAMPLE_MARGIN,
                               pulse->position + pulse->clocks + PS_SAMPLE_MARGIN))
            samples.lines[samples.count++] =
                ps_take_sample_line(recording, pulse->position, (int)pulse->clocks);
    }
    return samples;
}

void ps_line_samples_free(struct ps_line_samples *samples)
{
    for (size_t i = 0; i < samples->count; i++)
        free(samples->lines[i].storage);
}

static ps_lvds_word word_at(const ps_lvds_word *slots, const struct ps_way_of_reading *way)
{
    ps_lvds_word word = 0;
    for (int pair = 0; pair < PS_DATA_PAIRS; pair++) {
        const int from =
            way->swapped >> pair & 1 ? __builtin_ctz(way->swapped & ~(1U << pair)) : pair;
        word |= ps_late_slots(slots, from, way->late[pair]) << 8 * pair;
    }
    return word;
}

// Gives the number of pixels.
static int read_pixels(const struct ps_sample_line *line, const struct ps_way_of_reading *way,
                       const struct ps_lvds_codec *codec, ps_pixel pixels[PS_MAX_ACTIVE])
{
    const int channels = way->format.channels,
              clocks = PS_MIN(line->clocks, PS_MAX_ACTIVE / channels);
    const bool is_shifted = way->late[0] || way->late[1] || way->late[2] || way->late[3];
    for (int place = 0; place < channels; place++) {
        const int channel = channels == 1 ? way->channel : place ^ way->crossed;
        const ps_lvds_word *slots = line->slots[channel];
        int lag = 0;
        if (channel == 1 && !is_shifted)
            ps_find_de_rise(slots, codec->de, &lag);
        slots += lag;
        for (int clock = 0; clock < clocks; clock++)
            pixels[clock * channels + place] = ps_lvds_decode(
                codec, is_shifted || way->swapped ? word_at(slots + clock, way) : slots[clock]);
    }
    return clocks * channels;
}

double ps_roughness(const struct ps_line_samples *samples, const struct ps_way_of_reading *way)
{
    struct ps_lvds_codec codec;
    ps_pixel pixels[PS_MAX_ACTIVE];
    uint64_t bits = 0, steps = 0;
    ps_lvds_codec_build(&codec, way->format);
    for (size_t i = 0; i < samples->count; i++) {
        const int count = read_pixels(&samples->lines[i], way, &codec, pixels);
        for (int x = 1; x < count; x++, steps++)
            bits += ps_pixel_distance(pixels[x], pixels[x - 1]);
    }
    return steps ? (double)bits / (double)steps : 0;
}

static int step_at(const ps_pixel *pixels, int x, int shift)
{
    return (int)(pixels[x] >> shift & 0xFF) - (int)(pixels[x - 1] >> shift & 0xFF);
}

// Within one colour's long slopes in `smooth`, counts the jumps that `other` makes. If `one_way`, a
// slope must not turn, and what is counted is the steps that `other` takes against it.
static size_t count_breaks(const ps_pixel *smooth, const ps_pixel *other, int count, int shift,
                           bool one_way)
{
    size_t total = 0;
    for (int x = 1; x < count; x++) {
        int steps = 0, rise = 0, jumps = 0, ups = 0, downs = 0;
        for (; x < count; x++) {
            const int step = step_at(smooth, x, shift), other_step = step_at(other, x, shift);
            if (abs(step) > GENTLE_STEP || (one_way && step * rise < 0))
                break;
            steps += step != 0;
            rise += step;
            jumps += abs(other_step) >= JUMP;
            ups += other_step > 0;
            downs += other_step < 0;
        }
        if (steps >= FEWEST_STEPS && abs(rise) >= LEAST_RISE)
            total += (size_t)(!one_way ? jumps : rise > 0 ? downs : ups);
    }
    return total;
}

static enum ps_preference compare(const struct ps_line_samples *samples,
                                  const struct ps_way_of_reading *ways[2], bool one_way)
{
    struct ps_lvds_codec codecs[2];
    ps_pixel pixels[2][PS_MAX_ACTIVE] = {{0}};
    size_t support[2] = {0};
    for (int n = 0; n < 2; n++)
        ps_lvds_codec_build(&codecs[n], ways[n]->format);
    for (size_t i = 0; i < samples->count; i++) {
        read_pixels(&samples->lines[i], ways[0], &codecs[0], pixels[0]);
        const int count = read_pixels(&samples->lines[i], ways[1], &codecs[1], pixels[1]);
        for (int shift = 0; shift < 24; shift += 8) {
            support[0] += count_breaks(pixels[0], pixels[1], count, shift, one_way);
            support[1] += count_breaks(pixels[1], pixels[0], count, shift, one_way);
        }
    }
    // A still picture repeats its oddities in each frame, so the need grows with the lines. Crossed
    // channels zigzag at every other pixel of a slope, and a noisy picture now and then.
    const size_t needed = PS_MAX(FEWEST_BREAKS, one_way ? 2 * samples->count : samples->count / 8);
    if (support[0] >= needed && support[0] > CLEAR_RATIO * support[1])
        return PS_FIRST_IS_RIGHT;
    if (support[1] >= needed && support[1] > CLEAR_RATIO * support[0])
        return PS_SECOND_IS_RIGHT;
    return PS_CANNOT_TELL;
}

enum ps_preference ps_compare_by_jumps(const struct ps_line_samples *samples,
                                       const struct ps_way_of_reading *first,
                                       const struct ps_way_of_reading *second)
{
    return compare(samples, (const struct ps_way_of_reading *[]){first, second}, false);
}

enum ps_preference ps_compare_by_zigzags(const struct ps_line_samples *samples,
                                         const struct ps_way_of_reading *first,
                                         const struct ps_way_of_reading *second)
{
    return compare(samples, (const struct ps_way_of_reading *[]){first, second}, true);
}
