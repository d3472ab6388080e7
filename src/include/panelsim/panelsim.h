/* Runs your bring-up code against a simulated panel.
 *
 * Build with: cc firmware.c $(pkg-config --cflags --libs panelsim)
 *
 * Time is simulated, and passes only in panelsim_wait_us and during transfers. Everything starts
 * off. A function that returns int gives a negative errno on failure: -EINVAL for a NULL, an
 * argument out of range or a call out of order, and -ENOTSUP for a call that belongs to the other
 * kind of link. Handles are independent; use each from one thread.
 *
 * The library does not end your process. If memory runs out, panelsim_open gives NULL and any other
 * call gives -ENOMEM. Every later call on that handle gives -ENOMEM too, and it can only be closed.
 * What the failed call was still building may be leaked. */
#ifndef PANELSIM_H
#define PANELSIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* Goes up when something is added. Nothing is ever taken away. */
#define PANELSIM_API_VERSION 1

struct panelsim;

/* `panel` is as for `panelsim sim`. `settings` is NULL, or "key=value" strings that end with NULL;
 * they give the picture, the mode, the LVDS format, the cable and any faults; those that stand for
 * what your code does are refused. The trace and the reports go to `folder`, which no other run may
 * be using. On failure it gives NULL, and writes why to `error`. */
struct panelsim *panelsim_open(const char *panel, const char *const *settings, const char *folder,
                               char *error, size_t error_size);
/* Takes NULL too. */
void panelsim_close(struct panelsim *sim);

/* A run may last 600 s; past that it gives -ERANGE. */
int panelsim_wait_us(struct panelsim *sim, uint64_t microseconds);
uint64_t panelsim_now_us(const struct panelsim *sim);

enum panelsim_supply { PANELSIM_SUPPLY_VDD, PANELSIM_SUPPLY_VLED, PANELSIM_SUPPLY_VEDID };
/* Starts a ramp to 0 to 60 V that takes `ramp_us`, at most 10 s, from 10 % to 90 %. It returns at
 * once, and gives -EBUSY during the last ramp. */
int panelsim_set_supply(struct panelsim *sim, enum panelsim_supply supply, double volts,
                        uint32_t ramp_us);
/* "led_en", "pwm", or a strap that the panel has: "aging", "img_en" or "dcr_en". */
int panelsim_set_pin(struct panelsim *sim, const char *pin, bool high);
/* Runs the PWM, until panelsim_set_pin sets its level. */
int panelsim_set_pwm(struct panelsim *sim, double hz, double duty_percent);

/* Gives 1 while HPD is high, and 0 while it is low. LVDS has none, so compare it with 1. */
int panelsim_get_hpd(const struct panelsim *sim);

/* The fields, and the values of `request` and `reply`, are those of Linux's drm_dp_aux_msg. */
struct panelsim_aux_msg {
    unsigned int address;
    uint8_t request;
    uint8_t reply;
    void *buffer;
    size_t size; /* at most 16 */
};
enum {
    PANELSIM_AUX_I2C_WRITE = 0x0,
    PANELSIM_AUX_I2C_READ = 0x1,
    PANELSIM_AUX_I2C_WRITE_STATUS_UPDATE = 0x2,
    PANELSIM_AUX_I2C_MOT = 0x4,
    PANELSIM_AUX_NATIVE_WRITE = 0x8,
    PANELSIM_AUX_NATIVE_READ = 0x9
};
enum {
    PANELSIM_AUX_REPLY_ACK = 0x0,
    PANELSIM_AUX_NATIVE_REPLY_NACK = 0x1,
    PANELSIM_AUX_NATIVE_REPLY_DEFER = 0x2,
    PANELSIM_AUX_I2C_REPLY_NACK = 0x4,
    PANELSIM_AUX_I2C_REPLY_DEFER = 0x8
};
/* One request, with no retry. Gives the bytes read or written, or -ETIMEDOUT. Check `reply`. */
int panelsim_aux_transfer(struct panelsim *sim, struct panelsim_aux_msg *message);

/* LVDS: reads the EDID over DDC. Gives the bytes stored, at most `size` and 256, or -EIO. */
int panelsim_ddc_read_edid(struct panelsim *sim, uint8_t *edid, size_t size);

/* These three set the source's eDP PHY only. The panel learns of them through your DPCD writes. */
enum { PANELSIM_LINK_ENHANCED_FRAMING = 1, PANELSIM_LINK_ASSR = 2, PANELSIM_LINK_DOWNSPREAD = 4 };
/* Turns the lanes off. The next pattern starts them with this link: 1, 2 or 4 lanes, each at 1620
 * to 8100 Mb/s. */
int panelsim_set_link(struct panelsim *sim, int lanes, int rate_mbps, unsigned flags);
/* The first four have the values of DPCD 102, bits 1:0. */
enum panelsim_pattern {
    PANELSIM_PATTERN_OFF,
    PANELSIM_PATTERN_TPS1,
    PANELSIM_PATTERN_TPS2,
    PANELSIM_PATTERN_TPS3,
    PANELSIM_PATTERN_IDLE
};
int panelsim_set_pattern(struct panelsim *sim, enum panelsim_pattern pattern);
/* Levels 0 to 3. */
int panelsim_set_drive(struct panelsim *sim, int lane, int swing, int pre_emphasis);

/* On eDP the pattern must be PANELSIM_PATTERN_IDLE. */
int panelsim_start_video(struct panelsim *sim);
/* Waits for the end of the frame. Then eDP is idle, and LVDS is off. */
int panelsim_stop_video(struct panelsim *sim);

/* Ends the run, judges it and writes its files. Prints the report to `report`, unless that is NULL.
 * Gives 0 if no error was found, 1 if one was (a run with no video has picture.missing), and -EIO
 * if a file could not be written; the reason is then printed in place of the report. After it, only
 * panelsim_get_finding and panelsim_close may be used. */
int panelsim_finish(struct panelsim *sim, FILE *report);

/* As in report.json. Later releases may add fields at the end. */
struct panelsim_finding {
    const char *rule, *severity, *message;
    const char *cause, *consequence_of; /* each may be NULL */
    int64_t time_ps;
    const char *confidence; /* "certain" or "likely" */
    int64_t last_time_ps;
};
/* The leading finding is 0. NULL past the last. It belongs to `sim`, and lasts until that is
 * closed. */
const struct panelsim_finding *panelsim_get_finding(const struct panelsim *sim, size_t index);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
