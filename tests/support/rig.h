// The eDP receiver RTL on a bench of its own, whose lanes a test can tamper with.
#pragma once

#include "support/test.h"

#include "edp_bench/edp_rig.h"

struct test_rig {
    struct ps_edp_rig *rig;
    struct ps_edp_source *source;
    struct ps_collector frames;
    struct ps_sent_frames sent;
    struct ps_picture picture;
    struct ps_mode mode;
    // Called with each block before the receiver gets it.
    void (*tamper)(struct ps_sent_block *block);
};

// A small B116HAN05, powered and with HPD high. It replaces the last one.
struct test_rig *rig_start(const char *const *assignments);
void rig_train(struct test_rig *rig, int lanes, bool enhanced);
void rig_start_video(struct test_rig *rig);
void rig_wait(struct test_rig *rig, ps_time duration);
// Sends any bytes as a request. Gives the reply in hex, or "none".
const char *rig_ask(struct test_rig *rig, const char *request);
