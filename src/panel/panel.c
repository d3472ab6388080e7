#include "panel/panel.h"

#include <strings.h>

bool ps_panel_has_pin(const struct ps_panel *panel, enum ps_role role)
{
    for (int pin = 0; pin < panel->pin_count; pin++) {
        if (strcasecmp(panel->pins[pin], ps_role_name(role)) == 0)
            return true;
    }
    return false;
}

struct ps_link_text ps_panel_link_text(const struct ps_panel *panel)
{
    struct ps_link_text link;
    if (panel->link == PS_LINK_EDP)
        PS_FORMAT(link.text, "eDP, %d lane%s at %g Gb/s, %d bpc", panel->lanes,
                  panel->lanes == 1 ? "" : "s", panel->rate_mbps / 1000.0, panel->bpc);
    else
        PS_FORMAT(link.text, "LVDS, %d channel%s, %s%s", panel->channels,
                  panel->channels == 1 ? "" : "s", ps_mapping_name((enum ps_mapping)panel->mapping),
                  panel->mirror ? ", mirrored" : "");
    return link;
}
