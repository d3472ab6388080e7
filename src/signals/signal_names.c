#include "signals/signal_names.h"

#include "base/text.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

// Words that say whose pin it is, or which way it points, and not what it is.
#define FILLERS "i o io in out p pos n neg q r w pin pad sig lcd panel edp dp lvds tb ch volts"

// Each synonym is written with its words run together, so "blen" matches BL_EN too.
static const char *const synonyms[PS_ROLE_COUNT] = {
    [PS_ROLE_VDD] = "vdd lcdvdd lcdvcc envdd vdden vddon vcc vccen 3v3 pwren poweren pwr power",
    [PS_ROLE_VLED] = ("vled vbl blpwr blpower blvcc ledvcc ledpwr blvled blvdd backlightvled "
                      "backlightvdd backlightvcc backlightpwr backlightpower"),
    [PS_ROLE_PWM] =
        "pwm blpwm ledpwm bklpwm bkltpwm backlightpwm pwmbl spwm vpwm vpwmen bkltctl bklctl",
    [PS_ROLE_LED_EN] = ("leden vleden blen blon bklen bklten blenable enbl enabkl backlighten "
                        "backlightenable backlighton ledenable"),
    [PS_ROLE_VIDEO_VALID] = "videovalid",
    [PS_ROLE_AGING] = "aging",
    [PS_ROLE_IMG_EN] = "imgen",
    [PS_ROLE_DCR_EN] = "dcren",
    [PS_ROLE_VEDID] = "vedid",
    [PS_ROLE_HPD] = "hpd hotplug hotplugdetect txhpd rxhpd",
    [PS_ROLE_AUX] = "aux auxp auxch",
    [PS_ROLE_SCL] = "scl ddcscl edidscl i2cscl ddcclk edidclk clkedid",
    [PS_ROLE_SDA] = "sda ddcsda edidsda i2csda ddcdata ddcdat ediddata datedid dataedid",
};

const char *ps_name_leaf(const char *name)
{
    const char *leaf = name + strlen(name);
    while (leaf > name && leaf[-1] != '.' && leaf[-1] != '/')
        leaf--;
    return leaf;
}

static bool is_among(const char *word, size_t length, const char *words)
{
    for (size_t size; (size = strcspn(words, " ")); words += size + (words[size] == ' ')) {
        if (size == length && strncasecmp(word, words, length) == 0)
            return true;
    }
    return false;
}

// Moves `at` to the next run of letters and digits, and gives its length.
static size_t next_word(const char **at)
{
    size_t length = 0;
    while (**at && !isalnum((unsigned char)**at))
        ++*at;
    while (isalnum((unsigned char)(*at)[length]))
        length++;
    return length;
}

bool ps_name_has_word(const char *name, const char *words)
{
    const char *at = ps_name_leaf(name);
    for (size_t length; (length = next_word(&at)); at += length) {
        if (is_among(at, length, words))
            return true;
    }
    return false;
}

// Whether the innermost scope is named "connector", and nothing longer.
static bool is_in_connector(const char *name)
{
    static const char scope[] = "connector.";
    const size_t length = sizeof scope - 1, before = (size_t)(ps_name_leaf(name) - name);
    return before >= length && strncmp(name + before - length, scope, length) == 0 &&
           (before == length || name[before - length - 1] == '.');
}

enum ps_name_fit ps_name_role(const char *name, enum ps_role *role)
{
    const char *at = ps_name_leaf(name);
    *role = ps_role_named(at);
    if (*role != PS_ROLE_COUNT)
        return is_in_connector(name) ? PS_NAME_IN_CONNECTOR : PS_NAME_EXACT;
    char joined[64] = "";
    for (size_t length; (length = next_word(&at)); at += length) {
        // Only a CSV's reader scales millivolts, and it knows them by their brackets.
        const bool is_unit =
            *joined && is_among(at, length, at[-1] == '[' || at[-1] == '(' ? "v mv" : "v");
        if (!is_unit && !is_among(at, length, FILLERS))
            PS_APPEND(joined, "%.*s", (int)PS_MIN(length, sizeof joined), at);
    }
    for (*role = 0; *role < PS_ROLE_COUNT; ++*role) {
        if (synonyms[*role] && is_among(joined, strlen(joined), synonyms[*role]))
            return PS_NAME_SYNONYM;
    }
    return PS_NAME_UNRELATED;
}

static bool has_part(const char *name, const char *parts)
{
    for (const char *at = ps_name_leaf(name); *at; at++) {
        for (size_t length = 2; length <= 6 && at[length - 1]; length++) {
            if (is_among(at, length, parts))
                return true;
        }
    }
    return false;
}

