#include "base/pins.h"

#include <string.h>
#include <strings.h>

static const char *const role_names[PS_ROLE_COUNT] = {
    [PS_ROLE_VDD] = "vdd",
    [PS_ROLE_VLED] = "vled",
    [PS_ROLE_PWM] = "pwm",
    [PS_ROLE_LED_EN] = "led_en",
    [PS_ROLE_VIDEO_VALID] = "video_valid",
    [PS_ROLE_HPD] = "hpd",
    [PS_ROLE_AUX] = "aux",
    [PS_ROLE_LINK_CLK] = "link_clk",
    [PS_ROLE_LANE0] = "lane0",
    [PS_ROLE_LANE1] = "lane1",
    [PS_ROLE_LANE2] = "lane2",
    [PS_ROLE_LANE3] = "lane3",
    [PS_ROLE_AGING] = "aging",
    [PS_ROLE_IMG_EN] = "img_en",
    [PS_ROLE_DCR_EN] = "dcr_en",
    [PS_ROLE_VEDID] = "vedid",
    [PS_ROLE_PWM_VOLTS] = "pwm_volts",
    [PS_ROLE_LED_EN_VOLTS] = "led_en_volts",
    [PS_ROLE_IMG_EN_VOLTS] = "img_en_volts",
    [PS_ROLE_DCR_EN_VOLTS] = "dcr_en_volts",
    [PS_ROLE_HPD_VOLTS] = "hpd_volts",
    [PS_ROLE_LINK_SWING] = "link_swing",
    [PS_ROLE_LINK_COMMON_MODE] = "link_common_mode",
    [PS_ROLE_AUX_SWING] = "aux_swing",
    [PS_ROLE_SCL] = "scl",
    [PS_ROLE_SDA] = "sda",
    [PS_ROLE_D0] = "d0",
    [PS_ROLE_D1] = "d1",
    [PS_ROLE_D2] = "d2",
    [PS_ROLE_D3] = "d3",
    [PS_ROLE_CLK] = "clk",
    [PS_ROLE_D0_B] = "d0_b",
    [PS_ROLE_D1_B] = "d1_b",
    [PS_ROLE_D2_B] = "d2_b",
    [PS_ROLE_D3_B] = "d3_b",
    [PS_ROLE_CLK_B] = "clk_b",
};

const char *ps_role_name(enum ps_role role)
{
    return role_names[role];
}

enum ps_role ps_role_named(const char *name)
{
    enum ps_role role = 0;
    while (role < PS_ROLE_COUNT && strcasecmp(name, role_names[role]) != 0)
        role++;
    return role;
}

bool ps_role_is_analog(enum ps_role role)
{
    return role <= PS_ROLE_VLED || (role >= PS_ROLE_VEDID && role <= PS_ROLE_AUX_SWING);
}

enum ps_role ps_role_voltage(enum ps_role role)
{
    static const enum ps_role pins[] = {PS_ROLE_PWM, PS_ROLE_LED_EN, PS_ROLE_IMG_EN, PS_ROLE_DCR_EN,
                                        PS_ROLE_HPD};
    for (size_t i = 0; i < PS_COUNT(pins); i++) {
        if (pins[i] == role)
            return (enum ps_role)(PS_ROLE_PWM_VOLTS + i);
    }
    return PS_ROLE_COUNT;
}

void ps_pin_queue_add(struct ps_pin_queue *queue, struct ps_pin_change change)
{
    struct ps_pin_change *place = PS_PUSH(queue->changes);
    for (; place > queue->changes.items && place[-1].time > change.time; place--)
        *place = place[-1];
    *place = change;
}

void ps_pin_queue_take(struct ps_pin_queue *queue, ps_time time, struct ps_pin_queue *into)
{
    size_t taken = 0;
    while (taken < queue->changes.count && queue->changes.items[taken].time < time)
        ps_pin_queue_add(into, queue->changes.items[taken++]);
    if (taken == 0)
        return;
    queue->changes.count -= taken;
    memmove(queue->changes.items, queue->changes.items + taken,
            queue->changes.count * sizeof *queue->changes.items);
}

struct ps_lane_block ps_lane_block_slice(const struct ps_lane_block *block, size_t from, size_t to)
{
    struct ps_lane_block slice = {.span = ps_span_slice(&block->span, from, to),
                                  .lanes = block->lanes};
    for (int lane = 0; lane < block->lanes; lane++)
        slice.words[lane] = block->words[lane] + from;
    return slice;
}
