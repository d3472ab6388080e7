// The page's tables: measurements, training rounds, and the AUX and DDC logs.
#include "report/html.h"

#include "base/text.h"
#include "report/markup.h"

#include <string.h>

// The allowed range is the middle three fifths, or runs off an open end.
static void put_gauge(const struct ps_reading *reading, FILE *file)
{
    const double bound = isnan(reading->min) ? reading->max : reading->min;
    const double closed = reading->max - reading->min,
                 span = closed > 0
                            ? closed
                            : fmax(fmax(fabs(bound) / 4, 2 * fabs(reading->value - bound)), 1e-9);
    const double low = isnan(reading->min) ? reading->max - span : reading->min;
    const int from = isnan(reading->min) ? 0 : 30, to = isnan(reading->max) ? 150 : 120;
    fprintf(file,
            "<svg class='gauge' viewBox='0 0 150 12'><path d='M0 6H150'/><rect x='%d' y='2' "
            "width='%d' height='8'/><circle cx='%.1f' cy='6' r='4'/></svg>",
            from, to - from, fmin(fmax(30 + 90 * (reading->value - low) / span, 4), 146));
}

static void put_readings(const struct ps_journal *journal, bool timing, const char *heading,
                         FILE *file)
{
    for (size_t i = 0; i < journal->readings.count; i++) {
        const struct ps_reading *reading = &journal->readings.items[i];
        const struct ps_rule_info *rule = ps_rule_info(reading->rule);
        const bool limited = !isnan(reading->min) || !isnan(reading->max),
                   broken = ps_breaks_limit(reading->value, reading->min, reading->max);
        if (ps_starts_with(rule->id, "timing.") != timing)
            continue;
        if (*heading)
            fprintf(
                file,
                "<section id='%s'><h2>%s</h2><div class='scroll'><table><tr><th>Rule<th>What<th "
                "class='number'>Measured<th>Allowed<th><th>\n",
                timing ? "timing" : "measurements", heading);
        heading = "";
        ps_put_markup(
            file,
            "<tr class='{}'><td><code>{}</code><td class='wide'>{}<td class='number'>{}<td>{}<td>",
            broken ? "error" : "pass", rule->id, reading->what,
            ps_show(reading->value, rule->unit).text,
            limited ? ps_show_range(reading->min, reading->max, rule->unit).text : "no limit");
        if (limited)
            put_gauge(reading, file);
        fprintf(file, "<td><b>%s</b>\n", broken ? "outside" : limited ? "ok" : "");
    }
    fputs(*heading ? "" : "</table></div></section>\n", file);
}

void ps_html_measurements(const struct ps_journal *journal, FILE *file)
{
    put_readings(journal, true, "Video timing", file);
    put_readings(journal, false, "Intervals, voltages and backlight", file);
}

void ps_html_training(const struct ps_training_log *log, FILE *file)
{
    if (log->rounds.count == 0)
        return;
    fputs("<section id='training'><h2>Link training</h2><p class='dim'>For each lane: the "
          "swing/pre-emphasis written, the sink's status, and any other drive that it asks for.</p>"
          "<div class='scroll'><table><tr><th "
          "class='number'>Time<th>Attempt<th>Rate<th>Pattern<th>Result",
          file);
    int lanes = 0;
    for (size_t i = 0; i < log->rounds.count; i++) {
        for (; lanes < log->rounds.items[i].lanes; lanes++)
            fprintf(file, "<th>Lane %d", lanes);
    }
    fputc('\n', file);
    for (size_t i = 0; i < log->rounds.count; i++) {
        const struct ps_training_round *round = &log->rounds.items[i];
        const bool passed = ps_round_passed(round);
        fprintf(file, "<tr class='%s'><td class='number'>%s<td>%d<td>%g Gb/s<td>%s<td><b>%s</b>",
                passed ? "pass" : "warning", ps_show_moment(round->time).text, round->attempt,
                round->rate_mbps / 1000.0, ps_edp_signal_name(round->pattern),
                passed ? "passed" : "not yet");
        for (int lane = 0; lane < round->lanes; lane++) {
            const struct ps_drive written = round->written[lane],
                                  asked = ps_status_request(round->status, lane);
            const int status = ps_status_of_lane(round->status, lane);
            fprintf(file, "<td>%d/%d,%s%s%s%s", written.swing, written.emphasis,
                    status & 1 ? " CR" : "", status & 2 ? " EQ" : "", status & 4 ? " lock" : "",
                    status ? "" : " nothing");
            if (!passed && memcmp(&written, &asked, sizeof asked) != 0)
                fprintf(file, ", <b>asks %d/%d</b>", asked.swing, asked.emphasis);
        }
        fputc('\n', file);
    }
    fputs("</table></div></section>\n", file);
}

static void open_log(const char *id, const char *name, const char *columns, FILE *file)
{
    fprintf(
        file,
        "<section id='%s'><h2>%s log</h2><p><input class='filter' type='search' "
        "aria-label='Filter' placeholder='Filter by any words'> <output class='dim'></output></p>"
        "<div class='scroll'><table><tr><th class='number'>Time%s\n",
        id, name, columns);
}

void ps_html_transfers(const struct ps_result *result, FILE *file)
{
    const struct ps_aux_log *aux = &result->edp.aux;
    const struct ps_ddc_log *ddc = &result->lvds.ddc;
    for (size_t i = 0; i < aux->transactions.count; i++) {
        const struct ps_aux_transaction *transaction = &aux->transactions.items[i];
        const struct ps_aux_text text = ps_aux_describe(transaction);
        if (i == 0)
            open_log("aux", "AUX", "<th>Transaction<th>Meaning", file);
        ps_put_markup(
            file, "<tr class='{}'><td class='number'>{}<td><code>{}</code><td class='wide'>{}\n",
            transaction->reply.length && transaction->reply.bytes[0] == PS_AUX_ACK ? "" : "refused",
            ps_show_moment(transaction->request.start).text, text.brief, text.meaning);
    }
    if (aux->left_out)
        fprintf(file, "<tr><td><td colspan='2'>%llu more are not listed\n",
                (unsigned long long)aux->left_out);
    fputs(aux->transactions.count ? "</table></div></section>\n" : "", file);
    for (size_t i = 0; i < ddc->transfers.count; i++) {
        const struct ps_ddc_transfer *transfer = &ddc->transfers.items[i];
        char bytes[3 * sizeof transfer->bytes] = "";
        ps_append_hex(bytes, sizeof bytes, transfer->bytes,
                      PS_MIN(transfer->count, sizeof transfer->bytes), " ");
        if (i == 0)
            open_log("ddc", "DDC", "<th>Transfer<th>Data", file);
        fprintf(
            file,
            "<tr class='%s'><td class='number'>%s<td>%s %02X%s<td class='wide'><code>%s</code>\n",
            transfer->acknowledged ? "" : "refused", ps_show_moment(transfer->time).text,
            transfer->read ? "Read" : "Write", transfer->address,
            transfer->acknowledged ? "" : " NACK", bytes);
    }
    fputs(ddc->transfers.count ? "</table></div></section>\n" : "", file);
}
