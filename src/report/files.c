#include "report/files.h"

#include "report/json.h"

#include <unistd.h>

static bool write_picture(const struct ps_frame *frame, const char *folder, const char *name,
                          struct ps_error *error)
{
    const struct ps_path path = ps_path_in(folder, name);
    if (frame->pixels)
        return ps_frame_write_png(frame, path.text, error);
    unlink(path.text);
    return true;
}

bool ps_report_files(const struct ps_result *result, const char *folder, struct ps_error *error)
{
    struct ps_output output;
    if (!write_picture(&result->frames.first, folder, "frame.png", error) ||
        !write_picture(&result->glass, folder, "glass.png", error) ||
        !write_picture(&result->frames.difference, folder, "diff.png", error) ||
        !ps_output_open(&output, ps_path_in(folder, "report.json").text, error))
        return false;
    ps_report_json(result, output.file);
    return ps_output_commit(&output, error);
}
