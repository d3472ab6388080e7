#include "report/json_values.h"

#include "base/memory.h"

#include <math.h>

json_t *ps_json_number(double value)
{
    if (!isfinite(value))
        return json_null();
    return value == floor(value) && fabs(value) < 1e15 ? json_integer((json_int_t)value)
                                                       : json_real(value);
}

json_t *ps_json_known(int value)
{
    return value ? json_integer(value) : json_null();
}

json_t *ps_json_hex(const uint8_t *bytes, size_t count)
{
    char *text = ps_allocate(2 * count + 1, 1);
    for (size_t i = 0; i < 2 * count; i++)
        text[i] = "0123456789abcdef"[bytes[i / 2] >> (i % 2 ? 0 : 4) & 15];
    json_t *value = json_string(text);
    free(text);
    return value;
}

json_t *ps_json_timing(const struct ps_timing *timing)
{
    if (timing->h_total == 0)
        return json_null();
    const double frame_hz = timing->pixel_clock_hz / timing->h_total / timing->v_total;
    return json_pack("{so si si so so so}", "pixel_clock_hz",
                     ps_json_number(timing->pixel_clock_hz), "h_active", timing->h_active,
                     "h_total", timing->h_total, "v_active", ps_json_known(timing->v_active),
                     "v_total", ps_json_known(timing->v_total), "frame_hz",
                     ps_json_number(round(frame_hz * 1000) / 1000));
}

json_t *ps_json_lvds_link(struct ps_lvds_format format)
{
    const bool known = format.mapping != PS_MAPPING_COUNT;
    return json_pack(
        "{ss ss? so so sb}", "type", "lvds", "mapping",
        known ? ps_mapping_name(format.mapping) : NULL, "channels", ps_json_known(format.channels),
        "bpc", ps_json_known(known ? ps_mapping_bpc(format.mapping) : 0), "mirror", format.mirror);
}

void ps_json_print(json_t *value, FILE *file)
{
    json_dumpf(value, file, JSON_INDENT(2) | JSON_REAL_PRECISION(10));
    fputc('\n', file);
    json_decref(value);
}

json_t *ps_json_remarks(const struct ps_remarks *remarks)
{
    json_t *list = json_array();
    for (size_t i = 0; i < remarks->count; i++)
        json_array_append_new(list, json_string(remarks->text[i]));
    return list;
}
