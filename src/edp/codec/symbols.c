#include "edp/codec/symbols.h"

#include "base/memory.h"
#include "base/text.h"

const char *ps_edp_signal_name(enum ps_edp_signal signal)
{
    static const char *const names[] = {
        [PS_SIGNAL_NONE] = "off",   [PS_SIGNAL_TPS1] = "TPS1", [PS_SIGNAL_TPS2] = "TPS2",
        [PS_SIGNAL_TPS3] = "TPS3",  [PS_SIGNAL_TPS4] = "TPS4", [PS_SIGNAL_IDLE] = "idle",
        [PS_SIGNAL_VIDEO] = "video"};
    return names[signal];
}

struct ps_symbol_text ps_symbol_show(ps_symbol symbol, enum ps_edp_signal signal)
{
    static const struct {
        ps_symbol symbol;
        struct ps_symbol_text name;
    } controls[] = {{PS_BS, {"BS"}}, {PS_SR, {"SR"}}, {PS_CP, {"CP"}},
                    {PS_BF, {"BF"}}, {PS_BE, {"BE"}}, {PS_FS, {"FS"}},
                    {PS_FE, {"FE"}}, {PS_SS, {"SS"}}, {PS_SE, {"SE"}}};
    const bool training = !ps_signal_is_stream(signal);
    for (size_t i = 0; !training && i < PS_COUNT(controls); i++) {
        if (controls[i].symbol == symbol)
            return controls[i].name;
    }
    struct ps_symbol_text shown;
    if (training || symbol & PS_SYMBOL_K)
        PS_FORMAT(shown.text, "%c%d.%d", symbol & PS_SYMBOL_K ? 'K' : 'D', symbol & 31,
                  symbol >> 5 & 7);
    else
        PS_FORMAT(shown.text, "%02x", symbol); // lower case, so that the byte BE is not the symbol
    return shown;
}
