#include "trace/byte_source.h"

#include "base/memory.h"
#include "base/output_file.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

static const struct converter {
    const char *magic;
    size_t magic_bytes;
    const char *package, *words[5]; // the path follows them
} converters[] = {
    {"\0\0\0\0\0\0\0\1\x49", 9, "gtkwave", {"fst2vcd", "-f"}},
    {"\xFE\0\0\0", 4, "gtkwave", {"fst2vcd", "-f"}},
    {"PK\3\4", 4, "sigrok-cli", {"sigrok-cli", "-O", "vcd", "-i"}},
};

struct ps_byte_source {
    char *path;
    FILE *file, *copy; // the latter holds what a pipe has given so far
    const struct converter *converter;
    pid_t child;
    bool replaying, committed;
    double size, offset;
    struct ps_error failure;
};

static void fail(struct ps_byte_source *source, const char *what)
{
    ps_require_no_enomem();
    if (!*source->failure.message)
        ps_error_set(&source->failure, "%s: %s%s", source->path, what, strerror(errno));
}

// True if it ended well.
static bool reap_child(struct ps_byte_source *source)
{
    int status = 0;
    const bool reaped = waitpid(source->child, &status, 0) == source->child;
    source->child = 0;
    return reaped && WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

static void close_file(struct ps_byte_source *source)
{
    if (source->file && source->file != stdin)
        fclose(source->file);
    source->file = NULL;
    if (source->child) {
        kill(source->child, SIGKILL);
        reap_child(source);
    }
}

static void start_converter(struct ps_byte_source *source)
{
    const struct converter *converter = source->converter;
    const struct ps_path path = ps_path_in(*source->path == '/' ? "" : ".", source->path);
    char command[64] = "", *words[PS_COUNT(converter->words) + 2] = {NULL};
    size_t count = 0;
    for (; converter->words[count]; count++) {
        words[count] = (char *)converter->words[count];
        PS_APPEND(command, "%s ", words[count]);
    }
    words[count] = (char *)path.text;

    int ends[2];
    close_file(source);
    if (pipe(ends) != 0) {
        fail(source, "");
        return;
    }
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_addclose(&actions, ends[0]);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    if (posix_spawnp(&source->child, words[0], &actions, NULL, words, environ) != 0) {
        source->child = 0;
        ps_error_set(&source->failure,
                     "%s: reading it needs %s, from the package %s. Or convert it elsewhere: "
                     "%sFILE > capture.vcd",
                     source->path, words[0], converter->package, command);
    }
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    source->file = fdopen(ends[0], "rb");
}

static void choose_converter(struct ps_byte_source *source)
{
    char start[16] = "x";
    const size_t count = ps_byte_source_read(source, start, sizeof start);
    for (const struct converter *converter = converters;
         converter < converters + PS_COUNT(converters); converter++) {
        if (count >= converter->magic_bytes &&
            memcmp(start, converter->magic, converter->magic_bytes) == 0)
            source->converter = converter;
    }
    if (source->converter && (source->copy || source->file == stdin))
        ps_error_set(&source->failure,
                     "%s: an FST or sigrok file cannot come through a pipe; give its name",
                     source->path);
    else
        ps_byte_source_rewind(source);
}

struct ps_byte_source *ps_byte_source_open(const char *path, struct ps_error *error)
{
    struct ps_byte_source *source = PS_NEW(struct ps_byte_source);
    struct stat status;
    source->path = ps_duplicate(path);
    source->file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!source->file || fstat(fileno(source->file), &status) != 0)
        fail(source, "");
    else if (S_ISREG(status.st_mode))
        source->size = (double)status.st_size;
    else if (!(source->copy = tmpfile()))
        fail(source, "cannot make a temporary file: ");
    if (!*source->failure.message)
        choose_converter(source);
    if (ps_byte_source_check(source, error))
        return source;
    ps_byte_source_close(source);
    return NULL;
}

size_t ps_byte_source_read(struct ps_byte_source *source, void *buffer, size_t size)
{
    if (*source->failure.message)
        return 0;
    const size_t old = source->replaying ? fread(buffer, 1, size, source->copy) : 0;
    source->replaying &= old == size;
    const size_t fresh = fread((char *)buffer + old, 1, size - old, source->file);
    if (ferror(source->file))
        fail(source, "");
    if (fresh && source->copy && !source->committed &&
        (fseek(source->copy, 0, SEEK_END) != 0 ||
         fwrite((char *)buffer + old, 1, fresh, source->copy) != fresh))
        fail(source, "cannot write a temporary file: ");
    if (old + fresh < size && source->child && !reap_child(source))
        ps_error_set(&source->failure, "%s: %s cannot read it; the file is damaged or cut short",
                     source->path, source->converter->words[0]);
    source->offset += (double)(old + fresh);
    return old + fresh;
}

bool ps_byte_source_check(const struct ps_byte_source *source, struct ps_error *error)
{
    if (*source->failure.message)
        *error = source->failure;
    return !*source->failure.message;
}

void ps_byte_source_rewind(struct ps_byte_source *source)
{
    source->offset = 0;
    source->replaying = source->copy;
    if (source->converter)
        start_converter(source);
    else if (fseek(source->copy ? source->copy : source->file, 0, SEEK_SET) != 0)
        fail(source, "");
}

void ps_byte_source_commit(struct ps_byte_source *source)
{
    source->committed = true;
}

double ps_byte_source_offset(const struct ps_byte_source *source)
{
    return source->offset;
}

double ps_byte_source_progress(const struct ps_byte_source *source)
{
    return source->size > 0 && !source->converter ? source->offset / source->size : -1;
}

void ps_byte_source_close(struct ps_byte_source *source)
{
    if (!source)
        return;
    close_file(source);
    if (source->copy)
        fclose(source->copy);
    free(source->path);
    free(source);
}
