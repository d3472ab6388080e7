// What the parts of the VCD reader share.
#pragma once

#include "trace/scanner.h"
#include "trace/trace.h"

struct ps_vcd_code {
    uint64_t key; // 0 marks an empty slot
    size_t net;
};

struct ps_vcd {
    struct ps_scanner *scanner;
    int64_t tick_fs;
    struct ps_vcd_code *codes;     // a hash table
    size_t code_slots;             // a power of two
    uint16_t one_letter_taps[256]; // the net's entry in first_tap, plus one; 0 if undeclared
    size_t indexed_taps;           // how many there were then, plus one
};

// Exact for identifier codes of up to eight characters, and a hash beyond that.
static inline uint64_t ps_vcd_key(const char *code, size_t length)
{
    uint64_t key = 0;
    for (size_t i = 0; i < length; i++)
        key = (i < 8 ? key << 8 : key * 0x100000001B3U) ^ (unsigned char)code[i];
    return key;
}

// The slot that holds a key, or the empty one where it belongs.
static inline struct ps_vcd_code *ps_vcd_slot(const struct ps_vcd *vcd, uint64_t key)
{
    size_t slot = (size_t)(key * 0x9E3779B97F4A7C15U >> 40);
    for (;; slot++) {
        struct ps_vcd_code *code = &vcd->codes[slot & (vcd->code_slots - 1)];
        if (code->key == key || code->key == 0)
            return code;
    }
}
