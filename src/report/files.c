#include "report/files.h"

#include "base/output_file.h"
#include "report/html.h"
#include "report/json.h"

#include <unistd.h>

static bool write_picture(struct ps_png png, const char *folder, const char *name,
                          struct ps_error *error)
{
    const struct ps_path path = ps_path_in(folder, name);
    struct ps_output output;
    if (!png.bytes) {
        unlink(path.text);
        return true;
    }
    if (!ps_output_open(&output, path.text, error))
        return false;
    fwrite(png.bytes, 1, png.size, output.file);
    return ps_output_commit(&output, error);
}

static bool write_reports(const struct ps_result *result, const struct ps_report_pictures *pictures,
                          const char *folder, struct ps_error *error)
{
    struct ps_output output;
    if (!ps_output_open(&output, ps_path_in(folder, "report.html").text, error))
        return false;
    ps_report_html(result, pictures, output.file);
    if (!ps_output_commit(&output, error) ||
        !ps_output_open(&output, ps_path_in(folder, "report.json").text, error))
        return false;
    ps_report_json(result, output.file);
    return ps_output_commit(&output, error);
}

bool ps_report_files(const struct ps_result *result, const char *folder, struct ps_error *error)
{
    const struct ps_report_pictures pictures = {ps_frame_png(&result->frames.first),
                                                ps_frame_png(&result->frames.difference)};
    const struct ps_png glass = ps_frame_png(&result->glass);
    const bool written = write_picture(pictures.first, folder, "frame.png", error) &&
                         write_picture(glass, folder, "glass.png", error) &&
                         write_picture(pictures.difference, folder, "diff.png", error) &&
                         write_reports(result, &pictures, folder, error);
    free(pictures.first.bytes);
    free(pictures.difference.bytes);
    free(glass.bytes);
    return written;
}
