// The command line's options.
#include "cli/cli.h"
#include "panel/device_tree.h"

#include <string.h>

#define FIELD(name) offsetof(struct cli_arguments, name)

static const struct option {
    unsigned flag;
    const char *name, *value, *help;
    size_t offset; // of a string if it takes a value, and otherwise of a bool
} options[] = {
    {CLI_PANEL, "--panel", "PANEL", "judge by this panel's datasheet too", FIELD(panel)},
    {CLI_SCENARIO, "--scenario", "FILE", "read settings from an INI file", FIELD(scenario)},
    {CLI_DTB, "--dtb", "FILE", "set the source up as this compiled device tree does", FIELD(dtb)},
    {CLI_FORMAT, "--format", "FORMAT", "verilog, dts, modeline, edid or profile", FIELD(format)},
    {CLI_SET, "--set", "KEY=VALUE", "one setting; may be repeated (see docs/settings.md)", 0},
    {CLI_SIGNAL, "--signal", "ROLE=NAME", "say which signal is a pin; may be repeated", 0},
    {CLI_LIST_SIGNALS, "--list-signals", NULL, "only list the capture's signals",
     FIELD(list_signals)},
    {CLI_EXPECT, "--expect", "FILE.png", "compare every frame with this picture", FIELD(expect)},
    {CLI_RTL, "--rtl", NULL, "replay the capture into the receiver RTL too", FIELD(rtl)},
    {CLI_REQUIRE, "--require", "FAMILY,...", "fail unless rules of these families are judged", 0},
    {CLI_DUMP_LINK, "--dump-link", "FILE.u16", "write the eDP lanes as a symbol dump",
     FIELD(dump_link)},
    {CLI_JOBS, "-j", "N", "run this many at once; by default, one for each core", FIELD(jobs)},
    {CLI_SHARD, "--shard", "K/N", "run only every Nth vector, from the Kth", FIELD(shard)},
    {CLI_JUNIT, "--junit", "FILE", "write the results as JUnit XML", FIELD(junit)},
    {CLI_OUT, "--out", "DIR", "write the results here, and not to out/NAME", FIELD(out)},
    {CLI_JSON, "--json", NULL, "print JSON and nothing else", FIELD(json)},
};

void cli_print_help(const struct cli_command *command)
{
    printf("Usage: panelsim %s%s%s%s\n\n%s\n", command->name, command->operand ? " " : "",
           command->operand ? command->operand : "", command->options ? " [OPTION]..." : "",
           command->summary);
    if (command->options)
        puts("\nOptions:");
    for (const struct option *option = options; option < options + PS_COUNT(options); option++) {
        if (command->options & option->flag)
            printf("  %s %-*s %s\n", option->name, 21 - (int)strlen(option->name),
                   option->value ? option->value : "", option->help);
    }
    printf("\nExamples:\n%s", command->examples);
}

static const struct option *find_option(const struct cli_command *command, const char *word,
                                        struct ps_error *error)
{
    char name[64];
    PS_FORMAT(name, "%.*s", word[1] == '-' ? (int)strcspn(word, "=") : 2, word);
    for (const struct option *option = options; option < options + PS_COUNT(options); option++) {
        if (command->options & option->flag && strcmp(name, option->name) == 0)
            return option;
    }
    ps_error_set(error, "%s has no option %s. Try: panelsim %s --help", command->name, name,
                 command->name);
    return NULL;
}

// Takes the option at argv[*at], and its value.
static bool take_option(const struct cli_command *command, char **argv, int *at,
                        struct cli_arguments *arguments, struct ps_settings *assignments,
                        struct ps_error *error)
{
    const struct option *option = find_option(command, argv[*at], error);
    // A short option's value may follow it directly, as in -j4.
    const char *equals = argv[*at][1] == '-' ? strchr(argv[*at], '=')
                         : argv[*at][2]      ? argv[*at] + 1
                                             : NULL;
    if (!option)
        return false;
    if (!option->value) {
        *(bool *)((char *)arguments + option->offset) = true;
        return !equals || ps_fail(error, "%s takes no value", option->name);
    }
    const char *value = equals ? equals + 1 : argv[++*at];
    if (!value)
        return ps_fail(error, "%s needs a value: %s %s", option->name, option->name, option->value);
    if (option->flag == CLI_REQUIRE)
        return ps_require(&arguments->required, value, error);
    if (option->flag == CLI_SET)
        return ps_settings_add_assignment(assignments, value, error);
    *(option->flag == CLI_SIGNAL ? PS_PUSH(arguments->signals)
                                 : (const char **)((char *)arguments + option->offset)) = value;
    return true;
}

static void move_settings(struct ps_settings *from, struct ps_settings *to)
{
    for (size_t i = 0; i < from->list.count; i++)
        *PS_PUSH(to->list) = from->list.items[i];
    free(from->list.items);
}

bool cli_parse(const struct cli_command *command, int argc, char **argv,
               struct cli_arguments *arguments, bool *wants_help, struct ps_error *error)
{
    struct ps_settings assignments = {0};
    bool parsed = true, only_operands = false;
    for (int at = 1; parsed && at < argc && !*wants_help; at++) {
        const char *word = argv[at];
        if (only_operands || word[0] != '-' || !word[1]) {
            parsed =
                (command->operand &&
                 (!arguments->operand || ps_ends_with(command->operand, "..."))) ||
                ps_fail(error, "unexpected \"%s\". Try: panelsim %s --help", word, command->name);
            *PS_PUSH(arguments->operands) = arguments->operand = word;
        } else if (strcmp(word, "--") == 0) {
            only_operands = true;
        } else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) {
            *wants_help = true;
        } else {
            parsed = take_option(command, argv, &at, arguments, &assignments, error);
        }
    }
    if (parsed && !*wants_help && command->operand && command->operand[0] != '[' &&
        !arguments->operand)
        parsed = ps_fail(error, "%s needs a %s. Try: panelsim %s --help", command->name,
                         command->operand, command->name);
    // In rising order of precedence: the device tree, the scenario, and --set.
    struct ps_settings stated = {0};
    struct ps_error remarks = {""};
    if (parsed && !*wants_help && arguments->scenario)
        parsed = ps_settings_add_file(&stated, arguments->scenario, error);
    move_settings(&assignments, &stated);
    if (parsed && !*wants_help && arguments->dtb)
        parsed =
            ps_settings_add_device_tree(&arguments->settings, arguments->dtb,
                                        ps_settings_find(&stated, "video.mode"), &remarks, error);
    fputs(remarks.message, stderr);
    move_settings(&stated, &arguments->settings);
    return parsed;
}
