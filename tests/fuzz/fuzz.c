// libFuzzer's entry. FUZZ_TARGET is "monitors", or else the name that each input is given as a
// file.
#include "base/text.h"
#include "check/check.h"
#include "check/monitor.h"
#include "check/verdict.h"
#include "edp/codec/aux_wire.h"
#include "edp/codec/code8b10b.h"
#include "export/export.h"
#include "panel/device_tree.h"
#include "panel/panel_load.h"
#include "report/html.h"
#include "report/json.h"
#include "report/text.h"
#include "scenario.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static FILE *nowhere;
static struct ps_panel panels[2], panel;
static struct ps_result result;

static void conclude(bool judged)
{
    if (judged) {
        ps_diagnose(&result);
        ps_report_text(&result, nowhere);
        ps_report_json(&result, nowhere);
        ps_report_html(&result, &(struct ps_report_pictures){{0}, {0}}, nowhere);
    }
    ps_result_free(&result);
    memset(&result, 0, sizeof result);
}

static void check_capture(const char *path, size_t size)
{
    struct ps_error error;
    struct ps_capture *capture = ps_capture_open(
        path, &(struct ps_capture_options){.rate_mbps = 2700, .strobe_window_ps = 700}, &error);
    result.panel = size % 3 < 2 ? &panels[size % 3] : NULL;
    conclude(capture &&
             ps_check_capture(capture, (struct ps_lvds_format){.mapping = PS_MAPPING_COUNT},
                              &result, &(struct ps_capture_summary){0}, &error));
    ps_capture_close(capture);
}

static void read_panel_and_settings(const char *path)
{
    static struct ps_scenario scenario;
    struct ps_settings settings = {0};
    struct ps_error error;
    struct ps_mode mode;
    if (ps_panel_load(path, NULL, &panel, &error)) {
        ps_export_profile(&panel, nowhere);
        if (ps_panel_mode(&panel, "datasheet", &mode, &error) ||
            ps_panel_mode(&panel, "edid", &mode, &error))
            ps_export_dts(&panel, &mode, nowhere);
    }
    if ((ps_ends_with(path, ".dtb")
             ? ps_settings_add_device_tree(&settings, path, true, &(struct ps_error){""}, &error)
             : ps_settings_add_file(&settings, path, &error)) &&
        ps_scenario_load(&settings, &scenario, &error) &&
        ps_panel_load("B140RW02", &settings, &panel, &error))
        ps_panel_mode(&panel, scenario.video.mode, &mode, &error);
    ps_settings_free(&settings);
}

// Two bytes are a symbol or a word, and how often it repeats. Gives how many it made.
static size_t expand(const uint8_t *data, size_t size, uint16_t *items, size_t most)
{
    size_t count = 0;
    for (size_t at = 0; at + 1 < size; at += 2) {
        for (int left = 1 << (data[at + 1] & 7); left > 0 && count < most; left--)
            items[count++] = (uint16_t)(data[at] | data[at + 1] >> 3 << 8);
    }
    return count;
}

static ps_time feed_link(struct ps_monitor *monitor, ps_time now, int kind, const uint8_t *data,
                         size_t size)
{
    static const ps_symbol controls[8] = {PS_BS, PS_SR, PS_BE, PS_FS, PS_FE, PS_SS, PS_SE, PS_BF};
    static uint16_t items[PS_BLOCK_WORDS];
    static uint32_t words[PS_BLOCK_WORDS];
    static uint64_t pairs[PS_BLOCK_WORDS];
    const size_t count = expand(data, size, items, PS_BLOCK_WORDS);
    struct ps_span span = {count, ps_clock_steady(now, 81e6), 0, NULL};
    for (size_t i = 0; i < count; i++) {
        pairs[i] = (uint64_t)(items[i] >> 12 ? items[i] & 0x7F : 0x63) << 32 |
                   (items[i] & 0x7F) * 0x01000101U | (items[i] >> 7 & 0x1FU) << 16;
        items[i] = items[i] >> 8 >= 24 ? controls[items[i] >> 8 & 7] : items[i] & 0xFF;
    }
    ps_8b10b_encode(items, items, count, &(bool){kind & 4});
    for (size_t i = 0; i < count / 2; i++)
        words[i] = items[2 * i] | (uint32_t)items[2 * i + 1] << 10;
    if (kind & 8) {
        ps_monitor_pairs(monitor, &(struct ps_pair_block){span,
                                                          1 + (kind & 1),
                                                          3 + (kind >> 1 & 1),
                                                          {pairs, pairs},
                                                          .shortest_period_ps = 12345});
    } else {
        span.count /= 2;
        ps_monitor_lanes(monitor, &(struct ps_lane_block){
                                      span, 1 << (kind & 3) % 3, {words, words, words, words}});
    }
    return ps_span_time(&span, (int64_t)span.count);
}

