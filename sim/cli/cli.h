// What the commands share: their options, the terminal, and how they end.
#pragma once

#include "base/settings.h"
#include "check/requirements.h"
#include "check/result.h"

enum { CLI_PASS = 0, CLI_FAIL = 1, CLI_UNUSABLE = 2, CLI_INTERRUPTED = 130 };

// Which options a command takes.
enum {
    CLI_SET = 1 << 0,
    CLI_SCENARIO = 1 << 1,
    CLI_OUT = 1 << 2,
    CLI_JSON = 1 << 3,
    CLI_DUMP_LINK = 1 << 4,
    CLI_PANEL = 1 << 5,
    CLI_EXPECT = 1 << 6,
    CLI_RTL = 1 << 7,
    CLI_SIGNAL = 1 << 8,
    CLI_LIST_SIGNALS = 1 << 9,
    CLI_JOBS = 1 << 10,
    CLI_SHARD = 1 << 11,
    CLI_JUNIT = 1 << 12,
    CLI_FORMAT = 1 << 13,
    CLI_DTB = 1 << 14,
    CLI_REQUIRE = 1 << 15,
};

struct cli_arguments {
    const char *operand; // NULL if an optional one was left out
    const char *scenario, *out, *dump_link, *panel, *expect, *jobs, *shard, *junit, *format, *dtb;
    bool json, rtl, list_signals;
    struct ps_requirements required;
    PS_LIST(const char *) signals, operands;
    struct ps_settings settings; // the device tree's, the scenario's, and then each --set
};

struct cli_command {
    const char *name;
    const char *operand; // as the usage names it; in brackets if optional, NULL if none
    unsigned options;
    const char *summary, *examples;
    // Gives the exit status. With CLI_UNUSABLE it sets the error.
    int (*run)(const struct cli_arguments *arguments, struct ps_error *error);
};

extern const struct cli_command cli_list, cli_show, cli_sim, cli_check, cli_regress, cli_export,
    cli_explain;

// `argv` starts at the command's name. Sets `wants_help` and stops if help is asked for.
bool cli_parse(const struct cli_command *command, int argc, char **argv,
               struct cli_arguments *arguments, bool *wants_help, struct ps_error *error);
void cli_print_help(const struct cli_command *command);

// --out, or out/NAME.
struct ps_path cli_output_folder(const struct cli_arguments *arguments, const char *name);
// It refuses a folder where the run would overwrite `picture`, an input that may be NULL.
bool cli_claim_folder(const char *folder, const char *picture, struct ps_error *error);
// Writes the files, prints the report, and gives the exit status.
int cli_conclude(const struct cli_arguments *arguments, const struct ps_result *result,
                 const char *folder, struct ps_error *error);

// A line of progress on standard error, if that is a terminal, a few times a second at most.
void cli_progress(const char *format, ...) PS_PRINTF(1);
void cli_progress_done(void);
// From now on Ctrl-C only sets a flag.
void cli_catch_interrupt(void);
bool cli_interrupted(void);
