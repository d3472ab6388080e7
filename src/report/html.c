// The page's frame, its verdict and its findings.
#include "report/html.h"

#include "base/embedded.h"
#include "report/markup.h"
#include "report/scope.h"
#include "report/text.h"

#include <inttypes.h>
#include <string.h>

// page/style.css and page/script.js
extern const struct ps_embedded_file ps_page_files[];

static void put_verdict(const struct ps_result *result, FILE *file)
{
    const struct ps_journal *journal = &result->journal;
    const struct ps_finding *lead =
        journal->findings.count && journal->findings.items->severity != PS_NOTE
            ? journal->findings.items
            : NULL;
    const bool passed = ps_result_passed(result);
    ps_put_markup(file, "<header class='{}'><h1><b>{}</b> {}</h1>\n", passed ? "pass" : "error",
                  passed ? "PASS" : "FAIL", result->panel ? result->panel->name : "No panel named");
    if (lead && lead->cause)
        ps_put_markup(file, "<p class='cause'>{}: <b>{}</b>{}</p>\n",
                      passed ? "Cause of the warning" : "Cause", ps_cause_id(lead->cause),
                      lead->confidence == PS_LIKELY ? " (likely)" : "");
    if (lead)
        ps_put_markup(file, "<p class='lead'>{}</p>\n", lead->message);
    ps_put_markup(file, "<p id='scope'>{}</p>\n", ps_verdict_scope(result).text);
    fprintf(file,
            "<p class='dim'>Errors: %zu. Warnings: %zu. <a href='#unchecked'>Rules not checked: "
            "%zu</a>. ",
            ps_journal_count(journal, PS_ERROR), ps_journal_count(journal, PS_WARNING),
            ps_count_not_checked(&journal->coverage, ps_result_link(result)));
    ps_put_markup(file, "{} of {}", result->simulated ? "A simulation" : "A capture",
                  ps_show_moment(result->duration).text);
    if (result->simulated)
        fprintf(file, ", seed %d", result->seed);
    ps_put_markup(file, "{}{}.</p></header>\n", result->dut ? ", receiver " : "",
                  result->dut ? result->dut : "");
}

static void put_summary(const struct ps_result *result, FILE *file)
{
    char *text;
    size_t size;
    FILE *stream = ps_required(open_memstream(&text, &size));
    ps_report_summary(result, stream);
    ps_required(fclose(stream) == 0 ? text : NULL);
    if (size)
        ps_put_markup(file, "<pre id='summary'>{}</pre>\n", text);
    free(text);
}

static void put_findings(const struct ps_result *result, FILE *file)
{
    const struct ps_journal *journal = &result->journal;
    if (journal->findings.count == 0)
        return;
    fputs("<section id='findings'><h2>Findings</h2>\n", file);
    for (size_t i = 0; i < journal->findings.count; i++) {
        const struct ps_finding *finding = &journal->findings.items[i];
        const struct ps_rule_info *rule = ps_rule_info(finding->rule);
        ps_put_markup(file,
                      "<article class='{} {}'><h3><b>{}</b> <code title='{}'>{}</code> <span "
                      "class='dim'>at {}",
                      ps_severity_name(finding->severity),
                      finding->is_consequence ? "consequence" : "leading",
                      finding->is_consequence ? "then" : ps_severity_name(finding->severity),
                      ps_rule_meaning(finding->rule, ps_result_link(result)).text, rule->id,
                      ps_show_moment(finding->time).text);
        if (finding->count > 1)
            fprintf(file, ", %" PRIu64 " times up to %s", finding->count,
                    ps_show_moment(finding->last_time).text);
        if (finding->cause)
            ps_put_markup(file, "; cause: {}", ps_cause_id(finding->cause));
        fputs(finding->confidence == PS_LIKELY ? " (likely)" : "", file);
        ps_put_markup(file, "</span></h3><p>{}</p>", finding->message);
        if (!finding->is_consequence && finding->severity != PS_NOTE)
            ps_put_markup(file, "<p class='dim'>Usual fix: {}<br>Source: {}</p>",
                          ps_rule_fix(finding->rule, ps_result_link(result)).text, finding->source);
        fputs("</article>\n", file);
    }
    fputs("</section>\n", file);
}

