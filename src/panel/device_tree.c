#include "panel/device_tree.h"

#include "base/output_file.h"
#include "base/text.h"
#include "base/text_file.h"
#include "video/mode.h"

#include <libfdt.h>
#include <limits.h>

struct tree {
    const void *blob;
    int panel;
    struct ps_settings *settings;
    bool has_mode;
    struct ps_error *remarks;
    char origin[PS_PATH_MAX];
};

static bool has(const struct tree *tree, int node, const char *property)
{
    return fdt_getprop(tree->blob, node, property, NULL);
}

// "" if it is missing, or is no string.
static const char *text_of(const struct tree *tree, int node, const char *property)
{
    const char *text = fdt_stringlist_get(tree->blob, node, property, 0, NULL);
    return text ? text : "";
}

// -1 if it is missing.
static double cell_of(const struct tree *tree, int node, const char *property, int index)
{
    int size;
    const fdt32_t *cells = fdt_getprop(tree->blob, node, property, &size);
    return cells && size >= 4 * (index + 1) ? (double)fdt32_ld(cells + index) : -1;
}

// A timing is one value, or <minimum typical maximum>.
static double typical(const struct tree *tree, int node, const char *property)
{
    return cell_of(tree, node, property, cell_of(tree, node, property, 2) >= 0);
}

static int linked_node(const struct tree *tree, int node, const char *property)
{
    const double handle = cell_of(tree, node, property, 0);
    return handle < 0 ? -1 : fdt_node_offset_by_phandle(tree->blob, (uint32_t)handle);
}

// The next node that is not disabled, nor inside one that is. Start with -1 and a depth of 0.
static int next_enabled(const struct tree *tree, int node, int *depth)
{
    for (int disabled = INT_MAX; (node = fdt_next_node(tree->blob, node, depth)) >= 0;) {
        if (*depth > disabled)
            continue;
        if (!has(tree, node, "status") || ps_starts_with(text_of(tree, node, "status"), "ok"))
            break;
        disabled = *depth;
    }
    return node;
}

static int find_property(const struct tree *tree, const char *property)
{
    int node = has(tree, tree->panel, property) ? tree->panel : -1, depth = 0;
    while (node < 0 || !has(tree, node, property)) {
        if ((node = next_enabled(tree, node, &depth)) < 0)
            break;
    }
    return node;
}

static int timing_of(const struct tree *tree, int panel)
{
    const int list = fdt_subnode_offset(tree->blob, panel, "display-timings");
    if (list < 0)
        return fdt_subnode_offset(tree->blob, panel, "panel-timing");
    return has(tree, list, "native-mode") ? linked_node(tree, list, "native-mode")
                                          : fdt_first_subnode(tree->blob, list);
}

static bool is_compatible(const struct tree *tree, int node, const char *name)
{
    return fdt_node_check_compatible(tree->blob, node, name) == 0;
}

static bool is_panel(const struct tree *tree, int node, bool by_name)
{
    const char *name = fdt_get_name(tree->blob, node, NULL);
    if (by_name)
        return has(tree, node, "compatible") &&
               (has(tree, node, "backlight") || (name && ps_starts_with(name, "panel")));
    return timing_of(tree, node) >= 0 || is_compatible(tree, node, "edp-panel");
}

static bool has_described_panel(const struct tree *tree)
{
    int depth = 0, node = -1;
    while ((node = next_enabled(tree, node, &depth)) >= 0 && !is_panel(tree, node, false)) {
    }
    return node >= 0;
}

static bool find_panel(struct tree *tree, const char *path, struct ps_error *error)
{
    char names[600] = "", name[256] = "";
    int found = 0;
    const bool by_name = tree->has_mode && !has_described_panel(tree);
    for (int depth = 0, node = -1; found < 8 && (node = next_enabled(tree, node, &depth)) >= 0;) {
        if (!is_panel(tree, node, by_name))
            continue;
        tree->panel = node;
        if (fdt_get_path(tree->blob, node, name, sizeof name) != 0)
            PS_FORMAT(name, "...");
        PS_APPEND(names, "%s%s", found++ ? ", " : "", name);
    }
    PS_FORMAT(tree->origin, "%s: %s", path, name);
    ps_make_printable(tree->origin);
    if (found == 0 && by_name)
        return ps_fail(error, "%s: no enabled node is named panel, or has a backlight", path);
    if (found == 0)
        return ps_fail(error,
                       "%s: no enabled node has panel-timing or display-timings, or is an "
                       "edp-panel. If the driver "
                       "holds the timing, give it with --set video.mode=MODELINE",
                       path);
    return found == 1 ||
           ps_fail(error, "%s: it has several panels (%s); disable all but one", path, names);
}

#define SET(tree, key, ...)                                                                        \
    do {                                                                                           \
        char value_[160];                                                                          \
        PS_FORMAT(value_, __VA_ARGS__);                                                            \
        ps_settings_add((tree)->settings, key, value_, (tree)->origin);                            \
    } while (0)

#define REMARK(tree, text) PS_APPEND((tree)->remarks->message, "%.200s: %s\n", (tree)->origin, text)

static bool read_axis(const struct tree *tree, int node, char letter, struct ps_axis *axis,
                      struct ps_error *error)
{
    static const char *const names[] = {"active", "front-porch", "sync-len", "back-porch"};
    int *const fields[] = {&axis->active, &axis->front, &axis->sync, &axis->back};
    char name[32];
    for (size_t i = 0; i < PS_COUNT(names); i++) {
        PS_FORMAT(name, "%c%s", letter, names[i]);
        const double value = typical(tree, node, name);
        if (value < 0 || value > PS_MAX_TOTAL)
            return ps_fail(error, "its timing needs %s, from 0 to %d", name, PS_MAX_TOTAL);
        *fields[i] = (int)value;
    }
    PS_FORMAT(name, "%csync-active", letter);
    axis->sync_high = typical(tree, node, name) > 0;
    return true;
}

