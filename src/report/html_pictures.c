// The sent, received and difference pictures.
#include "report/html.h"

#include "report/markup.h"

static void put_base64(struct ps_png png, FILE *file)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    char *text = ps_allocate(png.size / 3 + 1, 4), *out = text;
    for (size_t at = 0; at < png.size; at += 3) {
        const size_t count = PS_MIN(png.size - at, 3);
        uint32_t group = 0;
        for (size_t i = 0; i < count; i++)
            group |= (uint32_t)(uint8_t)png.bytes[at + i] << (16 - 8 * i);
        for (size_t i = 0; i < 4; i++)
            *out++ = i <= count ? digits[group >> (18 - 6 * i) & 63] : '=';
    }
    fwrite(text, 1, (size_t)(out - text), file);
    free(text);
}

// All panes have the same view, so that one zoom serves them all.
static void open_pane(const char *caption, const struct ps_frame *view, FILE *file)
{
    ps_put_markup(
        file, "<figure><figcaption>{}</figcaption><svg class='pane' role='img' aria-label='{}' ",
        caption, caption);
    fprintf(file, "viewBox='0 0 %d %d'>", view->width, view->height);
}

static void put_pane(const char *caption, const struct ps_frame *frame, struct ps_png png,
                     const struct ps_frame *view, FILE *file)
{
    open_pane(caption, view, file);
    fprintf(file, "<image id='%s' width='%d' height='%d' href='data:image/png;base64,", caption,
            frame->width, frame->height);
    put_base64(png, file);
    fputs("'/></svg></figure>\n", file);
}

static void put_bad_frame(const struct ps_collector *frames, struct ps_png difference, FILE *file)
{
    const struct ps_png sent = ps_frame_png(&frames->bad_sent),
                        received = ps_frame_png(&frames->bad_received);
    put_pane("Sent", &frames->bad_sent, sent, &frames->bad_sent, file);
    put_pane("Received", &frames->bad_received, received, &frames->bad_sent, file);
    put_pane("Difference", &frames->difference, difference, &frames->bad_sent, file);
    free(sent.bytes);
    free(received.bytes);
}

void ps_html_pictures(const struct ps_collector *frames, const struct ps_report_pictures *pictures,
                      FILE *file)
{
    const bool bad = frames->difference.pixels, compared = frames->reference.picture;
    if (!frames->first.pixels)
        return;
    ps_put_markup(file,
                  "<section id='pictures'><h2>Pictures</h2><p>{}</p>\n<p class='dim'><label>Zoom "
                  "<input id='zoom' type='range' min='0' max='7' step='0.25' value='0'></label> "
                  "Drag to move, and double-click to zoom in. <output id='pixel'></output></p><div "
                  "class='panes'>\n",
                  bad ? "The first bad frame. Bad pixels are red in the difference."
                  : compared
                      ? "The first frame. Every pixel is the one that was sent."
                      : "The first frame. There is no reference to compare it with: see --expect.");
    if (bad) {
        put_bad_frame(frames, pictures->difference, file);
    } else {
        if (compared) {
            open_pane("Sent", &frames->first, file);
            fputs("<use href='#Received'/></svg></figure>\n", file);
        }
        put_pane("Received", &frames->first, pictures->first, &frames->first, file);
        if (compared) {
            open_pane("Difference", &frames->first, file);
            fputs("<use href='#Received' opacity='0.25'/></svg></figure>\n", file);
        }
    }
    fputs("</div></section>\n", file);
}
