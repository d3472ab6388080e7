#include "base/output_file.h"

#include "base/memory.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

bool ps_output_open(struct ps_output *output, const char *path, struct ps_error *error)
{
    PS_FORMAT(output->path, "%s", path);
    PS_FORMAT(output->draft_path, "%s.%ld.part", path, (long)getpid());
    // Renaming over a device or a pipe would replace it.
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        output->draft_path[0] = '\0';
    output->file = fopen(*output->draft_path ? output->draft_path : path, "wb");
    if (!output->file)
        ps_require_no_enomem();
    return output->file || ps_fail(error, "cannot write %s: %s", path, strerror(errno));
}

bool ps_output_commit(struct ps_output *output, struct ps_error *error)
{
    bool written = fflush(output->file) == 0 && !ferror(output->file);
    written = fclose(output->file) == 0 && written;
    output->file = NULL;
    if (written && (!*output->draft_path || rename(output->draft_path, output->path) == 0))
        return true;
    ps_error_set(error, "cannot write %s: %s", output->path, strerror(errno));
    unlink(output->draft_path);
    return false;
}

void ps_output_discard(struct ps_output *output)
{
    if (!output->file)
        return;
    fclose(output->file);
    output->file = NULL;
    unlink(output->draft_path);
}

bool ps_make_folder(const char *path, struct ps_error *error)
{
    char partial[PS_PATH_MAX];
    const size_t length = strlen(path);
    if (length == 0 || length > PS_PATH_MAX - 256)
        return ps_fail(error, "the output folder's name is %s", length ? "too long" : "empty");
    for (size_t end = 1; end <= length; end++) {
        if (path[end] != '/' && path[end] != '\0')
            continue;
        PS_FORMAT(partial, "%.*s", (int)end, path);
        if (mkdir(partial, 0777) != 0 && errno != EEXIST)
            return ps_fail(error, "cannot make the folder %s: %s", partial, strerror(errno));
    }
    return access(ps_path_in(path, ".").text, W_OK) == 0 ||
           ps_fail(error, "cannot write in the folder %s: %s", path, strerror(errno));
}

bool ps_claim_folder(const char *path, struct ps_error *error)
{
    if (!ps_make_folder(path, error))
        return false;
    // Where a file system has no locks, each file is still written whole.
    const int folder = open(path, O_RDONLY | O_CLOEXEC);
    if (folder >= 0 && flock(folder, LOCK_EX) != 0)
        close(folder);
    return true;
}

bool ps_take_folder(const char *path, int *lock, struct ps_error *error)
{
    if (!ps_make_folder(path, error))
        return false;
    *lock = open(path, O_RDONLY | O_CLOEXEC);
    return *lock < 0 || flock(*lock, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK ||
           ps_fail(error, "another run is using the folder %s", path);
}

void ps_release_folder(int *lock)
{
    if (*lock >= 0)
        close(*lock);
    *lock = -1;
}

struct ps_path ps_path_in(const char *folder, const char *name)
{
    struct ps_path path;
    PS_FORMAT(path.text, "%s%s%s", folder, ps_ends_with(folder, "/") ? "" : "/", name);
    return path;
}
