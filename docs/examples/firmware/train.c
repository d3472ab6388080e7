// Lights an eDP panel: power, link training, video and backlight.
// Built with -DBUGGY, it takes the sink's pre-emphasis request from the wrong bits.
#include <panelsim/panelsim.h>

static struct panelsim *sim;

static bool dpcd(uint8_t request, unsigned address, uint8_t *bytes, size_t size)
{
    for (int tries = 0; tries < 32; tries++) {
        struct panelsim_aux_msg message = {address, request, 0, bytes, size};
        if (panelsim_aux_transfer(sim, &message) == (int)size &&
            message.reply == PANELSIM_AUX_REPLY_ACK)
            return true;
        panelsim_wait_us(sim, 500);
    }
    return false;
}

// Repeats a pattern, with the drive that the sink asks for, until every lane has the wanted bits.
static bool train(enum panelsim_pattern pattern, int lanes, int wanted, uint8_t *drive)
{
    panelsim_set_pattern(sim, pattern);
    for (int round = 0; round < 5; round++) {
        uint8_t set[5] = {(uint8_t)(0x20 | pattern), drive[0], drive[1], drive[2], drive[3]},
                status[6];
        if (!dpcd(PANELSIM_AUX_NATIVE_WRITE, 0x102, set, 1 + (size_t)lanes))
            return false;
        panelsim_wait_us(sim, pattern == PANELSIM_PATTERN_TPS1 ? 100 : 400);
        if (!dpcd(PANELSIM_AUX_NATIVE_READ, 0x202, status, sizeof status))
            return false;
        bool done = pattern == PANELSIM_PATTERN_TPS1 || status[2] & 1;
        for (int lane = 0; lane < lanes; lane++)
            done = done && (status[lane / 2] >> 4 * (lane % 2) & wanted) == wanted;
        if (done)
            return true;
        for (int lane = 0; lane < lanes; lane++) {
            const int asked = status[4 + lane / 2] >> 4 * (lane % 2) & 0xF;
#ifdef BUGGY
            const int swing = asked & 3, pre_emphasis = asked >> 3 & 3;
#else
            const int swing = asked & 3, pre_emphasis = asked >> 2 & 3;
#endif
            panelsim_set_drive(sim, lane, swing, pre_emphasis);
            drive[lane] = (uint8_t)(pre_emphasis << 3 | swing);
        }
    }
    return false;
}

static bool bring_up_link(void)
{
    uint8_t caps[3], drive[4] = {0}, on = 1, no_pattern = 0;
    for (int waited_ms = 0; waited_ms < 200 && !panelsim_get_hpd(sim); waited_ms++)
        panelsim_wait_us(sim, 1000);
    if (!dpcd(PANELSIM_AUX_NATIVE_READ, 0x000, caps, sizeof caps))
        return false;
    const int lanes = caps[2] & 0x1F;
    uint8_t link[2] = {caps[1], (uint8_t)(caps[2] & 0x9F)};
    panelsim_set_link(sim, lanes, caps[1] * 270,
                      caps[2] & 0x80 ? PANELSIM_LINK_ENHANCED_FRAMING : 0);
    const bool trained = dpcd(PANELSIM_AUX_NATIVE_WRITE, 0x600, &on, 1) &&
                         dpcd(PANELSIM_AUX_NATIVE_WRITE, 0x100, link, sizeof link) &&
                         train(PANELSIM_PATTERN_TPS1, lanes, 0x1, drive) &&
                         train(PANELSIM_PATTERN_TPS2, lanes, 0x7, drive);
    dpcd(PANELSIM_AUX_NATIVE_WRITE, 0x102, &no_pattern, 1);
    panelsim_set_pattern(sim, trained ? PANELSIM_PATTERN_IDLE : PANELSIM_PATTERN_OFF);
    return trained;
}

int main(int argc, char **argv)
{
    char error[512];
    sim =
        panelsim_open(argc > 1 ? argv[1] : "B116HAN05", NULL, "out/firmware", error, sizeof error);
    if (!sim) {
        fprintf(stderr, "%s\n", error);
        return 2;
    }
    panelsim_set_supply(sim, PANELSIM_SUPPLY_VDD, 3.3, 2000);
    panelsim_set_supply(sim, PANELSIM_SUPPLY_VLED, 12, 2000);
    if (bring_up_link()) {
        panelsim_wait_us(sim, 300);
        panelsim_start_video(sim);
        panelsim_set_pwm(sim, 1000, 80);
        panelsim_wait_us(sim, 50000);
        panelsim_set_pin(sim, "led_en", true);
        panelsim_wait_us(sim, 5000);
    }
    const int status = panelsim_finish(sim, stdout);
    panelsim_close(sim);
    return status < 0 ? 2 : status;
}
