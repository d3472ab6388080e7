// C++ that the shims share.
#pragma once

#include "rtl/pixel_stream.h"
#include "rtl/shim_guard.h"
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

    // A user's $time or $display looks up the newest context, on any thread, and keeps it. So that
    // must be one that is never destroyed.
    Verilated_model()
    {
        static auto *const lasting = new VerilatedContext;
        Verilated::threadContextp(lasting);
    }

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

// Adds a receiver's outputs to a stream, clock by clock.
class Stream_writer
{
    ps_pixel_stream &stream;
    size_t pixel_count = stream.pixel_count; // here the compiler can keep it in a register

  public:
    explicit Stream_writer(ps_pixel_stream &target) : stream(target)
    {
    }
    ~Stream_writer()
    {
        stream.pixel_count = pixel_count;
    }

    template <class Model> void take_beat(const Model &top, CData eof, size_t clock)
    {
        // The valid bits fill from bit 0, so the highest gives their number.
        static constexpr uint8_t counts[16] = {0, 1, 2, 2, 3, 3, 3, 3, 4, 4, 4, 4, 4, 4, 4, 4};
        const unsigned count = counts[top.pixel_valid_o];
        unsigned beat = count;
        if (VL_UNLIKELY(top.sof_o | top.eol_o | eof)) {
            beat |= (top.sof_o ? PS_BEAT_SOF : 0) | (top.eol_o ? PS_BEAT_EOL : 0) |
                    (eof ? PS_BEAT_EOF : 0);
            stream.marks[stream.mark_count++] = {static_cast<uint32_t>(clock),
                                                 static_cast<uint32_t>(pixel_count)};
        }
        copy_pixels(top.pixel_o, stream.pixels + pixel_count);
        pixel_count += count;
        stream.beats[clock] = static_cast<uint8_t>(beat);
    }
};
