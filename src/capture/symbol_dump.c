#include "capture/symbol_dump.h"

#include "base/text.h"
#include "edp/decode/lane_decoder.h"
#include "trace/input.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

enum {
    WORD_BYTES = 4,
    BUFFER_BYTES = PS_BLOCK_WORDS * PS_MAX_LANES * WORD_BYTES,
    CODE_MASK = 0x3FF,
    FAR_BETTER = 8,
};
// How far in to look for something other than TPS1, which looks the same on any number of lanes.
#define LONGEST_SURVEY ((uint64_t)1 << 30)

struct ps_symbol_dump {
    char *path;
    struct ps_input *input;
    int lanes, rate_mbps;
    uint8_t bytes[BUFFER_BYTES];
    uint32_t words[PS_MAX_LANES][PS_BLOCK_WORDS];
};

bool ps_is_symbol_dump(const char *path)
{
    return ps_ends_with(path, ".u16") || ps_ends_with(path, ".u16.xz") ||
           ps_ends_with(path, ".u16.gz");
}

static uint32_t code_at(const uint8_t *bytes, size_t index)
{
    return (uint32_t)(bytes[2 * index] | bytes[2 * index + 1] << 8);
}

static void split_lanes(struct ps_symbol_dump *dump, int lanes, size_t words)
{
    const size_t stride = (size_t)lanes;
    for (size_t lane = 0; lane < stride; lane++) {
        for (size_t i = 0; i < words; i++)
            dump->words[lane][i] = code_at(dump->bytes, 2 * i * stride + lane) |
                                   code_at(dump->bytes, (2 * i + 1) * stride + lane) << 10;
    }
}

static bool fill(struct ps_symbol_dump *dump, size_t size, uint64_t offset, size_t *count,
                 struct ps_error *error)
{
    if (!ps_input_read(dump->input, dump->bytes, size, count, error))
        return false;
    unsigned high_bytes = 0;
    for (size_t i = 1; i < *count; i += 2)
        high_bytes |= dump->bytes[i];
    for (size_t i = 0; high_bytes > CODE_MASK >> 8; i++) {
        if (code_at(dump->bytes, i) > CODE_MASK)
            return ps_fail(error,
                           "%s: byte %" PRIu64
                           ": %04X has more than ten bits, so this is not a dump of 8b/10b symbols",
                           dump->path, offset + 2 * i, code_at(dump->bytes, i));
    }
    return true;
}

// Lanes mixed together, or one lane with symbols left out, break the running disparity.
static size_t errors_as(struct ps_symbol_dump *dump, int lanes, size_t bytes)
{
    const size_t words = PS_MIN(bytes / WORD_BYTES, PS_BLOCK_WORDS) / (size_t)lanes;
    size_t errors = 0;
    split_lanes(dump, lanes, words);
    struct ps_lane_decoder decoder = {0};
    for (size_t at = 0; at + 1 < words; at += PS_CHUNK_WORDS) {
        ps_symbol symbols[2 * PS_CHUNK_WORDS];
        errors += ps_lane_decode(&decoder, dump->words[0] + at,
                                 PS_MIN(words - at - 1, PS_CHUNK_WORDS), symbols);
    }
    return errors;
}

// A wrong count breaks about a third of the symbols of a scrambled stream. The right one may have
// errors too, where a lane starts or a bit is lost, so it has only to be far better than the rest.
static int far_best_lanes(struct ps_symbol_dump *dump, size_t bytes, bool *decodes)
{
    size_t fewest = SIZE_MAX, next = SIZE_MAX;
    int best = 0;
    for (int lanes = 1; lanes <= PS_MAX_LANES; lanes *= 2) {
        const size_t errors = errors_as(dump, lanes, bytes) * (size_t)lanes;
        next = PS_MIN(next, PS_MAX(errors, fewest));
        best = errors < fewest ? lanes : best;
        fewest = PS_MIN(fewest, errors);
    }
    *decodes |= fewest == 0;
    return next > FAR_BETTER * (fewest + PS_MAX_LANES) ? best : 0;
}