static bool take_mode(const struct tree *tree, int node, struct ps_error *error)
{
    struct ps_mode mode = {.clock_hz = typical(tree, node, "clock-frequency")};
    if (mode.clock_hz < 0)
        return ps_fail(error, "its timing needs clock-frequency");
    if (has(tree, node, "interlaced") || typical(tree, node, "de-active") == 0)
        return ps_fail(
            error, "its timing is interlaced or has DE active low, and these panels take neither");
    if (!read_axis(tree, node, 'h', &mode.h, error) ||
        !read_axis(tree, node, 'v', &mode.v, error) || !ps_mode_validate(&mode, error))
        return false;
    SET(tree, "video.mode", "%s", ps_modeline(&mode).text);
    return true;
}

// The mapping and the channels may be stated at the transmitter's end instead.
static void take_lvds(const struct tree *tree)
{
    const int generic = find_property(tree, "data-mapping"),
              imx = find_property(tree, "fsl,data-mapping");
    const bool dual = find_property(tree, "dual-lvds-odd-pixels") >= 0 ||
                      find_property(tree, "fsl,dual-channel") >= 0;
    if (generic < 0 && imx < 0)
        REMARK(tree, "it states no data-mapping, so the one that the panel needs is assumed");
    if (generic < 0 && imx < 0 && !dual && !is_compatible(tree, tree->panel, "panel-lvds"))
        return;
    SET(tree, "link.type", "lvds");
    SET(tree, "link.channels", "%d", 1 + dual);
    SET(tree, "link.mirror", "%d", has(tree, tree->panel, "data-mirror"));
    if (generic >= 0)
        SET(tree, "link.mapping", "%s", text_of(tree, generic, "data-mapping"));
    else if (imx >= 0)
        SET(tree, "link.mapping", "%s",
            typical(tree, imx, "fsl,data-width") == 18                     ? "jeida-18"
            : strcmp(text_of(tree, imx, "fsl,data-mapping"), "jeida") == 0 ? "jeida-24"
                                                                           : "vesa-24");
}

static void take_delay(const struct tree *tree, int node, const char *property, const char *key)
{
    if (has(tree, node, property))
        SET(tree, key, "%.0fms", typical(tree, node, property));
}

static void take_backlight(const struct tree *tree, bool edp)
{
    const int node = linked_node(tree, tree->panel, "backlight");
    // After the controller come a channel, unless it has only one cell, and the period.
    const int period = typical(tree, linked_node(tree, node, "pwms"), "#pwm-cells") == 1 ? 1 : 2;
    if (cell_of(tree, node, "pwms", period) > 0)
        SET(tree, "backlight.pwm_hz", "%.2f", 1e9 / cell_of(tree, node, "pwms", period));
    if (has(tree, node, "status") && !ps_starts_with(text_of(tree, node, "status"), "ok")) {
        SET(tree, "backlight.duty", "0");
        REMARK(tree, "its backlight is disabled, so the PWM stays low");
    } else if (cell_of(tree, node, "pwms", period + 1) == 1 ||
               typical(tree, node, "default-brightness-level") == 0) {
        REMARK(tree, "its backlight is inverted or starts at level 0, which is not applied; see "
                     "backlight.duty");
    }
    take_delay(tree, node, "post-pwm-on-delay-ms", edp ? "power.T15" : "power.T9");
    take_delay(tree, node, "pwm-off-delay-ms", edp ? "power.T16" : "power.T10");
}

static bool take_panel(const struct tree *tree, struct ps_error *error)
{
    const int timing = timing_of(tree, tree->panel);
    const bool edp = is_compatible(tree, tree->panel, "edp-panel");
    if (edp)
        SET(tree, "link.type", "edp");
    else
        take_lvds(tree);
    if (edp && has(tree, tree->panel, "no-hpd"))
        take_delay(tree, tree->panel, "hpd-absent-delay-ms", "link.hpd_wait");
    if (edp &&
        (find_property(tree, "data-lanes") >= 0 || find_property(tree, "link-frequencies") >= 0))
        REMARK(tree, "data-lanes and link-frequencies are not applied; if the board has less than "
                     "the panel, set link.lanes and link.rate");
    take_backlight(tree, edp);
    return timing < 0 || take_mode(tree, timing, error) || ps_fail_at(error, "%s", tree->origin);
}

bool ps_settings_add_device_tree(struct ps_settings *settings, const char *path, bool has_mode,
                                 struct ps_error *remarks, struct ps_error *error)
{
    size_t size;
    char *blob = ps_read_small_file(path, &size, error);
    if (!blob)
        return false;
    struct tree tree = {blob, .settings = settings, .has_mode = has_mode, .remarks = remarks};
    const int damage = fdt_check_full(blob, size);
    const bool read =
        fdt_magic(blob) != FDT_MAGIC ? ps_fail(error,
                                               "%s: not a compiled device tree. Compile a source "
                                               "with: dtc -o board.dtb board.dts",
                                               path)
        : damage ? ps_fail(error, "%s: the device tree is damaged (%s)", path, fdt_strerror(damage))
                 : find_panel(&tree, path, error) && take_panel(&tree, error);
    free(blob);
    return read;
}
