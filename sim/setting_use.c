#include "setting_use.h"

#include "base/text.h"
#include "panel/panel_load.h"

#include <strings.h>

// An entry that ends in a dot stands for a whole section.
static bool is_listed(const char *key, const char *const *list)
{
    for (; *list; list++) {
        if (ps_ends_with(*list, ".") ? ps_starts_with(key, *list) : strcasecmp(key, *list) == 0)
            return true;
    }
    return false;
}

bool ps_settings_suit(const struct ps_settings *settings, enum ps_setting_use use,
                      struct ps_error *error)
{
    static const char *const stated[] = {"link.mapping", "link.mirror", "link.channels",
                                         "link.lanes",   "link.rate",   NULL};
    static const char *const firmware[] = {"power.",         "backlight.", "expect.",
                                           "video.frames",   "link.lanes", "link.rate",
                                           "link.framing",   "link.assr",  "link.downspread",
                                           "link.handshake", "link.swing", "link.pre_emphasis",
                                           "link.hpd_wait",  "link.sleep", "pin.aging",
                                           "pin.img_en",     "pin.dcr_en", NULL};
    for (size_t i = 0; i < settings->list.count; i++) {
        const struct ps_setting *setting = &settings->list.items[i];
        if (use == PS_FOR_CHECK && !ps_panel_owns_key(setting->key) &&
            !is_listed(setting->key, stated))
            return ps_fail(error,
                           "%s: %s sets up a simulation. check takes link.mapping, link.mirror, "
                           "link.channels, link.lanes, link.rate, and a profile's keys, such as "
                           "limits.power.T3",
                           setting->origin, setting->key);
        if (use == PS_FOR_API && is_listed(setting->key, firmware))
            return ps_fail(error, "%s is for the built-in source, whose place your code takes",
                           setting->key);
    }
    return true;
}

bool ps_scenario_suits(const struct ps_scenario *scenario, enum ps_link_type link,
                       struct ps_error *error)
{
    const char *name = link == PS_LINK_EDP ? "eDP" : "LVDS",
               *other = link == PS_LINK_EDP ? "LVDS" : "eDP";
    const char *key = scenario->only_for[link == PS_LINK_EDP ? PS_LINK_LVDS : PS_LINK_EDP];
    if (key)
        return ps_fail(error, "%s is for %s, and the source here drives %s", key, other, name);
    return link == PS_LINK_EDP ||
           !(scenario->fault.mistakes & ~(PS_EARLY_EDID | PS_UNHALVED_PORCHES)) ||
           ps_fail(error, "fault.source: an LVDS source makes only the mistakes early-edid and "
                          "unhalved-porches");
}
