// The library against the files in vectors/known-answers.
#include "support/test.h"

#include "edp/codec/code8b10b.h"
#include "edp/codec/scrambler.h"
#include "lvds/codec/mapping.h"
#include "video/crc.h"

#include <stdlib.h>

static unsigned rows[600][6];

static size_t load(const char *name)
{
    FILE *file = fopen(ps_path_in("vectors/known-answers", name).text, "r");
    size_t count = 0;
    assert_non_null(file);
    for (char line[256]; fgets(line, sizeof line, file); count += *line != '/') {
        char *at = line - 1;
        for (int field = 0; *line != '/' && (field == 0 || *at == '_'); field++)
            rows[count][field] = (unsigned)strtoul(at + 1, &at, 16);
    }
    fclose(file);
    return count;
}

TEST(every_8b10b_code)
{
    assert_int_equal(load("8b10b.hex"), 536);
    for (size_t i = 0; i < 536; i++) {
        uint16_t code;
        bool positive = rows[i][1];
        ps_8b10b_encode(&(ps_symbol){(ps_symbol)rows[i][0]}, &code, 1, &positive);
        assert_int_equal(code, rows[i][2]);
        assert_int_equal(positive, rows[i][3]);
    }
}

TEST(scrambler_keys)
{
    assert_int_equal(load("scrambler.hex"), 128);
    for (size_t i = 0; i < 128; i++)
        assert_int_equal(ps_key_stream()[ps_key_place((uint16_t)rows[i][0]) + rows[i][1]],
                         rows[i][2]);
}

TEST(running_crcs)
{
    struct ps_crc crc = {{0}};
    assert_int_equal(load("crc.hex"), 32);
    for (size_t i = 0; i < 32; i++) {
        ps_crc_add(&crc, rows[i], 1);
        for (int colour = 0; colour < 3; colour++)
            assert_int_equal(crc.rgb[colour], rows[i][1 + colour]);
    }
}

TEST(lvds_words)
{
    assert_int_equal(load("lvds.hex"), 78);
    for (size_t i = 0; i < 78; i++) {
        struct ps_lvds_codec codec;
        ps_lvds_codec_build(&codec, (struct ps_lvds_format){(enum ps_mapping)rows[i][0], false, 1});
        assert_int_equal(ps_lvds_encode(&codec, rows[i][1]) | codec.de,
                         rows[i][2] << 24 | rows[i][3] << 16 | rows[i][4] << 8 | rows[i][5]);
    }
}

TEST_MAIN(RUN(every_8b10b_code), RUN(scrambler_keys), RUN(running_crcs), RUN(lvds_words))
