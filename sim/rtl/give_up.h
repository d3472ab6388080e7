// Lets the C++ shims give up as the C does: see base/guard.h.
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

// `why` is what Verilator said, or NULL if memory ran out.
__attribute__((noreturn)) void ps_rtl_give_up(const char *why);

#ifdef __cplusplus
}
#endif
