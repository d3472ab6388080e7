#include "support/test.h"

#include "edp/codec/msa.h"

#define A "00 43 0A 08 3C 04 5E 80 2A"
#define B "00 43 0A 00 82 00 1E 80 0E"
#define C "00 43 0A 07 80 04 38 00 00"
#define D "00 43 0A 00 80 00 20 00 00"

TEST(the_panels_mode_gives_the_known_bytes_on_any_lanes)
{
    struct ps_msa msa = ps_msa_for_mode(&test_panel("B116HAN05", NULL)->info.modes[0], 8);
    msa.mvid = 17162;
    msa.nvid = 32768;
    for (int lanes = 1; lanes <= 4; lanes *= 2) {
        uint8_t bytes[PS_MSA_BYTES];
        ps_msa_encode(&msa, lanes, bytes);
        assert_bytes(bytes, sizeof bytes, lanes == 2 ? A " " C " " B " " D : A " " B " " C " " D);
        const struct ps_msa back = ps_msa_decode(bytes, lanes);
        assert_memory_equal(&back, &msa, sizeof msa);
    }
}

TEST_MAIN(RUN(the_panels_mode_gives_the_known_bytes_on_any_lanes))
