#include "signals/find_sideband.h"

#include "base/text.h"
#include "edp/codec/aux_wire.h"
#include "lvds/decode/ddc_decoder.h"
#include "panel/edid_snoop.h"
#include "signals/signal_names.h"

enum {
    // Every ordered pair of slow wires is decoded as I2C, so this bounds the work at 132 decodes.
    MOST_SLOW_WIRES = 12,
    // SDA makes this many edges in a START, the address A0, an ACK, the offset 0 and a STOP.
    FEWEST_I2C_EDGES = 8,
};
// AUX half-bits last 400 to 600 ns. A sender that is up to five times too fast is still found, so
// that it can be judged; a faster signal is some other one.
#define SHORTEST_HALF_BIT (100 * PS_NS)
// I2C's Fast-mode Plus, at 1 MHz, has an edge of SCL every 500 ns.
#define SHORTEST_I2C_SPACING (400 * PS_NS)

struct ps_aux_listener {
    struct ps_aux_decoder decoder;
    PS_LIST(ps_time) starts; // of its messages
};

static void listen_for_aux(const struct ps_survey *survey, struct ps_aux_listener *listeners)
{
    for (size_t i = 0; i < survey->wires.count; i++) {
        const struct ps_wire *wire = &survey->wires.items[i];
        struct ps_aux_message message;
        for (size_t edge = 0; wire->slice.width == 1 && edge <= wire->edges.count; edge++) {
            const bool ended =
                edge < wire->edges.count
                    ? ps_aux_decode(&listeners[i].decoder, wire->edges.items[edge].time,
                                    wire->edges.items[edge].bits ? PS_HIGH : PS_LOW, &message)
                    : survey->ended && ps_aux_poll(&listeners[i].decoder, PS_NEVER, &message);
            if (!ended || message.problem || message.half_bit_ps <= (double)SHORTEST_HALF_BIT)
                continue;
            *PS_PUSH(listeners[i].starts) = message.start;
        }
    }
}

// Whether two wires carry the two directions of one channel: their messages take turns closely, and
// never come at the same time, as those of a copy would.
static bool take_turns(const struct ps_aux_listener *a, const struct ps_aux_listener *b)
{
    // The shortest message, of 10 preamble zeros, one byte and two marks at 0.8 us a bit, lasts
    // 21 us. A request of 20 bytes and the 400 us that a source waits are together under 1 ms.
    const ps_time same = 20 * PS_US, close = PS_MS;
    ps_time nearest = PS_NEVER;
    for (size_t i = 0, j = 0; i < a->starts.count && j < b->starts.count;) {
        const ps_time apart = a->starts.items[i] - b->starts.items[j];
        nearest = PS_MIN(nearest, llabs(apart));
        *(apart < 0 ? &i : &j) += 1;
    }
    return nearest > same && nearest < close;
}

// The pair itself carries the messages of both ends, so the wire with the most messages is taken.
static void bind_aux(const struct ps_survey *survey, const struct ps_aux_listener *listeners,
                     struct ps_bindings *bindings)
{
    size_t best = 0;
    for (size_t i = 0; i < survey->wires.count; i++)
        best = listeners[i].starts.count > listeners[best].starts.count ? i : best;
    if (listeners[best].starts.count == 0)
        return;
    ps_bind_wire(bindings, survey, PS_ROLE_AUX, &survey->wires.items[best],
                 "by its Manchester messages");
    struct ps_binding *binding = &bindings->roles[PS_ROLE_AUX];
    for (size_t i = 0; i < survey->wires.count && !binding->partner.width; i++) {
        const struct ps_wire *wire = &survey->wires.items[i];
        if (wire->negative != binding->inverted || !take_turns(&listeners[best], &listeners[i]))
            continue;
        binding->partner = wire->slice;
        binding->how = "by their Manchester messages, one direction on each";
        PS_APPEND(binding->name, " and %s", wire->name.text);
    }
}

struct address_count {
    size_t all, of_edid;
};

static void count_address(void *context, const struct ps_lvds_event *event)
{
    struct address_count *count = context;
    if (event->kind == PS_LVDS_DDC_ADDRESS) {
        count->all++;
        count->of_edid += event->ddc.address == PS_I2C_EDID;
    }
}

static bool reads_edid(const struct ps_wire *scl, const struct ps_wire *sda)
{
    struct address_count count = {0};
    struct ps_ddc_decoder decoder = {.sink = {&count, count_address}};
    const struct ps_edge *clock = scl->edges.items, *data = sda->edges.items;
    const struct ps_edge *clock_end = clock + scl->edges.count, *data_end = data + sda->edges.count;
    while (clock < clock_end && data < data_end) {
        const bool is_clock = clock->time <= data->time;
        const struct ps_edge *edge = is_clock ? clock++ : data++;
        ps_ddc_decoder_pin(&decoder,
                           &(struct ps_pin_change){edge->time, is_clock ? PS_ROLE_SCL : PS_ROLE_SDA,
                                                   edge->bits ? PS_HIGH : PS_LOW, 0});
    }
    ps_ddc_decoder_poll(&decoder, PS_NEVER);
    // A DDC bus may serve other addresses too, but wires paired by chance hit 0x50 once in 128.
    return count.of_edid && 4 * count.of_edid >= count.all;
}

static void find_ddc(const struct ps_survey *survey, struct ps_bindings *bindings)
{
    const struct ps_wire *slow[MOST_SLOW_WIRES];
    size_t count = 0;
    for (const struct ps_wire *wire = survey->wires.items;
         wire < survey->wires.items + survey->wires.count && count < MOST_SLOW_WIRES; wire++) {
        const size_t edges = wire->edges.count;
        if (wire->slice.width == 1 && edges >= FEWEST_I2C_EDGES &&
            (wire->edges.items[edges - 1].time - wire->edges.items[0].time) / (ps_time)edges >
                SHORTEST_I2C_SPACING)
            slow[count++] = wire;
    }
    for (size_t pair = 0; pair < count * count && !bindings->roles[PS_ROLE_SCL].how; pair++) {
        if (pair / count != pair % count && reads_edid(slow[pair / count], slow[pair % count])) {
            ps_bind_wire(bindings, survey, PS_ROLE_SCL, slow[pair / count],
                         "by the EDID read that it clocks");
            ps_bind_wire(bindings, survey, PS_ROLE_SDA, slow[pair % count],
                         "by the EDID read that it carries");
        }
    }
}

void ps_sideband_search(struct ps_sideband_search *search, const struct ps_survey *survey)
{
    if (!search->listeners)
        search->listeners = ps_allocate(survey->wires.count, sizeof *search->listeners);
    listen_for_aux(survey, search->listeners);
    find_ddc(survey, &search->found);
}

bool ps_sideband_awaits_aux(const struct ps_sideband_search *search, const struct ps_survey *survey)
{
    size_t named = 0, heard = 0;
    for (size_t i = 0; i < survey->wires.count; i++) {
        named += ps_name_has_word(survey->wires.items[i].name.text, "aux");
        heard += search->listeners[i].starts.count > 0;
    }
    return named >= 2 && heard < 2;
}

void ps_sideband_search_finish(struct ps_sideband_search *search, const struct ps_survey *survey)
{
    if (search->listeners && survey->wires.count)
        bind_aux(survey, search->listeners, &search->found);
    for (size_t i = 0; search->listeners && i < survey->wires.count; i++)
        free(search->listeners[i].starts.items);
    free(search->listeners);
    search->listeners = NULL;
}
