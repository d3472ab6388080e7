#include "trace/input.h"

#include "base/memory.h"

#include <errno.h>
#include <lzma.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <zlib.h>

// Room for the 64 MiB dictionary of xz -9.
#define XZ_MEMORY_LIMIT ((uint64_t)80 << 20)

enum packing { PLAIN, GZIP, XZ };

struct ps_input {
    FILE *file;
    char *path;
    double file_bytes, read_bytes;
    enum packing packing;
    z_stream gzip;
    lzma_stream xz;
    bool complete, ended;
    uint8_t *next; // in `raw`
    size_t available;
    uint8_t raw[1 << 16];
};

static size_t read_raw(struct ps_input *input, void *buffer, size_t size)
{
    const size_t count = fread(buffer, 1, size, input->file);
    input->read_bytes += (double)count;
    return count;
}

static void refill(struct ps_input *input)
{
    input->next = input->raw;
    input->available = read_raw(input, input->raw, sizeof input->raw);
}

struct ps_input *ps_input_open(const char *path, struct ps_error *error)
{
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!file) {
        ps_error_set(error, "%s: %s", path, strerror(errno));
        return NULL;
    }
    struct ps_input *input = PS_NEW(struct ps_input);
    input->file = file;
    input->path = ps_duplicate(path);
    struct stat status;
    if (fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode))
        input->file_bytes = (double)status.st_size;

    refill(input);
    bool ready = true;
    if (memcmp(input->raw, "\x1F\x8B", 2) == 0) {
        input->packing = GZIP;
        ready = inflateInit2(&input->gzip, 16 + MAX_WBITS) == Z_OK;
    } else if (memcmp(input->raw, "\3757zXZ", 5) == 0) {
        input->packing = XZ;
        ready = lzma_stream_decoder(&input->xz, XZ_MEMORY_LIMIT, LZMA_CONCATENATED) == LZMA_OK;
    }
    if (ready && !ferror(file))
        return input;
    ps_error_set(error, "%s: %s", path, strerror(errno));
    ps_input_close(input);
    return NULL;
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
        room -= held + read_raw(input, out + held, size - held);
    }
    while (input->packing != PLAIN && room && !input->ended) {
        if (!input->available)
            refill(input);
        const char *problem =
            (input->packing == GZIP ? unpack_gzip : unpack_xz)(input, &out, &room);
        if (problem)
            return ps_fail(error, "%s: near byte %.0f: %s", input->path,
                           input->read_bytes - (double)input->available, problem);
    }
    *count = size - room;
    return !ferror(input->file) || ps_fail(error, "%s: %s", input->path, strerror(errno));
}

bool ps_input_truncated(const struct ps_input *input)
{
    return input->ended && !input->complete;
}

double ps_input_progress(const struct ps_input *input)
{
    return input->file_bytes > 0 ? input->read_bytes / input->file_bytes : -1;
}

void ps_input_close(struct ps_input *input)
{
    if (!input)
        return;
    if (input->packing == GZIP)
        inflateEnd(&input->gzip);
    lzma_end(&input->xz);
    if (input->file != stdin)
        fclose(input->file);
    free(input->path);
    free(input);
}
