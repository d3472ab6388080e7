#include "edp/codec/msa.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

enum { A, B, C, D, COLUMN_BYTES = 9, ACTIVE_LOW = 0x8000 };

#define FIELD(name) offsetof(struct ps_msa, name)

// Each is sent high byte first. Column A's Mvid comes last, so that it is the one read.
static const struct field {
    size_t offset;
    int column, first, bytes;
} fields[] = {
    {FIELD(mvid), D, 0, 3},    {FIELD(nvid), D, 3, 3},    {FIELD(misc0), D, 6, 1},
    {FIELD(misc1), D, 7, 1},   {FIELD(mvid), C, 0, 3},    {FIELD(width), C, 3, 2},
    {FIELD(height), C, 5, 2},  {FIELD(mvid), B, 0, 3},    {FIELD(h_start), B, 3, 2},
    {FIELD(v_start), B, 5, 2}, {FIELD(v_sync), B, 7, 2},  {FIELD(mvid), A, 0, 3},
    {FIELD(h_total), A, 3, 2}, {FIELD(v_total), A, 5, 2}, {FIELD(h_sync), A, 7, 2},
};

// Columns are dealt out to the lanes in turn.
static int place_of(const struct field *field, int lanes)
{
    return field->column % lanes * (PS_MSA_BYTES / lanes) + field->column / lanes * COLUMN_BYTES +
           field->first;
}

void ps_msa_encode(const struct ps_msa *msa, int lanes, uint8_t bytes[PS_MSA_BYTES])
{
    memset(bytes, 0, PS_MSA_BYTES);
    for (const struct field *field = fields; field < fields + PS_COUNT(fields); field++) {
        const int value = *(const int *)((const char *)msa + field->offset);
        for (int i = 0; i < field->bytes; i++)
            bytes[place_of(field, lanes) + i] = (uint8_t)(value >> 8 * (field->bytes - 1 - i));
    }
}

struct ps_msa ps_msa_decode(const uint8_t bytes[PS_MSA_BYTES], int lanes)
{
    struct ps_msa msa = {0};
    for (const struct field *field = fields; field < fields + PS_COUNT(fields); field++) {
        int value = 0;
        for (int i = 0; i < field->bytes; i++)
            value = value << 8 | bytes[place_of(field, lanes) + i];
        *(int *)((char *)&msa + field->offset) = value;
    }
    return msa;
}

struct ps_msa ps_msa_for_mode(const struct ps_mode *mode, int bpc)
{
    return (struct ps_msa){
        .h_total = ps_axis_total(&mode->h),
        .v_total = ps_axis_total(&mode->v),
        .h_start = (mode->h.sync + mode->h.back) & 0xFFFF,
        .v_start = (mode->v.sync + mode->v.back) & 0xFFFF,
        .h_sync = (mode->h.sync & 0x7FFF) | (mode->h.sync_high ? 0 : ACTIVE_LOW),
        .v_sync = (mode->v.sync & 0x7FFF) | (mode->v.sync_high ? 0 : ACTIVE_LOW),
        .width = mode->h.active,
        .height = mode->v.active,
        .misc0 = (bpc - 6) / 2 << 5,
    };
}

int ps_msa_bpc(const struct ps_msa *msa)
{
    static const int depths[8] = {6, 8, 10, 12, 16};
    return depths[msa->misc0 >> 5];
}

const char *ps_msa_format(const struct ps_msa *msa)
{
    static const char *const formats[] = {"RGB", "YCbCr 4:2:2", "YCbCr 4:4:4", "a reserved format"};
    if (msa->misc1 & PS_MISC1_FORMAT_IN_VSC)
        return "a format that the VSC packet gives";
    if (msa->misc1 & PS_MISC1_LUMA_ONLY)
        return "luma only";
    return formats[(msa->misc0 & PS_MISC0_FORMAT_MASK) >> 1];
}

bool ps_msa_is_rgb(const struct ps_msa *msa)
{
    return !(msa->misc0 & PS_MISC0_FORMAT_MASK) &&
           !(msa->misc1 & (PS_MISC1_FORMAT_IN_VSC | PS_MISC1_LUMA_ONLY));
}

bool ps_msa_displayable(const struct ps_msa *msa)
{
    const int bpc = ps_msa_bpc(msa);
    return ps_msa_is_rgb(msa) && (bpc == 6 || bpc == 8) && msa->width >= 1 &&
           msa->width <= PS_MAX_ACTIVE;
}

double ps_mvid_for_line(const struct ps_msa *msa, double line_symbols)
{
    return msa->nvid * (double)msa->h_total / line_symbols;
}

// Down-spread moves the link clock by up to 0.5 %, and a source may count Mvid with or without it.
// Twice that is allowed, with a count for rounding and the wander of the span's two ends.
bool ps_mvid_contradicts(const struct ps_msa *msa, double line_symbols, double span_symbols)
{
    const double due = ps_mvid_for_line(msa, line_symbols),
                 wander = (double)ps_line_wander((int64_t)line_symbols) / span_symbols;
    return fabs(msa->mvid - due) > (0.01 + wander) * due + 1;
}

bool ps_msa_same_video(const struct ps_msa *a, const struct ps_msa *b)
{
    struct ps_msa other = *b;
    other.mvid = a->mvid;
    return memcmp(a, &other, sizeof other) == 0;
}
