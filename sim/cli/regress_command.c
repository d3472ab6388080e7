// `regress`: each vector runs in a process of its own, so that one that crashes fails alone.
#include "cli/cli.h"
#include "regress/vector.h"
#include "report/colour.h"
#include "report/junit.h"

#include <dirent.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { MOST_JOBS = 1024, DEEPEST_FOLDER = 16, MOST_VECTORS = 100000, LOG_BYTES = 16384 };

struct job {
    char *path, *log;
    pid_t process;
    FILE *log_file;
    double start;
};

struct suite {
    const char *folder;
    PS_LIST(struct job) jobs;
    struct ps_test_case *cases;
    size_t failed, unusable, skipped;
};

// A profile may lie among the vectors, in a folder named "panels".
static bool collect(struct suite *suite, const char *path, int depth, struct ps_error *error)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return ps_fail(error, "%s: %s", path, strerror(errno));
    if (depth > DEEPEST_FOLDER || suite->jobs.count == MOST_VECTORS)
        return ps_fail(error, "%s: more than %d vectors, or folders more than %d deep", path,
                       MOST_VECTORS, DEEPEST_FOLDER);
    if (!S_ISDIR(status.st_mode)) {
        if (depth == 0 || ps_ends_with(path, ".ini"))
            *PS_PUSH(suite->jobs) = (struct job){.path = ps_duplicate(path)};
        return true;
    }
    struct dirent **entries;
    const int count = scandir(path, &entries, NULL, alphasort);
    bool collected = count >= 0 || ps_fail(error, "%s: %s", path, strerror(errno));
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        collected = collected && (*name == '.' || strcmp(name, "panels") == 0 ||
                                  collect(suite, ps_path_in(path, name).text, depth + 1, error));
        free(entries[i]);
    }
    if (count >= 0)
        free(entries);
    return collected;
}

static bool keep_shard(struct suite *suite, const char *shard, struct ps_error *error)
{
    char *end;
    const long index = strtol(shard, &end, 10), count = *end == '/' ? strtol(end + 1, &end, 10) : 0;
    if (*end || index < 1 || index > count)
        return ps_fail(error, "--shard %s: write K/N with K from 1 to N, as in --shard 2/4", shard);
    size_t kept = 0;
    for (size_t i = 0; i < suite->jobs.count; i++) {
        if ((long)i % count == index - 1)
            suite->jobs.items[kept++] = suite->jobs.items[i];
        else
            free(suite->jobs.items[i].path);
    }
    suite->jobs.count = kept;
    return true;
}

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

// The vector's whole path goes into one name, so that no two share a folder.
static struct ps_path folder_of(const struct suite *suite, const struct job *job)
{
    char name[200];
    const char *path = job->path + (ps_starts_with(job->path, "./") ? 2 : 0);
    const size_t length = strlen(path) - (ps_ends_with(path, ".ini") ? 4 : 0),
                 cut = length - PS_MIN(length, sizeof name - 1);
    PS_FORMAT(name, "%.*s", (int)(length - cut), path + cut);
    for (char *slash = name; (slash = strchr(slash, '/'));)
        *slash = '+';
    if (*name == '.')
        *name = '_';
    return ps_path_in(suite->folder, name);
}

static bool goes_on(void *context, ps_time now, size_t frames)
{
    (void)context, (void)now, (void)frames;
    return !cli_interrupted();
}

static bool start(const struct suite *suite, struct job *job, struct ps_error *error)
{
    fflush(stdout);
    job->start = seconds_now();
    job->log_file = tmpfile();
    job->process = job->log_file ? fork() : -1;
    if (job->process != 0)
        return job->process > 0 ||
               ps_fail(error, "cannot start %s: %s", job->path, strerror(errno));
    exit((int)ps_vector_run(job->path, folder_of(suite, job).text, job->log_file,
                            (struct ps_progress){NULL, goes_on}));
}

static void finish_one(struct suite *suite)
{
    int status = 0;
    const pid_t process = wait(&status);
    for (size_t i = 0; i < suite->jobs.count; i++) {
        struct job *job = &suite->jobs.items[i];
        if (job->process != process || !job->log_file)
            continue;
        job->log = ps_allocate(LOG_BYTES + 64, 1);
        rewind(job->log_file);
        job->log[fread(job->log, 1, LOG_BYTES, job->log_file)] = '\0';
        fclose(job->log_file);
        job->log_file = NULL;
        if (!WIFEXITED(status))
            ps_append(job->log, LOG_BYTES + 64, "it was ended by signal %d\n", WTERMSIG(status));
        const bool unusable = WIFEXITED(status) && WEXITSTATUS(status) == PS_VECTOR_UNUSABLE,
                   skipped = WIFEXITED(status) && WEXITSTATUS(status) == PS_VECTOR_SKIPPED,
                   failed = status != 0 && !unusable && !skipped;
        suite->cases[i] = (struct ps_test_case){job->path, job->log, seconds_now() - job->start,
                                                failed,    unusable, skipped};
        suite->skipped += skipped;
        suite->failed += failed;
        suite->unusable += unusable;
        printf("%s%-4s%s %5.1f s  %s\n%s",
               ps_colour(skipped  ? PS_YELLOW
                         : status ? PS_RED
                                  : PS_GREEN,
                         stdout),
               skipped  ? "skip"
               : status ? "FAIL"
                        : "ok",
               ps_colour(PS_PLAIN, stdout), suite->cases[i].seconds, job->path, job->log);
        if (failed)
            printf("Its files are in %s\n\n", folder_of(suite, job).text);
    }
}

