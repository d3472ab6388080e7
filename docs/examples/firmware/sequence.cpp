// An LVDS power sequence, from C++. Its 210 ms from video to backlight suits one panel and not
// another.
#include <panelsim/panelsim.h>

#include <iostream>
#include <memory>

int main(int argc, char **argv)
{
    char error[512];
    const std::unique_ptr<panelsim, decltype(&panelsim_close)> handle(
        panelsim_open(argc > 1 ? argv[1] : "B116XAN03", nullptr, "out/sequence", error,
                      sizeof error),
        panelsim_close);
    panelsim *sim = handle.get();
    if (!sim) {
        std::cerr << error << '\n';
        return 2;
    }
    panelsim_set_supply(sim, PANELSIM_SUPPLY_VDD, 3.3, 2000);
    panelsim_set_supply(sim, PANELSIM_SUPPLY_VLED, 12, 2000);
    panelsim_wait_us(sim, 20000);
    panelsim_start_video(sim);
    panelsim_wait_us(sim, 190000);
    panelsim_set_pwm(sim, 1000, 80);
    panelsim_wait_us(sim, 20000);
    panelsim_set_pin(sim, "led_en", true);
    panelsim_wait_us(sim, 5000);

    const int status = panelsim_finish(sim, nullptr);
    for (size_t index = 0; const auto *finding = panelsim_get_finding(sim, index); index++)
        std::cout << finding->severity << ' ' << finding->rule << ": " << finding->message << '\n';
    return status < 0 ? 2 : status;
}
