#include "lvds/rules/pair_doctor.h"

#include "lvds/rules/suspect_trial.h"

#include <string.h>

static bool is_alarmed(const struct ps_pair_doctor *doctor)
{
    const struct ps_collector *watched = doctor->watched;
    return (watched->bad_pixels || watched->current.bad_pixels) &&
           doctor->urgent_count < PS_URGENT_SPECIMENS;
}

static void thin_out(struct ps_pair_doctor *doctor)
{
    for (size_t i = 0; i < PS_ROUTINE_SPECIMENS; i++) {
        if (i % 2)
            free(doctor->routine[i]);
        else
            doctor->routine[i / 2] = doctor->routine[i];
    }
    doctor->routine_count = PS_ROUTINE_SPECIMENS / 2;
    doctor->stride = 2 * doctor->stride + 1;
}

void ps_pair_doctor_break(struct ps_pair_doctor *doctor)
{
    struct ps_specimen *specimen = doctor->filling;
    if (!specimen || specimen->count == 0)
        return;
    if (is_alarmed(doctor)) {
        doctor->urgent[doctor->urgent_count++] = specimen;
    } else if ((doctor->stretches++ & doctor->stride) == 0) {
        if (doctor->routine_count == PS_ROUTINE_SPECIMENS)
            thin_out(doctor);
        doctor->routine[doctor->routine_count++] = specimen;
    } else {
        specimen->count = 0;
        return;
    }
    doctor->filling = NULL;
}

void ps_pair_doctor_feed(struct ps_pair_doctor *doctor, ps_time time, double period_ps,
                         const ps_lvds_word *const *words, size_t count)
{
    for (size_t at = 0, run; at < count; at += run) {
        struct ps_specimen *specimen = doctor->filling =
            doctor->filling ? doctor->filling : PS_NEW(struct ps_specimen);
        if (specimen->count == 0)
            specimen->time = time + (ps_time)((double)at * period_ps);
        specimen->period_ps = period_ps;
        run = PS_MIN(count - at, PS_SPECIMEN_CLOCKS - specimen->count);
        for (int channel = 0; channel < PS_MAX_CHANNELS; channel++)
            memcpy(specimen->words[channel] + specimen->count, words[channel] + at,
                   run * sizeof(ps_lvds_word));
        specimen->count += run;
        if (specimen->count == PS_SPECIMEN_CLOCKS)
            ps_pair_doctor_break(doctor);
    }
}

void ps_pair_doctor_judge(struct ps_pair_doctor *doctor, struct ps_lvds_format format,
                          int driven_pairs, int width, bool steady)
{
    const struct ps_collector *watched = doctor->watched;
    const struct ps_specimen *specimens[PS_ROUTINE_SPECIMENS + PS_URGENT_SPECIMENS];
    struct ps_trial trial = {doctor->journal,
                             specimens,
                             0,
                             format,
                             driven_pairs,
                             width,
                             watched->bad_pixels ? watched->first_bad.time : 0,
                             steady,
                             !watched->reference.picture};
    ps_pair_doctor_break(doctor);
    for (size_t i = 0; i < doctor->urgent_count + doctor->routine_count; i++)
        specimens[trial.count++] = i < doctor->urgent_count
                                       ? doctor->urgent[i]
                                       : doctor->routine[i - doctor->urgent_count];
    if (trial.blind)
        ps_try_suspects_blind(&trial);
    else if (watched->bad_pixels || watched->frames.count == 0 ||
             ps_journal_find(doctor->journal, PS_RULE_TIMING_UNSTABLE))
        ps_try_suspects(&trial, &watched->reference);
}

void ps_pair_doctor_free(struct ps_pair_doctor *doctor)
{
    for (size_t i = 0; i < doctor->routine_count; i++)
        free(doctor->routine[i]);
    for (size_t i = 0; i < doctor->urgent_count; i++)
        free(doctor->urgent[i]);
    free(doctor->filling);
}
