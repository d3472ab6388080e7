#include "rtl/lvds_shim.h"

#include "Vddc.h"
#include "Vlvds1.h"
#include "Vlvds2.h"
#include "rtl/shim_support.h"

#include <array>

struct ps_lvds_rtl {
    virtual ~ps_lvds_rtl() = default;
    virtual void clocks(const ps_lvds_rtl_inputs &inputs, const uint64_t *const *words, size_t from,
                        size_t to, ps_pixel_stream &stream, uint64_t *aligned) = 0;
    virtual ps_lvds_rtl_status status() const = 0;
    virtual void bare_clocks(const uint64_t *const *words, size_t count) = 0;
};

namespace
{

using Words = std::array<uint64_t, 2>; // one clock of each channel

// Five bytes of seven bits, with the gaps closed.
uint64_t packed(uint64_t word)
{
    return (word & 0x7F) | (word >> 1 & 0x7FU << 7) | (word >> 2 & 0x7FU << 14) |
           (word >> 3 & 0x7FU << 21) | (word >> 32) << 28;
}

// One slot of the five pairs.
unsigned slot_of(uint64_t word, int slot)
{
    return static_cast<unsigned>((word >> slot & 0x0101010101U) * 0x0102040810U >> 32 & 0x1F);
}

void put_words(QData &port, const Words &words)
{
    port = packed(words[0]);
}

void put_words(VlWide<3> &port, const Words &words)
{
    const uint64_t first = packed(words[0]), second = packed(words[1]);
    port[0] = static_cast<uint32_t>(first);
    port[1] = static_cast<uint32_t>(first >> 32 | second << 3);
    port[2] = static_cast<uint32_t>(second >> 29);
}

template <class Model, int channels> class Receiver final : public ps_lvds_rtl
{
    Verilated_model<Model> verilated;
    Model &top = verilated.top;
    Words last = {}, before_last = {};

    // The deserializers take their word in the fourth bit clock after the word clock, so the word
    // clock is placed there: after slot 3.
    void run_bit_clocks(const Words &now)
    {
        for (int step = 0; step < 7; step++) {
            const Words &words = step < 3 ? last : now;
            const int slot = (step + 4) % 7;
            top.serial_i =
                static_cast<uint16_t>(slot_of(words[0], slot) |
                                      (channels == 2 ? slot_of(words[1], slot) << 5 : 0)) &
                ((1 << 5 * channels) - 1);
            top.bit_clk_i = 0;
            top.eval();
            top.bit_clk_i = (1 << channels) - 1;
            top.eval();
        }
    }

  public:
    void clocks(const ps_lvds_rtl_inputs &inputs, const uint64_t *const *words, size_t from,
                size_t to, ps_pixel_stream &stream, uint64_t *aligned) override
    {
        top.rst_i = inputs.reset;
        top.mapping_i = inputs.mapping & 3;
        top.mirror_i = inputs.mirror;
        top.dual_i = inputs.dual;
        top.use_words_i = !inputs.serial;
        const uint64_t *const first = words[0], *const second = words[channels - 1];
        Stream_writer writer(stream);
        const auto cycle = [&](size_t clock) {
            verilated.cycle(top.clk_i);
            aligned[clock] = top.aligned_o | static_cast<uint64_t>(top.locked_o) << 63;
            writer.take_beat(top, top.eof_o, clock);
        };
        // After two clocks, the word entry's late words are in the block itself.
        const size_t in_block = inputs.serial ? to : std::min(from + 2, to);
        for (size_t clock = from; clock < in_block; clock++) {
            const Words now = {first[clock], second[clock]};
            if (inputs.serial)
                run_bit_clocks(now);
            else
                put_words(top.words_i, before_last);
            before_last = last;
            last = now;
            cycle(clock);
        }
        for (size_t clock = in_block; clock < to; clock++) {
            put_words(top.words_i, {first[clock - 2], second[clock - 2]});
            cycle(clock);
        }
        if (in_block < to) {
            before_last = {first[to - 2], second[to - 2]};
            last = {first[to - 1], second[to - 1]};
        }
    }

    void bare_clocks(const uint64_t *const *words, size_t count) override
    {
        const uint64_t *const first = words[0], *const second = words[channels - 1];
        for (size_t clock = 0; clock < count; clock++) {
            put_words(top.words_i, {first[clock], second[clock]});
            verilated.cycle(top.clk_i);
        }
    }

    ps_lvds_rtl_status status() const override
    {
        return {top.locked_o != 0, top.h_active_o,  top.h_total_o, top.v_active_o,
                top.v_total_o,     top.crc_count_o, top.crc_o};
    }
};

} // namespace

ps_lvds_rtl *ps_lvds_rtl_create(int channels)
{
    if (channels == 1)
        return guarded([] { return new Receiver<Vlvds1, 1>; });
    return guarded([] { return new Receiver<Vlvds2, 2>; });
}

void ps_lvds_rtl_destroy(ps_lvds_rtl *rtl)
{
    delete rtl;
}

void ps_lvds_rtl_clocks(ps_lvds_rtl *rtl, const ps_lvds_rtl_inputs *inputs,
                        const uint64_t *const *words, size_t from, size_t to,
                        ps_pixel_stream *stream, uint64_t *aligned)
{
    guarded([&] { rtl->clocks(*inputs, words, from, to, *stream, aligned); });
}

void ps_lvds_rtl_bare_clocks(ps_lvds_rtl *rtl, const uint64_t *const *words, size_t count)
{
    guarded([&] { rtl->bare_clocks(words, count); });
}

ps_lvds_rtl_status ps_lvds_rtl_read_status(const ps_lvds_rtl *rtl)
{
    return rtl->status();
}

struct ps_ddc_rtl : Verilated_model<Vddc> {
};

ps_ddc_rtl *ps_ddc_rtl_create(const uint8_t memory[256])
{
    auto *rtl = guarded([] { return new ps_ddc_rtl; });
    rtl->top.rst_i = rtl->top.load_i = 1;
    for (int address = 0; address < 256; address++) {
        rtl->top.load_address_i = static_cast<uint8_t>(address);
        rtl->top.load_data_i = memory[address];
        ps_ddc_rtl_clock(rtl, true, true);
    }
    rtl->top.rst_i = rtl->top.load_i = 0;
    return rtl;
}

void ps_ddc_rtl_destroy(ps_ddc_rtl *rtl)
{
    delete rtl;
}

bool ps_ddc_rtl_clock(ps_ddc_rtl *rtl, bool scl, bool sda)
{
    rtl->top.scl_i = scl;
    rtl->top.sda_i = sda;
    guarded([&] { rtl->cycle(rtl->top.clk_i); });
    return rtl->top.sda_pull_o;
}
