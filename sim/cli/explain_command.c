#include "cli/cli.h"
#include "panel/builtin.h"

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
        if (!limit->given || (isnan(limit->min) && isnan(limit->max)))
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

static int run(const struct cli_arguments *arguments, struct ps_error *error)
{
    enum ps_rule rule;
    if (!arguments->operand) {
        for (rule = 0; rule < PS_RULE_COUNT; rule++)
            printf("%-28s %s\n", ps_rule_info(rule)->id, ps_rule_info(rule)->meaning);
        return CLI_PASS;
    }
    if (!ps_rule_named(arguments->operand, &rule, error)) {
        if (strchr(arguments->operand, '-'))
            ps_error_set(error,
                         "\"%.100s\" is no rule. For a cause, explain the rule that stands above "
                         "it in the report, such as lvds.wiring",
                         arguments->operand);
        PS_APPEND(error->message, ". Try: panelsim explain");
        return CLI_UNUSABLE;
    }
    const struct ps_rule_info *info = ps_rule_info(rule);
    printf("%s\n\nMeaning:   %s\nSource:    %s\nUsual fix: %s\n", info->id, info->meaning,
           info->source, info->fix);
    return print_limits(rule, error) ? CLI_PASS : CLI_UNUSABLE;
}

const struct cli_command cli_explain = {
    "explain",
    "[RULE]",
    0,
    "Explain a rule: its meaning, its source and the usual fix.\n"
    "Without a RULE, list them all.",
    "  panelsim explain power.T3\n"
    "  panelsim explain\n",
    run,
};