static ps_time feed_aux(struct ps_monitor *monitor, ps_time now, const uint8_t *data, size_t size)
{
    struct ps_aux_message message = {now + 20 * PS_US, .length = PS_MIN(size, PS_AUX_MAX_BYTES)};
    struct ps_pin_queue edges = {0};
    memcpy(message.bytes, data, message.length);
    ps_aux_encode(&message, (struct ps_aux_style){500 * PS_NS, 26, 0}, &edges);
    for (size_t i = 0; i < edges.changes.count; i++)
        ps_monitor_pin(monitor, &edges.changes.items[i]);
    free(edges.changes.items);
    return message.end + PS_US;
}

// Each record is a kind, a length and its bytes.
static void feed_monitors(const uint8_t *data, size_t size)
{
    result.panel = size % 3 < 2 ? &panels[size % 3] : NULL;
    struct ps_monitor *monitor = ps_monitor_create(
        &result, &result.frames, &(struct ps_monitor_options){1, {.mapping = PS_MAPPING_COUNT}});
    ps_time now = 0;
    for (size_t at = 0; at + 2 < size;) {
        const int kind = data[at];
        const uint8_t *bytes = data + at + 2;
        const size_t length = PS_MIN(data[at + 1] + 1U, size - at - 2);
        const enum ps_role drawn = (enum ps_role)((kind & 31) % PS_ROLE_COUNT),
                           role = ps_role_is_fast(drawn) ? PS_ROLE_VDD : drawn;
        if (kind < 64)
            now = feed_link(monitor, now, kind, bytes, length);
        else if (kind < 128)
            now = feed_aux(monitor, now, bytes, length);
        else if (kind < 224)
            ps_monitor_pin(monitor, &(struct ps_pin_change){now, role,
                                                            ps_role_is_analog(role) || kind >= 192
                                                                ? PS_ANALOG
                                                                : *bytes & 3,
                                                            (int8_t)*bytes / 8.0});
        else if (kind < 240)
            ps_monitor_break(monitor, now, kind & 1);
        else
            ps_monitor_poll(monitor, now += (ps_time)*bytes << 2 * (kind & 15));
        at += 2 + length;
    }
    ps_monitor_finish(monitor, now);
    ps_monitor_destroy(monitor);
    conclude(true);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *target = getenv("FUZZ_TARGET");
    struct ps_error error;
    if (!target || (!nowhere && !((nowhere = fopen("/dev/null", "w")) &&
                                  ps_panel_load("B116HAN05", NULL, &panels[0], &error) &&
                                  ps_panel_load("B140RW02", NULL, &panels[1], &error))))
        abort();
    if (strcmp(target, "monitors") == 0) {
        feed_monitors(data, size);
        return 0;
    }
    FILE *file = fopen(target, "wb");
    if (!file || fwrite(data, 1, size, file) != size || fclose(file) != 0)
        abort();
    if (ps_starts_with(target, "capture"))
        check_capture(target, size);
    else
        read_panel_and_settings(target);
    return 0;
}
