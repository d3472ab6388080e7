// The power sequence as a datasheet draws it: edges in their order but not to scale, with an arrow
// for each interval.
#include "report/html.h"

#include "power/intervals.h"
#include "report/markup.h"

#include <string.h>

enum { WIDTH = 1100, LEFT = 90, RIGHT = 20, ROW = 36, HIGH = 20, ARROW_ROW = 21, MOST_EDGES = 56 };
// Readings are rounded to this.
#define SAME_EDGE PS_US

static const struct row {
    const char *name;
    enum ps_stage begun, high; // they differ for a ramp
} rows[] = {
    {"VDD", PS_STAGE_VDD_10, PS_STAGE_VDD_90},
    {"HPD", PS_STAGE_HPD, PS_STAGE_HPD},
    {"Training", PS_STAGE_TRAINING, PS_STAGE_TRAINING},
    {"Video", PS_STAGE_VIDEO, PS_STAGE_VIDEO},
    {"Glass", PS_STAGE_DRAWN, PS_STAGE_DRAWN},
    {"Picture", PS_STAGE_PICTURE, PS_STAGE_PICTURE},
    {"VLED", PS_STAGE_VLED_10, PS_STAGE_VLED_90},
    {"PWM", PS_STAGE_PWM, PS_STAGE_PWM},
    {"Enable", PS_STAGE_ENABLE, PS_STAGE_ENABLE},
};

// The earliest edges, in order.
struct axis {
    ps_time edges[MOST_EDGES];
    int count;
};

static void add_edge(struct axis *axis, ps_time time)
{
    int place = 0;
    while (place < axis->count && axis->edges[place] < time - SAME_EDGE)
        place++;
    if (llabs(time) >= PS_NEVER || place == MOST_EDGES ||
        (place < axis->count && axis->edges[place] <= time + SAME_EDGE))
        return;
    axis->count = PS_MIN(axis->count + 1, MOST_EDGES);
    memmove(axis->edges + place + 1, axis->edges + place,
            (size_t)(axis->count - 1 - place) * sizeof time);
    axis->edges[place] = time;
}

static int x_of(const struct axis *axis, ps_time time)
{
    int place = 0;
    while (place < axis->count && axis->edges[place] < time - 2 * SAME_EDGE)
        place++;
    return time <= -PS_NEVER ? LEFT
                             : LEFT + (WIDTH - LEFT - RIGHT) * (place + 1) / (axis->count + 1);
}

static void put_row(const struct row *row, const struct ps_power_report *power,
                    const struct axis *axis, int low, FILE *file)
{
    const struct ps_spans *begun = &power->stages[row->begun], *high = &power->stages[row->high];
    fprintf(file, "<text x='0' y='%d'>%s</text><path class='wave' d='M%d %d", low - 5, row->name,
            LEFT, low);
    for (size_t i = 0, next = 0;
         i < begun->list.count && x_of(axis, begun->list.items[i].from) < WIDTH - RIGHT; i++) {
        const struct ps_window span = begun->list.items[i];
        fprintf(file, "H%d", x_of(axis, span.from));
        for (; next < high->list.count && high->list.items[next].from < span.to; next++)
            fprintf(file, "L%d %dH%d", x_of(axis, high->list.items[next].from), low - HIGH,
                    x_of(axis, high->list.items[next].to));
        if (x_of(axis, span.to) < WIDTH - RIGHT)
            fprintf(file, "L%d %d", x_of(axis, span.to), low);
    }
    fprintf(file, "H%d'/>\n", WIDTH - RIGHT);
}

static ps_time end_of(const struct ps_reading *reading)
{
    return reading->time + ps_from_seconds(reading->value);
}

static bool is_drawn(const struct ps_reading *reading, const struct axis *axis)
{
    // The steps between battery and adapter have no edges in the chart.
    return ps_interval_number(reading->rule) && reading->rule != PS_RULE_POWER_T19 &&
           reading->rule != PS_RULE_POWER_T20 &&
           x_of(axis, PS_MAX(reading->time, end_of(reading))) < WIDTH - RIGHT;
}

static void put_arrow(const struct ps_reading *reading, const struct axis *axis, int y, FILE *file)
{
    const int ends[] = {x_of(axis, reading->time), x_of(axis, end_of(reading))};
    const int from = PS_MIN(ends[0], ends[1]), to = PS_MAX(ends[0], ends[1]);
    const bool to_the_right = WIDTH - to > from,
               limited = !isnan(reading->min) || !isnan(reading->max);
    ps_put_markup(file, "<g class='interval {}'><title>{}</title>",
                  ps_breaks_limit(reading->value, reading->min, reading->max) ? "error"
                  : limited                                                   ? "pass"
                                                                              : "note",
                  reading->what);
    fprintf(file, "<path d='M%d %dl6 -3v6zH%dl-6 -3v6l6 -3'/><text x='%d' y='%d' text-anchor='%s'>",
            from, y, to, to_the_right ? to + 8 : from - 8, y + 4, to_the_right ? "start" : "end");
    fprintf(file, "T%d", ps_interval_number(reading->rule));
    ps_put_markup(file, " = {} ({})</text></g>\n", ps_show(reading->value, PS_UNIT_SECONDS).text,
                  limited ? ps_show_range(reading->min, reading->max, PS_UNIT_SECONDS).text
                          : "no limit");
}

void ps_html_power(const struct ps_result *result, FILE *file)
{
    const struct ps_spans *stages = result->power.stages;
    const struct ps_reading *readings = result->journal.readings.items;
    const size_t count = result->journal.readings.count;
    const struct row *shown[PS_COUNT(rows)];
    struct axis axis = {0};
    int row_count = 0, arrows = 0;
    for (const struct row *row = rows; row < rows + PS_COUNT(rows); row++) {
        const bool on_the_glass = row->high == PS_STAGE_DRAWN || row->high == PS_STAGE_PICTURE;
        if (!stages[row->begun].recorded || (on_the_glass && result->link_type != PS_LINK_EDP))
            continue;
        shown[row_count++] = row;
        for (int side = 0; side < 2; side++) {
            const struct ps_spans *spans = &stages[side ? row->high : row->begun];
            for (size_t i = 0; i < spans->list.count; i++) {
                add_edge(&axis, spans->list.items[i].from);
                add_edge(&axis, spans->list.items[i].to);
            }
        }
    }
    for (size_t i = 0; i < count; i++)
        arrows += is_drawn(&readings[i], &axis);
    if (arrows == 0)
        return;
    int y = row_count * ROW;
    const int height = y + (arrows + 1) * ARROW_ROW;
    fprintf(
        file,
        "<section id='power'><h2>Power sequence</h2><p class='dim'>Not to scale. Ramps run from 10 "
        "%% to 90 %%.%s</p><div class='sideways'><svg role='img' aria-label='Power sequence' "
        "viewBox='0 0 %d %d'>\n",
        axis.count == MOST_EDGES ? " Only the first cycles are drawn." : "", WIDTH, height);
    for (int i = 0; i < axis.count; i++)
        fprintf(file, "<path class='guide' d='M%d 0V%d'><title>%s</title></path>\n",
                x_of(&axis, axis.edges[i]), height, ps_show_moment(axis.edges[i]).text);
    for (int i = 0; i < row_count; i++)
        put_row(shown[i], &result->power, &axis, (i + 1) * ROW - 8, file);
    for (size_t i = 0; i < count; i++) {
        if (is_drawn(&readings[i], &axis))
            put_arrow(&readings[i], &axis, y += ARROW_ROW, file);
    }
    fputs("</svg></div></section>\n", file);
}
