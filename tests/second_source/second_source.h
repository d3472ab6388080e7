/* The second source's inner loops, which native.py calls. They use nothing from src or sim.
 * A wire is a string of levels, one character for each bit: '0', '1', 'x' or 'z'. */
#ifndef SECOND_SOURCE_H
#define SECOND_SOURCE_H

#include <stdint.h>

/* A symbol is a byte with these flags. */
enum {
    SS_CONTROL = 0x100,  /* a K code */
    SS_PLAIN = 0x200,    /* not scrambled */
    SS_RESEED = 0x400,   /* the next symbol is scrambled with the seed itself */
    SS_NEGATIVE = 0x800, /* coded from a negative running disparity, as a pattern's start is */
};

/* Scrambles and codes one lane, and writes ten levels for each symbol, the first bit first. */
void ss_code_lane(const uint16_t *symbols, int64_t count, int seed, int first_state, char *levels);

/* Cuts a wire into `count` words of ten bits, bit 0 first, and stores them `stride` words apart. */
void ss_pack_words(const char *levels, int64_t count, int stride, uint16_t *words);

enum { SS_MAX_WIDTH = 64 };

struct ss_variable {
    int32_t width; /* in characters, for a real */
    int32_t is_real;
};

/* Evenly spaced samples that drive some or all of a variable's bits. */
struct ss_track {
    const char *levels;
    int64_t count;
    int32_t variable;
    int32_t position; /* of its leftmost character in the variable's value */
    int32_t width;
    int32_t reversed; /* a sample's first level is its least significant bit */
    double start_ps, step_ps;
    double jitter_ps;     /* each edge moves at random by up to this much, either way */
    double fall_delay_ps; /* edges to 0 are this much late */
    double spread;        /* the period swings by this share either way, in a triangle */
    double spread_period_ps;
};

struct ss_dump {
    const char *path, *header;
    double begin_ps, end_ps; /* what is recorded */
    double origin_ps;        /* the file's time 0 */
    double unit_ps;
    int32_t trim; /* leave out the leading digits that a reader fills in */
    int32_t variable_count, track_count;
    const struct ss_variable *variables;
    const struct ss_track *tracks;
};

/* Writes a VCD, in which variable n has the code '!' + n. Where two tracks drive a bit at the same
 * time, the later in the list wins. Returns 0, or -1 if the file could not be written. */
int ss_write_vcd(const struct ss_dump *dump);

#endif
