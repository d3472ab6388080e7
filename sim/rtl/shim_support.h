// C++ that the shims share.
#pragma once

#include "rtl/pixel_stream.h"
#include "verilated.h"

#if VM_COVERAGE
#include <unistd.h>
#include <verilated_cov.h>
#endif

// A model in a context of its own, so that several can run at once. Its registers start with random
// values, as real ones do, from a fixed seed.
template <class Model> class Verilated_model
{
    struct Context : VerilatedContext {
        Context()
        {
            Verilated::threadContextp(this);
            threads(1);
            randReset(2);
            randSeed(1);
        }
    } context;

  public:
    Model top{&context};

#if VM_COVERAGE
    ~Verilated_model()
    {
        char path[] = COVERAGE_FOLDER "/XXXXXX";
        close(mkstemp(path));
        context.coveragep()->write(path);
    }
#endif

    // Inputs settle while the clock is low; outputs are read after it has risen.
    void cycle(CData &clock)
    {
        clock = 0;
        top.eval();
        clock = 1;
        top.eval();
    }
};

inline void copy_pixels(IData port, uint32_t *pixels)
{
    pixels[0] = port;
}

inline void copy_pixels(QData port, uint32_t *pixels)
{
    pixels[0] = static_cast<uint32_t>(port) & 0xFFFFFF;
    pixels[1] = static_cast<uint32_t>(port >> 24);
}

inline void copy_pixels(const VlWide<3> &port, uint32_t *pixels)
{
    pixels[0] = port[0] & 0xFFFFFF;
    pixels[1] = (port[0] >> 24 | port[1] << 8) & 0xFFFFFF;
    pixels[2] = (port[1] >> 16 | port[2] << 16) & 0xFFFFFF;
    pixels[3] = port[2] >> 8;
}

template <class Model>
void take_beat(const Model &top, bool eof, size_t clock, ps_pixel_stream &stream)
{
    // The valid bits fill from bit 0, so the highest gives their number.
    const unsigned count = 31 - static_cast<unsigned>(__builtin_clz(2U * top.pixel_valid_o + 1));
    const unsigned marks =
        (top.sof_o ? PS_BEAT_SOF : 0) | (top.eol_o ? PS_BEAT_EOL : 0) | (eof ? PS_BEAT_EOF : 0);
    if (marks)
        stream.marks[stream.mark_count++] = {static_cast<uint32_t>(clock),
                                             static_cast<uint32_t>(stream.pixel_count)};
    copy_pixels(top.pixel_o, stream.pixels + stream.pixel_count);
    stream.pixel_count += count;
    stream.beats[clock] = static_cast<uint8_t>(count | marks);
}
