// Explains lanes that carry no video: only training or idle, no scrambling, or words whose bits are
// in the wrong order.
#pragma once

#include "edp/decode/lane_decoder.h"
#include "rules/journal.h"

// Zero-initialise one, and set `journal`.
struct ps_stream_doctor {
    struct ps_journal *journal;
    ps_time first_time;
    bool carried[PS_SIGNAL_VIDEO + 1];
    // Chunks that were neither a training pattern nor part of a stream
    int64_t strange_chunks, strange_errors;
    ps_time strange_time;
    int plain_chunks; // in a row, that are full of unscrambled dummies
};

// Lane 0's symbols in a chunk that should have been scrambled.
void ps_stream_doctor_symbols(struct ps_stream_doctor *doctor, ps_time time,
                              const ps_symbol *symbols, size_t count);
// Lane 0's raw words in a strange chunk, with the word before it in front.
void ps_stream_doctor_strange(struct ps_stream_doctor *doctor, ps_time time,
                              const uint32_t words[1 + PS_CHUNK_WORDS], size_t errors);
// `muted_lines` are lines of pixels that were sent under the no-video flag, if all were.
void ps_stream_doctor_finish(const struct ps_stream_doctor *doctor, int64_t muted_lines);
