// Prints docs/settings.md or docs/rules.md from the tables in the code: `make docs`.
#include "base/text.h"
#include "panel/panel.h"
#include "rules/causes.h"
#include "scenario.h"

#include <stdio.h>
#include <string.h>

static void put_cell(const char *text)
{
    for (; *text; text++)
        printf(*text == '|' ? "\\%c" : "%c", *text);
    fputs(" | ", stdout);
}

static void put_values(const struct ps_key *key)
{
    static const char *const kinds[] = {[PS_KEY_SWITCH] = "`on`, `off`",
                                        [PS_KEY_TEXT] = "text",
                                        [PS_KEY_PATH] = "path",
                                        [PS_KEY_BYTES] = "hex bytes"};
    char text[800] = "";
    PS_FORMAT(text, "%s",
              key->type == PS_KEY_INTEGER || key->type == PS_KEY_QUANTITY
                  ? ps_show_range(key->min, key->max, key->unit).text
              : key->type == PS_KEY_SET ? "`none`, `all`, or a list of "
              : key->choices            ? ""
                                        : kinds[key->type]);
    for (const char *choice = key->choices; choice; choice = strchr(choice, '|')) {
        choice += *choice == '|';
        PS_APPEND(text, "%s`%.*s`", choice == key->choices ? "" : ", ", (int)strcspn(choice, "|"),
                  choice);
    }
    put_cell(text);
}

// True at the first of each family of names.
static bool put_heading(const char *name, const char **last)
{
    const size_t length = strcspn(name, ".");
    const bool first = strncmp(name, *last, length + 1) != 0;
    if (first)
        printf("\n## %.*s\n\n", (int)length, name);
    *last = name;
    return first;
}

static void put_keys(const struct ps_schema *schema)
{
    const char *last = "";
    for (const struct ps_key *key = schema->keys; key < schema->keys + schema->count; key++) {
        if (put_heading(key->name, &last))
            puts("| Key | Values | Default | Meaning |\n|---|---|---|---|");
        printf("| `%s` | ", key->name);
        put_values(key);
        put_cell(key->fallback ? key->fallback : "");
        put_cell(key->help);
        putchar('\n');
    }
}

static void put_settings(void)
{
    puts("# Settings\n\n<!-- Written by `make docs` from sim/scenario.c and "
         "src/panel/panel_keys.c. -->\n\n"
         "`--set link.rate=1620`, and `rate = 1620` under `[link]` in a scenario, are the same "
         "setting. `--set` wins over a\n"
         "scenario, and a scenario over `--dtb`. In `sim`, `link.*` is what the source does, and "
         "the panel stays as its profile\n"
         "says. In `check`, it states what the capture cannot tell.\n\n"
         "Times need a unit (`210ms`, `1.5 s`). Letter case does not matter, and a decimal comma "
         "is read where it leaves no\n"
         "doubt. A path is relative to the file that gives it. A file may be UTF-8, UTF-16 or "
         "Latin-1, of 1 MiB and 2,000\n"
         "settings at most; a long value goes on over indented lines. [panels.md](panels.md) "
         "describes the other sections of a\n"
         "profile, which `--set` takes too.");
    put_keys(&ps_scenario_schema);
    put_keys(&ps_panel_schema);
}

static void put_rules(void)
{
    const char *last = "";
    puts("# Rules\n\n<!-- Written by `make docs` from src/rules/rules.def. -->\n\n"
         "An error fails the run. A warning is a departure that real panels tolerate; it becomes "
         "an error if it leads to one.\n"
         "`panelsim explain RULE` adds each built-in panel's limits.");
    for (enum ps_rule rule = 0; rule < PS_RULE_COUNT; rule++) {
        const struct ps_rule_info *info = ps_rule_info(rule);
        if (put_heading(info->id, &last))
            puts("| Rule | What must hold, or is measured | Source | Usual fix "
                 "|\n|---|---|---|---|");
        printf("| `%s` | ", info->id);
        put_cell(ps_rule_meaning(rule, PS_LINK_UNKNOWN).text);
        put_cell(info->source);
        put_cell(ps_rule_fix(rule, PS_LINK_UNKNOWN).text);
        putchar('\n');
    }
    puts("\n## Causes\n\nA leading finding names a cause when the pins show one.\n\n| Cause | "
         "Meaning |\n|---|---|");
    for (enum ps_cause cause = 1; cause < PS_CAUSE_COUNT; cause++)
        printf("| `%s` | %s |\n", ps_cause_id(cause), ps_cause_info(cause)->meaning);
}

int main(int argc, char **argv)
{
    (argc > 1 && strcmp(argv[1], "rules") == 0 ? put_rules : put_settings)();
    return 0;
}
