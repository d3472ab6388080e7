#include "cable/lane_cable.h"

#include "base/random.h"

#include <math.h>
#include <string.h>

// Real error rates fall smoothly to 1e-12 and below, which no simulation could see. This one stops
// at a rate that every training round notices.
#define LOWEST_ERROR_RATE 5e-3

struct ps_eye ps_lane_eye(const struct ps_lane_path *path, int rate_mbps)
{
    static const double swing_volts[4] = {0.4, 0.6, 0.8, 1.2}, emphasis_gain[4] = {1, 1.5, 2, 3};
    const double passed = pow(10, -path->loss_db * sqrt(rate_mbps / 2700.0) / 20);
    const double settled = 2 * passed / (1 + passed); // of a step, in one bit time
    const double swing = swing_volts[path->swing], gain = emphasis_gain[path->emphasis];
    return (struct ps_eye){swing * gain * passed, fmax(0, swing * ((1 + gain) * settled - 1))};
}

static double error_rate(double eye, double sensitivity)
{
    const double shortfall = 1 - eye / sensitivity;
    return shortfall <= 0 ? 0 : fmax(LOWEST_ERROR_RATE, shortfall * shortfall / 2);
}

// `sent` is the block with the two words before it in front.
static void add_errors(struct ps_lane_cable *cable, struct ps_eye eye, uint32_t *sent, size_t count)
{
    const double toggling = error_rate(eye.toggling_volts, cable->sensitivity_volts);
    const double after_run = error_rate(eye.after_run_volts, cable->sensitivity_volts);
    const double most = fmax(toggling, after_run);
    if (most == 0)
        return;
    uint32_t wrong[PS_BLOCK_WORDS] = {0};
    const double bits_per_log = 1 / log(1 - most);
    for (size_t bit = 0;; bit++) {
        bit += (size_t)(log(ps_random_fraction(&cable->random)) * bits_per_log);
        const size_t word = bit / PS_LANE_WORD_BITS, place = bit % PS_LANE_WORD_BITS;
        if (word >= count)
            break;
        const uint64_t three = ((uint64_t)sent[word + 2] << PS_LANE_WORD_BITS | sent[word + 1]) >>
                                   (place + PS_LANE_WORD_BITS - 2) &
                               7;
        const double rate = three == 3 || three == 4   ? after_run
                            : three == 2 || three == 5 ? toggling
                                                       : 0;
        if (ps_random_fraction(&cable->random) * most <= rate)
            wrong[word] |= 1U << place;
    }
    for (size_t i = 0; i < count; i++)
        sent[i + 2] ^= wrong[i];
}

void ps_lane_cable_carry(struct ps_lane_cable *cable, int rate_mbps,
                         const struct ps_lane_block *block)
{
    const size_t count = block->span.count;
    for (int lane = 0; lane < block->lanes; lane++) {
        struct ps_lane_path *path = &cable->paths[lane];
        uint32_t sent[2 + PS_BLOCK_WORDS], *words = block->words[lane];
        memcpy(sent, path->earlier, sizeof path->earlier);
        memcpy(sent + 2, words, count * sizeof *words);
        add_errors(cable, ps_lane_eye(path, rate_mbps), sent, count);
        memcpy(path->earlier, sent + count, sizeof path->earlier);

        const uint32_t *late = sent + 1 - path->delay_bits / PS_LANE_WORD_BITS;
        const int shift = path->delay_bits % PS_LANE_WORD_BITS;
        for (size_t i = 0; i < count; i++)
            words[i] =
                (late[i + 1] << shift | late[i] >> (PS_LANE_WORD_BITS - shift)) & PS_LANE_WORD_MASK;
    }
}