static void put_events(const struct ps_journal *journal, FILE *file)
{
    if (journal->timeline.count == 0)
        return;
    fputs("<section id='timeline'><h2>Timeline</h2><div class='scroll'><table>\n", file);
    for (size_t i = 0; i < journal->timeline.count; i++)
        ps_put_markup(file, "<tr><td class='number'>{}<td class='wide'>{}\n",
                      ps_show_moment(journal->timeline.items[i].time).text,
                      journal->timeline.items[i].text);
    fputs("</table></div></section>\n", file);
}

static void put_signals(const struct ps_bindings *bindings, FILE *file)
{
    const char *heading = "<section id='signals'><h2>Signals</h2><table>\n";
    for (enum ps_role role = 0; role < PS_ROLE_COUNT; role++) {
        if (!bindings->roles[role].used)
            continue;
        fputs(heading, file);
        heading = "";
        ps_put_markup(file, "<tr><td>{}<td><code>{}</code><td class='wide'>{}\n",
                      ps_role_name(role), bindings->roles[role].name, bindings->roles[role].how);
    }
    fputs(*heading ? "" : "</table></section>\n", file);
}

// A row for each reason.
static void put_unchecked(const struct ps_result *result, FILE *file)
{
    const enum ps_link_type link = ps_result_link(result);
    const char *reasons[PS_RULE_COUNT];
    bool any = false;
    for (enum ps_rule rule = 0; rule < PS_RULE_COUNT; rule++)
        reasons[rule] = ps_why_not_checked(&result->journal.coverage, rule, link);
    fputs("<section id='unchecked'><h2>Not checked</h2><table>\n", file);
    for (enum ps_rule first = 0; first < PS_RULE_COUNT; first++) {
        const char *why = reasons[first];
        if (!why)
            continue;
        any = true;
        ps_put_markup(file, "\n<tr><td class='reason'>{}<td class='wide'>", why);
        for (enum ps_rule rule = first; rule < PS_RULE_COUNT; rule++) {
            if (!reasons[rule] || strcmp(reasons[rule], why) != 0)
                continue;
            ps_put_markup(file, "<code title='{}'>{}</code> ", ps_rule_meaning(rule, link).text,
                          ps_rule_info(rule)->id);
            reasons[rule] = NULL;
        }
    }
    fputs(any ? "</table>\n" : "</table><p>Every rule was checked.</p>\n", file);
    for (size_t i = 0; result->panel && i < result->panel->assumptions.count; i++)
        ps_put_markup(file, "<p class='dim'>Assumed: {}</p>\n", result->panel->assumptions.text[i]);
    fputs("</section>\n", file);
}

void ps_report_html(const struct ps_result *result, const struct ps_report_pictures *pictures,
                    FILE *file)
{
    ps_put_markup(file,
                  "<!DOCTYPE html>\n<html lang='en'><meta charset='utf-8'>\n<meta name='viewport' "
                  "content='width=device-width, initial-scale=1'>\n"
                  "<title>{} {} - panelsim</title>\n",
                  ps_result_passed(result) ? "PASS" : "FAIL",
                  result->panel ? result->panel->name : "");
    fprintf(file, "<style>\n%s</style>\n<body>\n", ps_page_files[0].text);
    put_verdict(result, file);
    put_summary(result, file);
    put_findings(result, file);
    ps_html_pictures(&result->frames, pictures, file);
    ps_html_power(result, file);
    ps_html_measurements(&result->journal, file);
    ps_html_training(&result->edp.training, file);
    ps_html_transfers(result, file);
    put_events(&result->journal, file);
    put_signals(&result->signals, file);
    put_unchecked(result, file);
    fprintf(file,
            "<footer class='dim'>panelsim " PANELSIM_VERSION
            "</footer>\n<script>\n%s</script>\n</body></html>\n",
            ps_page_files[1].text);
}
