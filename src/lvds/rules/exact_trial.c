// The trial with a reference picture. A line counts for a suspect if, with its work undone, the
// line is exactly some line of the picture, and was not so before.
#include "lvds/rules/suspect_trial.h"

#include "base/text.h"

enum { SAME_LINE = 2 }; // clocks

struct court {
    const struct ps_reference *reference;
    struct drawn {
        int64_t number;
        struct ps_frame frame;
    } drawn[2]; // by the number's lowest bit
    struct ps_specimen_lines lines;
    size_t sound_starts[PS_SPECIMEN_LINES], sound_count, bad_lines;
    struct ps_suspect suspects[PS_MOST_SUSPECTS];
    struct ps_lvds_codec codecs[PS_MAPPING_COUNT][2];
    size_t votes[PS_MOST_SUSPECTS];
    ps_time times[PS_MOST_SUSPECTS];
};

static const struct ps_frame *frame_numbered(struct court *court, int64_t number)
{
    const struct ps_picture *picture = court->reference->picture;
    struct drawn *drawn = &court->drawn[number & 1];
    if (drawn->frame.pixels && drawn->number == number)
        return &drawn->frame;
    if (!drawn->frame.pixels)
        drawn->frame = ps_frame_create(picture->width, picture->height, picture->bpc);
    drawn->number = number;
    for (int y = 0; y < picture->height; y++)
        ps_picture_draw(picture, number, y, ps_frame_row(&drawn->frame, y));
    return &drawn->frame;
}

// `masks` are for the even and the odd pixels.
static bool is_in_picture(struct court *court, const struct ps_specimen_line *line, ps_time time,
                          const ps_pixel masks[2])
{
    const struct ps_reference *reference = court->reference;
    const int64_t nearest = reference->frame_at ? reference->frame_at(reference->context, time) : 0;
    for (int64_t number = nearest;
         line->width == reference->picture->width && number >= PS_MAX(nearest - 1, 0); number--) {
        const struct ps_frame *frame = frame_numbered(court, number);
        for (int y = 0; y < frame->height; y++) {
            const ps_pixel *row = ps_frame_row(frame, y);
            int x = 0;
            while (x < line->width && !((row[x] ^ line->pixels[x]) & masks[x % 2]))
                x++;
            if (x == line->width)
                return true;
        }
    }
    return false;
}

static bool was_sound(const struct court *court, size_t start)
{
    for (size_t i = 0; i < court->sound_count; i++) {
        if (court->sound_starts[i] + SAME_LINE - start <= 2 * SAME_LINE)
            return true;
    }
    return false;
}

static void try_suspect(struct court *court, const struct ps_specimen *specimen, size_t number)
{
    const struct ps_suspect *suspect = &court->suspects[number];
    const struct ps_lvds_codec *codec =
        &court->codecs[suspect->format.mapping][suspect->format.mirror];
    const ps_pixel depth = ps_depth_mask(ps_mapping_bpc(suspect->format.mapping)) &
                           ps_depth_mask(court->reference->picture->bpc);
    ps_pixel masks[2] = {depth, depth};
    for (int parity = 0; suspect->kind == PS_SUSPECT_STUCK && parity < 2; parity++) {
        if (suspect->format.channels == 1 || parity == suspect->wire / PS_DATA_PAIRS)
            masks[parity] &= ~codec->pairs[suspect->wire % PS_DATA_PAIRS][0x7F];
    }
    ps_specimen_read(specimen, suspect, codec, 0, &court->lines);
    for (const struct ps_specimen_line *line = court->lines.lines;
         line < court->lines.lines + court->lines.count; line++) {
        const ps_time time = specimen->time + (ps_time)((double)line->start * specimen->period_ps);
        const bool fits = !was_sound(court, line->start) &&
                          (suspect->kind != PS_SUSPECT_STUCK || line->wire_still) &&
                          is_in_picture(court, line, time, masks);
        if (number == 0 && fits)
            court->sound_starts[court->sound_count++] = line->start;
        else if (number == 0)
            court->bad_lines += line->width == court->reference->picture->width;
        else if (fits && (court->votes[number]++ == 0 || time < court->times[number]))
            court->times[number] = time;
    }
}

void ps_try_suspects(const struct ps_trial *trial, const struct ps_reference *reference)
{
    enum { ENOUGH_SPECIMENS = 12 };
    struct court *court = PS_NEW(struct court);
    // A source of three pairs shows as such only by the idle fourth, so every mapping is tried.
    const size_t count = ps_list_suspects(trial->format, PS_DATA_PAIRS, court->suspects);
    court->reference = reference;
    for (int format = 0; format < 2 * PS_MAPPING_COUNT; format++)
        ps_lvds_codec_build(&court->codecs[format / 2][format % 2],
                            (struct ps_lvds_format){(enum ps_mapping)(format / 2), format % 2, 1});
    // Going by a step that is prime to the count spreads the first few over the picture.
    for (size_t step = 0, tried = 0; step < trial->count && tried < ENOUGH_SPECIMENS; step++) {
        const struct ps_specimen *specimen =
            trial->specimens[step * (trial->count % 7 ? 7 : 1) % trial->count];
        court->sound_count = 0;
        try_suspect(court, specimen, 0);
        if (court->sound_count && court->sound_count == court->lines.count &&
            court->sound_count < PS_SPECIMEN_LINES)
            continue;
        tried += court->sound_count < court->lines.count;
        for (size_t number = 1; number < count; number++)
            try_suspect(court, specimen, number);
    }
    size_t best = 1;
    for (size_t number = 1; number < count; number++)
        best = court->votes[number] > court->votes[best] ? number : best;
    struct ps_suspect *suspect = &court->suspects[best];
    if (suspect->format.mapping == PS_JEIDA_24 && suspect->kind == PS_SUSPECT_FORMAT &&
        (trial->driven_pairs < PS_DATA_PAIRS || reference->picture->bpc == 6))
        suspect->format.mapping = PS_JEIDA_18;
    char evidence[120];
    PS_FORMAT(evidence,
              "That is certain: allowing for it, %zu wrong lines match the reference exactly",
              court->votes[best]);
    if (court->votes[best] >= 2 && 2 * court->votes[best] >= court->bad_lines)
        ps_convict(trial, suspect, PS_ERROR,
                   trial->first_bad ? trial->first_bad : court->times[best], evidence);
    else
        ps_try_dead_de(trial);
    ps_frame_free(&court->drawn[0].frame);
    ps_frame_free(&court->drawn[1].frame);
    free(court);
}
