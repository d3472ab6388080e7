// Catches $finish, $stop, $error and $fatal in a user's receiver, which would otherwise be ignored
// or abort the program.
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

// Such as "$finish at rx.sv:12", for the first in this process; or NULL. Any thread may ask.
const char *ps_rtl_halt(void);

#ifdef __cplusplus
}
#endif
