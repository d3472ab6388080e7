#include "bench/scenario_check.h"

#include "bench/intervals.h"
#include "panel/edp_bandwidth.h"
#include "setting_use.h"

#include <limits.h>

#define LONGEST_VIDEO_SECONDS 600

static bool has_wire(const struct ps_panel *panel, enum ps_role role)
{
    const struct ps_role_info *wire = ps_role_info(role);
    if ((int)wire->link != panel->link)
        return false;
    if (wire->kind == PS_KIND_PAIR)
        return wire->channel < panel->channels &&
               (wire->pair == PS_CLOCK_PAIR ||
                wire->pair < ps_mapping_pairs((enum ps_mapping)panel->mapping));
    return wire->kind != PS_KIND_LANE || wire->lane < panel->lanes;
}

static bool check_faulty_wires(const struct ps_bench *bench, struct ps_error *error)
{
    static const char *const keys[] = {"open", "stuck", "invert", "swap"};
    const struct ps_wiring *wiring = &bench->options.scenario->fault.wiring;
    const int sets[] = {wiring->open, wiring->stuck, wiring->inverted, wiring->swapped};
    for (size_t i = 0; i < PS_COUNT(sets); i++) {
        for (enum ps_role role = 0; role < PS_ROLE_COUNT && sets[i] != INT_MAX; role++) {
            if (ps_wires_have(sets[i], role) && !has_wire(bench->options.panel, role))
                return ps_fail(error, "fault.%s: %s has no wire %s; it takes %s", keys[i],
                               bench->options.panel->name, ps_role_name(role),
                               ps_panel_link_text(bench->options.panel).text);
        }
    }
    return true;
}

static bool check_source(const struct ps_bench *bench, struct ps_error *error)
{
    const bool edp = bench->intended.link == PS_LINK_EDP;
    const struct ps_backlight_numbers *light = edp ? &ps_edp_backlight : &ps_lvds_backlight;
    const int ramps[] = {PS_VDD_RISE,      edp ? PS_EDP_VDD_FALL : PS_LVDS_VDD_FALL,
                         light->vled_rise, light->vled_fall,
                         light->step_up,   light->step_down};
    const struct ps_scenario *scenario = bench->options.scenario;
    const struct ps_panel *panel = bench->options.panel;
    for (enum ps_role role = 0; role < PS_ROLE_COUNT; role++) {
        if (scenario->pin.strapped[role] && !ps_panel_has_pin(panel, role))
            return ps_fail(error, "pin.%s: %s has no such pin", ps_role_name(role), panel->name);
    }
    for (size_t i = 0; i < PS_COUNT(ramps); i++) {
        if (scenario->power.interval[ramps[i]] < 0)
            return ps_fail(error, "power.T%d is a ramp on this panel, and cannot be negative",
                           ramps[i]);
    }
    for (int number = PS_LVDS_INTERVALS + 1; !edp && number <= PS_POWER_INTERVALS; number++) {
        if (ps_bench_interval_is_set(bench, number))
            return ps_fail(error, "power.T%d: the sequence of an LVDS panel has only T1 to T12",
                           number);
    }
    const int bpc = ps_int_or(scenario->video.bpc, bench->intended.bpc);
    const double needed = ps_edp_needed(&bench->mode, bpc),
                 most = ps_edp_available(PS_MAX_LANES, 5400);
    if (edp && needed > most)
        return ps_fail(
            error,
            "%s: %s at %d bpc needs a bandwidth of %.2f Gb/s, and eDP 1.2 has at most %.2f, on "
            "four lanes at 5.4 Gb/s. "
            "HBR3 and compression are not modelled. Try --set %s",
            panel->name, ps_mode_summary(&bench->mode).text, bpc, needed / 1e9, most / 1e9,
            needed / bpc * 6 <= most ? "video.bpc=6" : "video.mode=edid2, or a slower modeline");
    return scenario->video.frames / ps_mode_frame_hz(&bench->mode) <= LONGEST_VIDEO_SECONDS ||
           ps_fail(error, "video.frames: %d frames of this mode last over the limit of %d s",
                   scenario->video.frames, LONGEST_VIDEO_SECONDS);
}

bool ps_check_scenario(const struct ps_bench *bench, struct ps_error *error)
{
    const struct ps_scenario *scenario = bench->options.scenario;
    if (scenario->fault.latch_up && !bench->options.panel->limits[PS_RULE_POWER_T12].given)
        return ps_fail(error, "fault.latch_up needs a least off time; set limits.power.T12");
    return ps_scenario_suits(scenario, (enum ps_link_type)bench->intended.link, error) &&
           check_source(bench, error) && check_faulty_wires(bench, error);
}
