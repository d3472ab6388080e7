#include "cli/cli.h"
#include "panel/builtin.h"
#include "panel/panel_load.h"

#include <string.h>

static bool print_limits(enum ps_rule rule, struct ps_error *error)
{
    const enum ps_unit unit = ps_rule_info(rule)->unit;
    const char *heading = "Limits:";
    for (const struct ps_embedded_file *builtin = ps_builtin_profiles; builtin->name; builtin++) {
        struct ps_panel panel;
        if (!ps_panel_load(builtin->name, NULL, &panel, error))
            return false;
        const struct ps_limit *limit = &panel.limits[rule], *advice = &panel.advice[rule];
        if (!ps_limit_has_bounds(limit))
            continue;
        printf("%-10s %-10s %s (section %s)", heading, panel.name,
               ps_show_range(limit->min, limit->max, unit).text, limit->section);
        if (advice->given)
            printf("; advises %s", ps_show_range(advice->min, advice->max, unit).text);
        putchar('\n');
        heading = "";
    }
    return true;
}

static int list_all(void)
{
    for (enum ps_rule rule = 0; rule < PS_RULE_COUNT; rule++)
        printf("%-28s %s\n", ps_rule_info(rule)->id, ps_rule_meaning(rule, PS_LINK_UNKNOWN).text);
    puts("\nCauses:");
    for (enum ps_cause cause = 1; cause < PS_CAUSE_COUNT; cause++)
        printf("%-28s %s\n", ps_cause_id(cause), ps_cause_info(cause)->meaning);
    return CLI_PASS;
}

static int run(const struct cli_arguments *arguments, struct ps_error *error)
{
    const char *name = arguments->operand;
    enum ps_rule rule;
    enum ps_cause cause;
    if (!name)
        return list_all();
    if (ps_cause_named(name, &cause, error) && cause) {
        printf("%s\n\nCause:     %s\n", ps_cause_id(cause), ps_cause_info(cause)->meaning);
        return CLI_PASS;
    }
    // Only causes have hyphens.
    if (strchr(name, '-') || !ps_rule_named(name, &rule, error)) {
        PS_APPEND(error->message, ". Try: panelsim explain");
        return CLI_UNUSABLE;
    }
    const struct ps_rule_info *info = ps_rule_info(rule);
    printf("%s\n\nMeaning:   %s\nSource:    %s\nUsual fix: %s\n", info->id,
           ps_rule_meaning(rule, PS_LINK_UNKNOWN).text, info->source,
           ps_rule_fix(rule, PS_LINK_UNKNOWN).text);
    return print_limits(rule, error) ? CLI_PASS : CLI_UNUSABLE;
}

const struct cli_command cli_explain = {
    "explain",
    "[RULE]",
    0,
    "Explain a rule: its meaning, its source and the usual fix.\n"
    "RULE may also be a cause. Without one, list them all.",
    "  panelsim explain power.T3\n"
    "  panelsim explain scrambler-seed\n"
    "  panelsim explain\n",
    run,
};
