// Runs whole sessions of the public API while memory runs out, each in a process of its own, and
// prints those that do not end well. test_low_memory.py builds it against libpanelsim.so.
//
//   low_memory sites PANEL [SETTING...]  fails the first allocation at each place that allocates
//   low_memory limit PANEL [SETTING...]  runs under ever larger limits of the address space
#include <errno.h>
#include <execinfo.h>
#include <fcntl.h>
#include <panelsim/panelsim.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

// A place is told by this many return addresses.
enum { DEPTH = 4, MOST_SITES = 4096 };
// The exit statuses of a session. None is one that the library could end a process with.
enum { COMPLETED = 40, REFUSED, WRONG };

static struct sites {
    atomic_size_t count;
    void *stacks[MOST_SITES][DEPTH];
} * sites;
static void **failing_site;
static atomic_bool watching, exhausted;
static bool stays_exhausted;

static bool must_fail(void)
{
    static _Thread_local bool inside;
    void *frames[DEPTH + 1] = {NULL}, **stack = frames + 1;
    if (!watching || inside)
        return false;
    if (!exhausted) {
        inside = true;
        backtrace(frames, DEPTH + 1);
        inside = false;
    }
    if (failing_site) {
        if (!exhausted && memcmp(stack, failing_site, sizeof *sites->stacks) != 0)
            return false;
        watching = exhausted = stays_exhausted;
        errno = ENOMEM;
        return true;
    }
    for (size_t i = 0; i < sites->count; i++) {
        if (memcmp(stack, sites->stacks[i], sizeof *sites->stacks) == 0)
            return false;
    }
    if (sites->count < MOST_SITES - 1)
        memcpy(sites->stacks[sites->count++], stack, sizeof *sites->stacks);
    return false;
}

// These replace the allocator of the whole process, and call glibc's own under its other names.
void *glibc_malloc(size_t size) __asm__("__libc_malloc");
void *glibc_calloc(size_t count, size_t size) __asm__("__libc_calloc");
void *glibc_realloc(void *memory, size_t size) __asm__("__libc_realloc");

void *malloc(size_t size)
{
    return must_fail() ? NULL : glibc_malloc(size);
}

void *calloc(size_t nmemb, size_t size)
{
    return must_fail() ? NULL : glibc_calloc(nmemb, size);
}

void *realloc(void *ptr, size_t size)
{
    return must_fail() ? NULL : glibc_realloc(ptr, size);
}

static void write_dpcd(struct panelsim *sim, unsigned address, uint8_t value)
{
    panelsim_aux_transfer(
        sim, &(struct panelsim_aux_msg){address, PANELSIM_AUX_NATIVE_WRITE, 0, &value, 1});
}

static void train(struct panelsim *sim)
{
    panelsim_set_link(sim, 1, 1620, 0);
    panelsim_set_drive(sim, 0, 1, 1);
    write_dpcd(sim, 0x100, 6);
    write_dpcd(sim, 0x101, 1);
    for (enum panelsim_pattern pattern = PANELSIM_PATTERN_TPS1; pattern != PANELSIM_PATTERN_TPS3;
         pattern++) {
        panelsim_set_pattern(sim, pattern);
        write_dpcd(sim, 0x102, (uint8_t)(0x20 | pattern));
        panelsim_wait_us(sim, 100);
    }
    panelsim_set_pattern(sim, PANELSIM_PATTERN_IDLE);
    write_dpcd(sim, 0x102, 0);
}

static off_t size_of(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 ? status.st_size : -1;
}

static int run_session(char **arguments)
{
    char error[200] = "";
    uint8_t edid[256];
    struct panelsim *sim =
        panelsim_open(arguments[0], (const char *const *)arguments + 1, "out", error, sizeof error);
    if (!sim)
        return strstr(error, "emory") ? REFUSED : WRONG;
    panelsim_set_supply(sim, PANELSIM_SUPPLY_VEDID, 3.3, 100);
    panelsim_set_supply(sim, PANELSIM_SUPPLY_VDD, 3.3, 100);
    panelsim_wait_us(sim, 1000);
    if (panelsim_ddc_read_edid(sim, edid, sizeof edid) == -ENOTSUP)
        train(sim);
    panelsim_start_video(sim);
    panelsim_set_pwm(sim, 20000, 50);
    panelsim_set_pin(sim, "led_en", true);
    panelsim_wait_us(sim, 400);
    const int verdict = panelsim_finish(sim, NULL);
    const bool only_closable = panelsim_wait_us(sim, 1) == -ENOMEM &&
                               panelsim_get_hpd(sim) == -ENOMEM && !panelsim_get_finding(sim, 0);
    panelsim_close(sim);
    return verdict >= 0 ? COMPLETED : verdict == -ENOMEM && only_closable ? REFUSED : WRONG;
}

// Returns the session's exit status, or the negative number of the signal that ended it.
static int run_child(char **arguments, bool watched, rlim_t limit)
{
    int status = 0;
    fflush(stdout);
    if (fork() == 0) {
        alarm(120);
        if (limit)
            setrlimit(RLIMIT_AS, &(struct rlimit){limit, limit});
        watching = watched;
        _exit(run_session(arguments));
    }
    wait(&status);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

static int fail_each_site(char **arguments)
{
    int bad = 0, refused = 0;
    // The first backtrace loads a library, which must not happen inside malloc.
    backtrace((void *[1]){NULL}, 1);
    sites =
        mmap(NULL, sizeof *sites, PROT_READ | PROT_WRITE, MAP_SHARED, open("/dev/zero", O_RDWR), 0);
    if (run_child(arguments, true, 0) != COMPLETED)
        return puts("the session fails even with memory") != 0;
    const off_t report_size = size_of("out/report.json");
    for (size_t site = 0; site < sites->count; site++) {
        failing_site = sites->stacks[site];
        stays_exhausted = site % 2;
        const int status = run_child(arguments, true, 0);
        refused += status == REFUSED;
        // A session that completes all the same must give the whole report.
        if (status == REFUSED || (status == COMPLETED && size_of("out/report.json") == report_size))
            continue;
        bad++;
        printf("status %d when this failed:\n", status);
        fflush(stdout);
        backtrace_symbols_fd(failing_site, DEPTH, STDOUT_FILENO);
    }
    printf("%zu places, %d refused, %d bad\n", (size_t)sites->count, refused, bad);
    return bad || !refused;
}

static int raise_the_limit(char **arguments)
{
    int refused = 0, status = REFUSED;
    for (rlim_t limit = 8 << 20; status == REFUSED && limit < (rlim_t)8 << 30; limit += limit / 8) {
        status = run_child(arguments, false, limit);
        refused += status == REFUSED;
        printf("%d MiB: status %d\n", (int)(limit >> 20), status);
    }
    return status != COMPLETED || !refused;
}

int main(int argc, char **argv)
{
    if (argc < 3)
        return 2;
    return strcmp(argv[1], "sites") == 0 ? fail_each_site(argv + 2) : raise_the_limit(argv + 2);
}