static bool run_suite(struct suite *suite, long most_running, struct ps_error *error)
{
    long running = 0;
    bool started = true;
    suite->cases = ps_allocate(suite->jobs.count + 1, sizeof *suite->cases);
    cli_catch_interrupt();
    for (size_t next = 0;;) {
        const bool more = started && next < suite->jobs.count && !cli_interrupted();
        if (!more && !running)
            break;
        if (more && running < most_running) {
            started = start(suite, &suite->jobs.items[next++], error);
            running += started;
        } else {
            finish_one(suite);
            running--;
        }
    }
    return started && !cli_interrupted();
}

static bool prepare(struct suite *suite, const struct cli_arguments *arguments, long *jobs,
                    struct ps_error *error)
{
    char *end = NULL;
    *jobs = arguments->jobs ? strtol(arguments->jobs, &end, 10)
                            : PS_MAX(sysconf(_SC_NPROCESSORS_ONLN), 1);
    if (end && (*end || *jobs < 1 || *jobs > MOST_JOBS))
        return ps_fail(error, "-j %s: give a number from 1 to %d", arguments->jobs, MOST_JOBS);
    for (size_t i = 0; i < PS_MAX(arguments->operands.count, 1); i++) {
        if (!collect(suite, arguments->operands.count ? arguments->operands.items[i] : "vectors", 0,
                     error))
            return false;
    }
    if (suite->jobs.count == 0)
        return ps_fail(error, "there is no .ini file to run. Try: panelsim regress --help");
    return (!arguments->shard || keep_shard(suite, arguments->shard, error)) &&
           ps_make_folder(suite->folder, error);
}

// Before the vectors run, so that a bad path costs no time.
static bool make_folder_of(const char *file, struct ps_error *error)
{
    const char *slash = file ? strrchr(file, '/') : NULL;
    struct ps_path folder;
    if (!slash || slash == file)
        return true;
    PS_FORMAT(folder.text, "%.*s", (int)(slash - file), file);
    return ps_make_folder(folder.text, error);
}

static int run(const struct cli_arguments *arguments, struct ps_error *error)
{
    const struct ps_path folder = cli_output_folder(arguments, "regress");
    struct suite suite = {.folder = folder.text};
    long jobs;
    bool done = prepare(&suite, arguments, &jobs, error) &&
                make_folder_of(arguments->junit, error) && run_suite(&suite, jobs, error);
    if (done)
        printf("%zu of %zu vectors passed%s\n",
               suite.jobs.count - suite.skipped - suite.failed - suite.unusable,
               suite.jobs.count - suite.skipped,
               suite.skipped ? "; those of the other link were skipped" : "");
    done = done &&
           (!arguments->junit ||
            ps_write_junit(suite.cases, suite.jobs.count, arguments->junit, error)) &&
           (!suite.unusable || ps_fail(error, "%zu vector%s could not be run", suite.unusable,
                                       suite.unusable == 1 ? "" : "s"));
    for (size_t i = 0; i < suite.jobs.count; i++) {
        free(suite.jobs.items[i].path);
        free(suite.jobs.items[i].log);
    }
    free(suite.jobs.items);
    free(suite.cases);
    if (cli_interrupted())
        fputs("panelsim: interrupted, so there are no results\n", stderr);
    return cli_interrupted() ? CLI_INTERRUPTED
           : !done           ? CLI_UNUSABLE
           : suite.failed    ? CLI_FAIL
                             : CLI_PASS;
}

const struct cli_command cli_regress = {
    "regress",
    "[PATH]...",
    CLI_JOBS | CLI_SHARD | CLI_JUNIT | CLI_OUT,
    "Run regression vectors, and hold each against its expected results.\n"
    "PATH is a vector, or a folder of them; by default, vectors.",
    "  panelsim regress vectors/field -j 4\n"
    "  panelsim regress --shard 2/4 --junit results.xml\n",
    run,
};