static bool count_lanes(struct ps_symbol_dump *dump, struct ps_error *error)
{
    const size_t size = (size_t)PS_BLOCK_WORDS * WORD_BYTES;
    size_t count = size;
    bool decodes = false;
    for (uint64_t offset = 0; count == size && offset < LONGEST_SURVEY; offset += count) {
        if (!fill(dump, size, offset, &count, error))
            return false;
        if (count > 8 && memcmp(dump->bytes, dump->bytes + 8, count - 8) == 0)
            decodes = true;
        else if ((dump->lanes = far_best_lanes(dump, count, &decodes)))
            return true;
    }
    return ps_fail(error, "%s: %s; say how many it has with --set link.lanes=N", dump->path,
                   decodes ? "it reads as well on 1, 2 or 4 lanes, as training patterns do"
                           : "it is not clean 8b/10b on 1, 2 or 4 lanes");
}

struct ps_symbol_dump *ps_symbol_dump_open(const char *path, int lanes, int rate_mbps,
                                           struct ps_error *error)
{
    struct ps_symbol_dump *dump = PS_NEW(struct ps_symbol_dump);
    dump->path = ps_duplicate(path);
    dump->lanes = lanes;
    dump->rate_mbps = rate_mbps;
    dump->input = ps_input_open(path, error);
    if (dump->input && (lanes || count_lanes(dump, error)))
        return dump;
    ps_symbol_dump_close(dump);
    return NULL;
}

bool ps_symbol_dump_play(struct ps_symbol_dump *dump, const struct ps_pin_sink *sink,
                         void (*progress)(double share, ps_time time),
                         struct ps_capture_summary *summary, struct ps_error *error)
{
    const size_t clock_bytes = (size_t)dump->lanes * WORD_BYTES,
                 size = PS_BLOCK_WORDS * clock_bytes;
    struct ps_lane_block block = {.span.clock =
                                      ps_clock_steady(0, dump->rate_mbps * 1e6 / PS_LANE_WORD_BITS),
                                  .lanes = dump->lanes,
                                  .captured = true};
    for (int lane = 0; lane < dump->lanes; lane++)
        block.words[lane] = dump->words[lane];
    size_t count = size;
    if (!ps_input_rewind(dump->input, error))
        return false;
    for (; count == size; block.span.first += (int64_t)block.span.count) {
        if (!fill(dump, size, (uint64_t)block.span.first * clock_bytes, &count, error))
            return false;
        block.span.count = count / clock_bytes;
        split_lanes(dump, dump->lanes, block.span.count);
        if (sink->lanes)
            sink->lanes(sink->context, &block);
        if (progress)
            progress(ps_input_progress(dump->input), ps_span_time(&block.span, 0));
    }
    summary->end = ps_span_time(&block.span, 0);
    summary->truncated = ps_input_truncated(dump->input) || count % (clock_bytes / 2) != 0;
    return true;
}

void ps_symbol_dump_close(struct ps_symbol_dump *dump)
{
    if (!dump)
        return;
    ps_input_close(dump->input);
    free(dump->path);
    free(dump);
}

void ps_symbol_dump_write(FILE *file, int *lanes, const struct ps_lane_block *block)
{
    if (*lanes && *lanes != block->lanes && fflush(file) == 0 && ftruncate(fileno(file), 0) == 0)
        fseek(file, 0, SEEK_SET);
    *lanes = block->lanes;
    uint8_t bytes[BUFFER_BYTES], *out = bytes;
    for (size_t symbol = 0; symbol < 2 * block->span.count; symbol++) {
        for (int lane = 0; lane < block->lanes; lane++) {
            const uint32_t code = block->words[lane][symbol / 2] >> 10 * (symbol % 2) & CODE_MASK;
            *out++ = (uint8_t)code;
            *out++ = (uint8_t)(code >> 8);
        }
    }
    fwrite(bytes, 1, (size_t)(out - bytes), file);
}
