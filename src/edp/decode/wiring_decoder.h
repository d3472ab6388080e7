// Reads from what the lanes carry how they are wired: an inverted lane, lanes in another order, or
// words sent from the wrong end.
#pragma once

#include "edp/decode/events.h"
#include "edp/decode/lane_decoder.h"

enum { PS_CODE_BITS = 10 }; // of one 8b/10b code

struct ps_wiring_decoder {
    const struct ps_edp_sink *sink;

    bool inverted[PS_MAX_LANES];
    ps_time upright_time[PS_MAX_LANES]; // when each lane was last seen not to be; 0 if never
    int inverted_vbids[PS_MAX_LANES];   // in a row
    int order;                          // by number; 0 for the right one
    bool order_inferred, order_from_skew;
    ps_time ordered_time;
    int pattern_votes, voted_reading; // for the same reading of the patterns' skew, in a row
    bool has_usual_skew;
    int usual_skew[PS_MAX_LANES]; // of this stream, while its lanes were in order
    bool bit_order_known;
    unsigned bad_chunks;
    int unaligned_blankings; // in a row, in which a lane had no BS near lane 0's
};

// These two take a chunk, of one lane or of all, that decoded without errors as TPS2 or TPS3.
void ps_polarity_from_pattern(struct ps_wiring_decoder *decoder, ps_time time, int lane,
                              const ps_symbol *symbols, size_t count);
void ps_order_from_pattern(struct ps_wiring_decoder *decoder, ps_time time, int lanes,
                           double symbol_hz, const ps_symbol *const *symbols, size_t count,
                           const struct ps_lane_decoder *lane_decoders);
// One lane's symbols from just after a BS. `key` is the scrambler's there, or NULL if in doubt.
void ps_polarity_from_blanking(struct ps_wiring_decoder *decoder, ps_time time, int lane,
                               const ps_symbol *symbols, size_t count, const uint8_t *key);
// How many symbols each lane of a stream is behind lane 0.
void ps_order_from_skew(struct ps_wiring_decoder *decoder, ps_time time, int lanes,
                        const int *skew);
// `lane` has no BS near lane 0's, though it has no errors; or is 0 if every lane has.
void ps_delay_from_alignment(struct ps_wiring_decoder *decoder, ps_time time, int lane);
// An MSA may make sense only with its lanes in another order.
void ps_order_from_msa(struct ps_wiring_decoder *decoder, ps_time time, int lanes,
                       const uint8_t bytes[PS_MSA_BYTES], const int *skew);
// Lane 0's raw words in a chunk that is no pattern and no stream, with the word before in front.
void ps_bit_order_from_words(struct ps_wiring_decoder *decoder, ps_time time,
                             const uint32_t words[1 + PS_CHUNK_WORDS], size_t errors);

static inline bool ps_wiring_any_inverted(const struct ps_wiring_decoder *decoder, int lanes)
{
    bool inverted = false;
    for (int lane = 0; lane < lanes; lane++)
        inverted |= decoder->inverted[lane];
    return inverted;
}

// Whether the lanes are now miswired, so that what they carry tells nothing about the source.
static inline bool ps_wiring_is_wrong(const struct ps_wiring_decoder *decoder, int lanes)
{
    return (decoder->order && !decoder->order_inferred) || decoder->unaligned_blankings ||
           ps_wiring_any_inverted(decoder, lanes);
}