bool ps_name_is_promising(const char *name)
{
    return has_part(name, "lvds lane aux edp dp_ _p ldi serial");
}

bool ps_name_says_lvds(const char *name)
{
    return has_part(name, "lvds txout rxin") || ps_name_has_word(name, "ldi oldi");
}

bool ps_name_says_main_link(const char *name)
{
    return ps_name_says_lvds(name) || has_part(name, "lane txdata") ||
           ps_name_has_word(name, "ml ml0 ml1 ml2 ml3");
}

bool ps_name_says_panel(const char *name)
{
    return has_part(name, "lcd panel edp lvds backli bkl vled ddc edid") ||
           ps_name_has_word(name, "bl dp disp display");
}

bool ps_name_is_in_other_block(const char *name)
{
    static const char blocks[] =
        "usb typec hdmi sd sdio sdcard mmc emmc pcie pci sata eth ethernet wifi fan motor servo "
        "buzzer audio codec cam camera cpu ddr dram uart spi jtag rtc";
    bool other = false;
    const char *leaf = ps_name_leaf(name);
    size_t length;
    // The innermost scope that says anything decides, as in tb.usb_dock.panel.vdd.
    for (const char *at = name; (length = next_word(&at)) && at < leaf; at += length) {
        size_t letters = length;
        while (letters && isdigit((unsigned char)at[letters - 1]))
            letters--;
        if (is_among(at, letters, blocks))
            other = true;
        else if (is_among(at, letters, "lcd panel edp lvds dp disp display backlight bl"))
            other = false;
    }
    return other && !ps_name_says_panel(name);
}

bool ps_names_share_scope(const char *a, const char *b)
{
    const size_t length = (size_t)(ps_name_leaf(a) - a);
    return length == (size_t)(ps_name_leaf(b) - b) && strncmp(a, b, length) == 0;
}

bool ps_name_sounds_like_clock(const char *name)
{
    return has_part(name, "clk clock ck") ||
           (ps_name_says_lvds(name) && ps_name_has_word(name, "c"));
}

bool ps_name_of_p_leg(const char *name, int attempt, char *twin, size_t size)
{
    static const char *const marks[][2] = {{"n", "p"},     {"N", "P"},   {"neg", "pos"},
                                           {"NEG", "POS"}, {"-", "+"},   {"_n", ""},
                                           {"_N", ""},     {"_m", "_p"}, {"_M", "_P"}};
    for (const char *at = ps_name_leaf(name); *at; at++) {
        for (size_t i = 0; i < PS_COUNT(marks); i++) {
            const size_t length = strlen(marks[i][0]);
            if (strncmp(at, marks[i][0], length) == 0 && attempt-- == 0) {
                snprintf(twin, size, "%.*s%s%s", (int)(at - name), name, marks[i][1], at + length);
                return true;
            }
        }
    }
    return false;
}

int ps_name_stem(const char *name, char *stem, size_t size)
{
    const char *leaf = ps_name_leaf(name), *end = leaf + strlen(leaf);
    while (end > leaf && !isdigit((unsigned char)end[-1]))
        end--;
    const char *digits = end;
    while (digits > leaf && end - digits < 6 && isdigit((unsigned char)digits[-1]))
        digits--;
    snprintf(stem, size, "%.*s#%s", (int)(digits - name), name, end);
    return digits == end ? -1 : (int)strtol(digits, NULL, 10);
}

// Returns the channel that a name speaks of, 1 or 2, or else 0.
static int channel_named(const char *name)
{
    for (const char *at = ps_name_leaf(name); *at; at++) {
        if (ps_starts_with(at, "odd") || ps_starts_with(at, "even"))
            return ps_starts_with(at, "odd") ? 1 : 2;
    }
    return ps_name_has_word(name, "a rxo txo") ? 1 : ps_name_has_word(name, "b rxe txe") ? 2 : 0;
}

int ps_compare_channels(const char *a, const char *b)
{
    if (channel_named(a) + channel_named(b) == 3 ||
        (channel_named(a) + channel_named(b) == 2 && channel_named(a) != 1))
        return channel_named(a) - channel_named(b);
    while (*a && *a == *b) {
        a++;
        b++;
    }
    const bool numbered =
        *a && *b && abs(*a - *b) == 1 && strchr("012abAB", *a) && strchr("012abAB", *b);
    return numbered && strcmp(a + 1, b + 1) == 0 ? *a - *b : 0;
}
