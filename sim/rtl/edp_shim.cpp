#include "rtl/edp_shim.h"

#include "Vedp2.h"
#include "Vedp4.h"
#include "rtl/shim_support.h"

struct ps_edp_rtl {
    virtual ~ps_edp_rtl() = default;
    virtual ps_edp_rtl_outputs sys_clock(const ps_edp_rtl_inputs &inputs) = 0;
    virtual void link_clocks(const uint32_t *const *words, size_t from, size_t to,
                             ps_pixel_stream &stream) = 0;
    virtual ps_edp_rtl_msa msa() const = 0;
    virtual void bare_clocks(const uint32_t *const *words, size_t count) = 0;
};

namespace
{

void put_words(QData &port, const uint32_t *const *words, size_t clock)
{
    port = words[0][clock] | static_cast<QData>(words[1][clock]) << 20;
}

void put_words(VlWide<3> &port, const uint32_t *const *words, size_t clock)
{
    port[0] = words[0][clock] | words[1][clock] << 20;
    port[1] = words[1][clock] >> 12 | words[2][clock] << 8 | words[3][clock] << 28;
    port[2] = words[3][clock] >> 4;
}

template <class Model> class Receiver final : public ps_edp_rtl
{
    Verilated_model<Model> verilated;
    Model &top = verilated.top;

  public:
    ps_edp_rtl_outputs sys_clock(const ps_edp_rtl_inputs &inputs) override
    {
        top.sys_rst_i = inputs.reset;
        top.timer_i = inputs.timer;
        top.aux_i = inputs.aux;
        top.link_ready_i = inputs.link_ready;
        top.load_i = inputs.load;
        top.load_address_i = inputs.load_address;
        top.load_data_i = inputs.load_data;
        verilated.cycle(top.sys_clk_i);
        return {top.sys_busy_o != 0,
                top.aux_o != 0,
                top.aux_enable_o != 0,
                top.hpd_o != 0,
                top.sys_link_rate_o,
                top.sys_self_test_o != 0,
                (top.sys_display_control_o & 2) != 0};
    }

    void link_clocks(const uint32_t *const *words, size_t from, size_t to,
                     ps_pixel_stream &stream) override
    {
        Stream_writer writer(stream);
        for (size_t clock = from; clock < to; clock++) {
            put_words(top.link_words_i, words, clock);
            verilated.cycle(top.link_clk_i);
            writer.take_beat(top, 0, clock);
        }
    }

    void bare_clocks(const uint32_t *const *words, size_t count) override
    {
        for (size_t clock = 0; clock < count; clock++) {
            put_words(top.link_words_i, words, clock);
            verilated.cycle(top.link_clk_i);
        }
    }

    ps_edp_rtl_msa msa() const override
    {
        return {top.msa_valid_o != 0, static_cast<int>(top.msa_nvid_o),
                top.msa_h_total_o,    top.msa_v_total_o,
                top.msa_h_start_o,    top.msa_v_start_o,
                top.msa_h_sync_o,     top.msa_v_sync_o,
                top.msa_width_o,      top.msa_height_o,
                top.msa_misc0_o};
    }
};

} // namespace

ps_edp_rtl *ps_edp_rtl_create(int lanes)
{
    if (lanes <= 2)
        return guarded([] { return new Receiver<Vedp2>; });
    return guarded([] { return new Receiver<Vedp4>; });
}

void ps_edp_rtl_destroy(ps_edp_rtl *rtl)
{
    delete rtl;
}

ps_edp_rtl_outputs ps_edp_rtl_sys_clock(ps_edp_rtl *rtl, const ps_edp_rtl_inputs *inputs)
{
    return guarded([&] { return rtl->sys_clock(*inputs); });
}

void ps_edp_rtl_link_clocks(ps_edp_rtl *rtl, const uint32_t *const *words, size_t from, size_t to,
                            ps_pixel_stream *stream)
{
    guarded([&] { rtl->link_clocks(words, from, to, *stream); });
}

ps_edp_rtl_msa ps_edp_rtl_read_msa(const ps_edp_rtl *rtl)
{
    return rtl->msa();
}

void ps_edp_rtl_bare_clocks(ps_edp_rtl *rtl, const uint32_t *const *words, size_t count)
{
    guarded([&] { rtl->bare_clocks(words, count); });
}
