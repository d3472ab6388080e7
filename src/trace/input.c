#include "trace/input.h"

#include "base/memory.h"
#include "trace/byte_source.h"

#include <lzma.h>
#include <string.h>
#include <zlib.h>

// Room for the 64 MiB dictionary of xz -9.
#define XZ_MEMORY_LIMIT ((uint64_t)80 << 20)

enum packing { PLAIN, GZIP, XZ };

struct ps_input {
    struct ps_byte_source *source;
    char *path;
    enum packing packing;
    z_stream gzip;
    lzma_stream xz;
    bool complete, ended;
    uint8_t *next; // in `raw`
    size_t available;
    uint8_t raw[1 << 16];
};

static void refill(struct ps_input *input)
{
    input->next = input->raw;
    input->available = ps_byte_source_read(input->source, input->raw, sizeof input->raw);
}

static void end_unpacking(struct ps_input *input)
{
    if (input->packing == GZIP)
        inflateEnd(&input->gzip);
    lzma_end(&input->xz);
    input->packing = PLAIN;
    input->complete = input->ended = false;
}

static bool start_unpacking(struct ps_input *input, struct ps_error *error)
{
    bool ready = true;
    refill(input);
    if (memcmp(input->raw, "\x1F\x8B", 2) == 0) {
        input->packing = GZIP;
        input->gzip = (z_stream){0};
        ready = inflateInit2(&input->gzip, 16 + MAX_WBITS) == Z_OK;
    } else if (memcmp(input->raw, "\3757zXZ", 5) == 0) {
        input->packing = XZ;
        ready = lzma_stream_decoder(&input->xz, XZ_MEMORY_LIMIT, LZMA_CONCATENATED) == LZMA_OK;
    }
    return ps_byte_source_check(input->source, error) &&
           (ready || ps_fail(error, "%s: there is no memory to unpack it", input->path));
}

struct ps_input *ps_input_open(const char *path, struct ps_error *error)
{
    struct ps_input *input = PS_NEW(struct ps_input);
    input->path = ps_duplicate(path);
    input->source = ps_byte_source_open(path, error);
    if (input->source && start_unpacking(input, error))
        return input;
    ps_input_close(input);
    return NULL;
}

bool ps_input_rewind(struct ps_input *input, struct ps_error *error)
{
    end_unpacking(input);
    ps_byte_source_rewind(input->source);
    return start_unpacking(input, error);
}

void ps_input_commit(struct ps_input *input)
{
    ps_byte_source_commit(input->source);
}

// Both unpack what they can of the raw bytes and give NULL, or what is wrong with them.
static const char *unpack_gzip(struct ps_input *input, uint8_t **out, size_t *room)
{
    z_stream *stream = &input->gzip;
    if (input->complete && (input->available == 0 || *input->next != 0x1F)) {
        input->ended = true;
        return NULL;
    }
    if (input->complete)
        inflateReset(stream);
    stream->next_in = input->next;
    stream->avail_in = (uInt)input->available;
    stream->next_out = *out;
    stream->avail_out = (uInt)*room;
    const int status = inflate(stream, Z_NO_FLUSH);
    input->next = stream->next_in;
    input->available = stream->avail_in;
    *out = stream->next_out;
    *room = stream->avail_out;
    input->complete = status == Z_STREAM_END;
    input->ended = status == Z_BUF_ERROR;
    return status == Z_OK || input->complete || input->ended ? NULL : "the gzip data is damaged";
}

static const char *unpack_xz(struct ps_input *input, uint8_t **out, size_t *room)
{
    lzma_stream *stream = &input->xz;
    stream->next_in = input->next;
    stream->avail_in = input->available;
    stream->next_out = *out;
    stream->avail_out = *room;
    const lzma_ret status = lzma_code(stream, input->available ? LZMA_RUN : LZMA_FINISH);
    input->next += input->available - stream->avail_in;
    input->available = stream->avail_in;
    *out = stream->next_out;
    *room = stream->avail_out;
    input->complete = status == LZMA_STREAM_END;
    input->ended = input->complete || status == LZMA_BUF_ERROR;
    if (status == LZMA_MEMLIMIT_ERROR)
        return "unpacking it needs over 80 MiB; unpack it with xz first";
    return status == LZMA_OK || input->ended ? NULL : "the xz data is damaged";
}

bool ps_input_read(struct ps_input *input, void *buffer, size_t size, size_t *count,
                   struct ps_error *error)
{
    uint8_t *out = buffer;
    size_t room = size;
    if (input->packing == PLAIN) {
        const size_t held = PS_MIN(size, input->available);
        memcpy(out, input->next, held);
        input->next += held;
        input->available -= held;
        room -= held + ps_byte_source_read(input->source, out + held, size - held);
    }
    while (input->packing != PLAIN && room && !input->ended) {
        if (!input->available)
            refill(input);
        const char *problem =
            (input->packing == GZIP ? unpack_gzip : unpack_xz)(input, &out, &room);
        if (problem)
            return ps_fail(error, "%s: near byte %.0f: %s", input->path,
                           ps_byte_source_offset(input->source) - (double)input->available,
                           problem);
    }
    *count = size - room;
    return ps_byte_source_check(input->source, error);
}

bool ps_input_truncated(const struct ps_input *input)
{
    return input->ended && !input->complete;
}

double ps_input_progress(const struct ps_input *input)
{
    return ps_byte_source_progress(input->source);
}

void ps_input_close(struct ps_input *input)
{
    if (!input)
        return;
    end_unpacking(input);
    ps_byte_source_close(input->source);
    free(input->path);
    free(input);
}
