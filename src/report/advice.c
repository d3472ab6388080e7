#include "report/advice.h"

#include "base/text.h"

#include <ctype.h>
#include <string.h>

struct ps_fix ps_usual_fix(const struct ps_result *result, enum ps_rule rule)
{
    static const char lvds_mark[] = "LVDS: ", edp_mark[] = " eDP: ";
    const char *both = ps_rule_info(rule)->fix, *edp = strstr(both, edp_mark);
    const int link = result->panel ? result->panel->link : (int)result->link_type;
    struct ps_fix fix;
    if (!edp || !ps_starts_with(both, lvds_mark))
        PS_FORMAT(fix.text, "%s", both);
    else if (link == PS_LINK_EDP)
        PS_FORMAT(fix.text, "%s", edp + strlen(edp_mark));
    else
        PS_FORMAT(fix.text, "%.*s", (int)(edp - both) - (int)strlen(lvds_mark),
                  both + strlen(lvds_mark));
    *fix.text = (char)toupper((unsigned char)*fix.text);
    return fix;
}
