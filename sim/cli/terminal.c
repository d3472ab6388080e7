// Progress, Ctrl-C, and the end of a command.
#include "cli/cli.h"

#include "report/files.h"
#include "report/json.h"
#include "report/text.h"

#include <ctype.h>
#include <signal.h>
#include <stdarg.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

static volatile sig_atomic_t interrupted;
static bool progress_shown;

static void note_interrupt(int signal_number)
{
    interrupted = signal_number;
}

void cli_catch_interrupt(void)
{
    // A second Ctrl-C ends the program at once.
    const struct sigaction action = {.sa_handler = note_interrupt,
                                     .sa_flags = (int)(SA_RESETHAND | SA_RESTART)};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

bool cli_interrupted(void)
{
    return interrupted;
}

void cli_progress(const char *format, ...)
{
    enum { UNKNOWN = -1, NANOSECONDS_BETWEEN = 100000000 };
    static int on_terminal = UNKNOWN;
    static long last_slot = UNKNOWN;
    if (on_terminal == UNKNOWN)
        on_terminal = isatty(STDERR_FILENO);
    struct timespec now;
    if (!on_terminal || clock_gettime(CLOCK_MONOTONIC, &now) != 0 ||
        now.tv_nsec / NANOSECONDS_BETWEEN == last_slot)
        return;
    last_slot = now.tv_nsec / NANOSECONDS_BETWEEN;
    progress_shown = true;
    va_list arguments;
    va_start(arguments, format);
    fputc('\r', stderr);
    vfprintf(stderr, format, arguments);
    fputs("\033[K", stderr);
    va_end(arguments);
}

void cli_progress_done(void)
{
    if (progress_shown)
        fputs("\r\033[K", stderr);
    progress_shown = false;
}

struct ps_path cli_output_folder(const struct cli_arguments *arguments, const char *name)
{
    struct ps_path folder;
    if (arguments->out) {
        PS_FORMAT(folder.text, "%s", arguments->out);
        return folder;
    }
    // A name from a profile must not lead out of the folder.
    char safe[200];
    PS_FORMAT(safe, "%s", *name ? name : "_");
    for (char *at = safe; *at; at++) {
        if (*at == '/' || (at == safe && *at == '.') || iscntrl((unsigned char)*at))
            *at = '_';
    }
    return ps_path_in("out", safe);
}

bool cli_claim_folder(const char *folder, const char *picture, struct ps_error *error)
{
    static const char *const names[] = {"frame.png", "glass.png", "diff.png"};
    struct stat input, output;
    for (size_t i = 0; picture && stat(picture, &input) == 0 && i < PS_COUNT(names); i++) {
        if (lstat(ps_path_in(folder, names[i]).text, &output) == 0 &&
            output.st_dev == input.st_dev && output.st_ino == input.st_ino)
            return ps_fail(error,
                           "%s: this run would write over it. Copy it elsewhere, or choose another "
                           "folder with --out",
                           picture);
    }
    const bool claimed = ps_claim_folder(folder, error);
    if (!claimed)
        PS_APPEND(error->message, ". Choose another with --out");
    return claimed;
}

static void list_files(const char *folder, bool has_trace)
{
    static const char *const names[] = {"report.html", "report.json", "frame.png",  "glass.png",
                                        "diff.png",    "trace.vcd",   "trace.gtkw", "capture.gtkw"};
    printf("Files in %s:", folder);
    for (size_t i = 0; i < PS_COUNT(names); i++) {
        if (!ps_starts_with(names[i], has_trace ? "capture" : "trace") &&
            access(ps_path_in(folder, names[i]).text, F_OK) == 0)
            printf(" %s", names[i]);
    }
    putchar('\n');
}

int cli_conclude(const struct cli_arguments *arguments, const struct ps_result *result,
                 const char *folder, struct ps_error *error)
{
    cli_progress_done();
    if (!ps_report_files(result, folder, error))
        return CLI_UNUSABLE;
    if (arguments->json) {
        ps_report_json(result, stdout);
    } else {
        ps_report_text(result, stdout);
        list_files(folder, result->simulated);
        ps_report_verdict(result, stdout);
    }
    return ps_result_passed(result) ? CLI_PASS : CLI_FAIL;
}
