#include "cli/cli.h"

#include <errno.h>
#include <signal.h>
#include <string.h>

static const struct cli_command *const commands[] = {
    &cli_list, &cli_show, &cli_sim, &cli_check, &cli_regress, &cli_export, &cli_explain};

static void print_overview(FILE *file)
{
    fputs("panelsim simulates and checks the eDP and LVDS links of laptop panels.\n\n"
          "Usage: panelsim COMMAND [ARGUMENT]...\n\nCommands:\n",
          file);
    for (size_t i = 0; i < PS_COUNT(commands); i++)
        fprintf(file, "  %-8s %.*s\n", commands[i]->name, (int)strcspn(commands[i]->summary, "\n"),
                commands[i]->summary);
    fputs("\nExit status: 0 if no error was found, 1 if one was, 2 if the input was unusable.\n"
          "Try: panelsim sim B116HAN05, or panelsim COMMAND --help\n",
          file);
}

static int run_command(const struct cli_command *command, int argc, char **argv,
                       struct ps_error *error)
{
    struct cli_arguments arguments = {0};
    bool wants_help = false;
    int status =
        cli_parse(command, argc, argv, &arguments, &wants_help, error) ? CLI_PASS : CLI_UNUSABLE;
    if (status == CLI_PASS && wants_help)
        cli_print_help(command);
    else if (status == CLI_PASS)
        status = command->run(&arguments, error);
    ps_settings_free(&arguments.settings);
    free(arguments.signals.items);
    free(arguments.operands.items);
    return status;
}

static int dispatch(int argc, char **argv, struct ps_error *error)
{
    const char *name = argv[1];
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0) {
        print_overview(stdout);
        return CLI_PASS;
    }
    if (strcmp(name, "--version") == 0) {
        puts("panelsim " PANELSIM_VERSION);
        return CLI_PASS;
    }
    struct ps_nearest nearest = {.wanted = name};
    for (size_t i = 0; i < PS_COUNT(commands); i++) {
        if (strcmp(name, commands[i]->name) == 0)
            return run_command(commands[i], argc - 1, argv + 1, error);
        ps_nearest_offer(&nearest, commands[i]->name);
    }
    ps_error_set(error, "unknown command \"%s\"; the nearest is %s. Try: panelsim --help", name,
                 nearest.name);
    return CLI_UNUSABLE;
}

// Only a line that suggests options may start a new line; any other control character is from the
// input.
static void print_error(char *message)
{
    fputs("panelsim: ", stderr);
    for (char *line = message, *next; line; line = next) {
        next = strstr(line, "\n  --");
        if (next)
            *next++ = '\0';
        ps_make_printable(line);
        fprintf(stderr, "%s\n", line);
    }
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        print_overview(stderr);
        return CLI_UNUSABLE;
    }
    // A limit on file size is then an error like a full disk.
    signal(SIGXFSZ, SIG_IGN);
    struct ps_error error = {""};
    int status = dispatch(argc, argv, &error);
    if ((fflush(stdout) != 0 || ferror(stdout)) && status != CLI_UNUSABLE) {
        ps_error_set(&error, "cannot write to standard output: %s", strerror(errno));
        status = CLI_UNUSABLE;
    }
    cli_progress_done();
    if (status == CLI_UNUSABLE)
        print_error(error.message);
    return status;
}
