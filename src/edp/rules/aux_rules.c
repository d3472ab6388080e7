#include "edp/rules/aux_rules.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

#define REPLY_DEADLINE (300 * PS_US)
// A source that has been silent this long is not going to carry on.
#define GIVEN_UP (10 * PS_MS)
enum { FEWEST_DEFERRALS = 7, FEWEST_RETRIES = 3, FEWEST_ZEROS = 26, NO_REPLY = -1 };

static int reply_code(const struct ps_aux_transaction *transaction)
{
    return transaction->reply.length ? transaction->reply.bytes[0] : NO_REPLY;
}

static bool is_deferred(const struct ps_aux_transaction *transaction)
{
    return reply_code(transaction) == PS_AUX_DEFER || reply_code(transaction) == PS_AUX_I2C_DEFER;
}

static void judge_timing(const struct ps_aux_rules *rules,
                         const struct ps_aux_transaction *transaction)
{
    const struct ps_aux_message *request = &transaction->request, *reply = &transaction->reply;
    const ps_time wait = request->start - rules->last.request.end,
                  delay = reply->start - request->end;
    // After a reply that it could not read, a source need not wait.
    if (rules->last.request.length && reply_code(&rules->last) == NO_REPLY &&
        wait < PS_AUX_TIMEOUT - 5 * PS_US && !ps_journal_find(rules->journal, PS_RULE_AUX_SYNTAX))
        PS_RAISE_VALUE(rules->journal, AUX_TIMEOUT, PS_WARNING, request->start, ps_seconds(wait),
                       ps_seconds(PS_AUX_TIMEOUT), NAN,
                       "the source sent again after waiting only %s for a reply",
                       ps_show(ps_seconds(wait), PS_UNIT_SECONDS).text);
    if (reply->length && delay > REPLY_DEADLINE + 2 * PS_US)
        PS_RAISE_VALUE(rules->journal, AUX_REPLY_TIME, PS_WARNING, reply->start, ps_seconds(delay),
                       NAN, ps_seconds(REPLY_DEADLINE), "a reply began %s after its request",
                       ps_show(ps_seconds(delay), PS_UNIT_SECONDS).text);
    const int zeros = reply->length ? PS_MIN(request->zeros, reply->zeros) : request->zeros;
    if (zeros < FEWEST_ZEROS)
        PS_RAISE_VALUE(rules->journal, AUX_PREAMBLE, PS_WARNING, request->start, zeros,
                       FEWEST_ZEROS, NAN, "an AUX message starts with only %d zeros", zeros);
}

static void judge_reply(const struct ps_aux_rules *rules, const struct ps_aux_request *request,
                        const struct ps_aux_transaction *transaction)
{
    const size_t given = transaction->reply.length - 1;
    const ps_time time = transaction->request.start;
    if (reply_code(transaction) == PS_AUX_NACK)
        ps_journal_add(rules->journal,
                       PS_FINDING(AUX_NACK, PS_WARNING, time, .damage = PS_SYMPTOMS_NO_LINK),
                       "the sink refused \"%s\"", ps_aux_describe(transaction).brief);
    if (reply_code(transaction) == PS_AUX_I2C_NACK && request->address == PS_I2C_EDID)
        PS_RAISE(rules->journal, AUX_NACK, PS_WARNING, time,
                 "the sink refused the EDID's I2C address");
    if (reply_code(transaction) == PS_AUX_ACK &&
        request->command == (PS_AUX_NATIVE | PS_AUX_READ) && given < request->size)
        PS_RAISE_VALUE(rules->journal, AUX_SHORT_REPLY, PS_WARNING, time, (double)given,
                       (double)request->size, NAN,
                       "a read of %zu bytes at DPCD %03X was acknowledged with %s", request->size,
                       request->address, given ? "fewer" : "an empty reply: no data at all");
}

// The source has gone on to something else.
static void judge_last_request(const struct ps_aux_rules *rules)
{
    const struct ps_aux_transaction *last = &rules->last;
    if (is_deferred(last) && rules->tries <= FEWEST_DEFERRALS)
        PS_RAISE_VALUE(rules->journal, AUX_RETRY, PS_ERROR, last->request.start, rules->tries - 1,
                       FEWEST_DEFERRALS, NAN, "\"%s\" was %s", ps_aux_describe(last).brief,
                       rules->tries == 1 ? "never repeated" : "not repeated often enough");
    else if (is_deferred(last))
        ps_journal_add(
            rules->journal,
            PS_FINDING(AUX_RETRY, PS_ERROR, last->request.start, .damage = PS_SYMPTOMS_NO_LINK),
            "the sink deferred \"%s\" %d times, until the source gave up",
            ps_aux_describe(last).brief, rules->tries);
    else if (last->request.length && reply_code(last) == NO_REPLY && rules->tries <= FEWEST_RETRIES)
        PS_RAISE_VALUE(rules->journal, AUX_RETRY, PS_WARNING, last->request.start, rules->tries - 1,
                       FEWEST_RETRIES, NAN, "\"%s\" was tried only %d time%s",
                       ps_aux_describe(last).brief, rules->tries, rules->tries == 1 ? "" : "s");
}

static void follow_retries(struct ps_aux_rules *rules, const struct ps_aux_request *request,
                           const struct ps_aux_transaction *transaction)
{
    const struct ps_aux_message *now = &transaction->request, *before = &rules->last.request;
    const bool pending =
        before->length && (is_deferred(&rules->last) || reply_code(&rules->last) == NO_REPLY);
    const bool same = ps_aux_same_bytes(now, before);
    const bool polls =
        !(request->command & PS_AUX_NATIVE) && ps_aux_action(request) == PS_AUX_WRITE_STATUS;
    // Linux puts a throw-away read of DPCD 000 in front of each try.
    const bool probes = request->command == (PS_AUX_NATIVE | PS_AUX_READ) &&
                        request->address == 0 && request->size == 1;
    if (pending && !same && !polls && !probes)
        judge_last_request(rules);
    if (same && reply_code(&rules->last) == PS_AUX_I2C_DEFER &&
        ps_aux_action(request) == PS_AUX_WRITE && request->size)
        PS_RAISE(
            rules->journal, AUX_I2C, PS_WARNING, now->start,
            "a deferred I2C write was sent again, and not polled, so the sink may write it twice");
    rules->tries = pending && (same || polls) ? rules->tries + 1 : 1;
}

// Each read of an EDID is the same request, so one that was not repeated shows only in the sum.
static void end_i2c(struct ps_aux_rules *rules)
{
    const size_t bytes = rules->edid_bytes, asked = bytes + rules->deferred_bytes;
    if (rules->deferred_bytes && bytes % PS_EDID_BLOCK && asked % PS_EDID_BLOCK == 0) {
        ps_journal_add(
            rules->journal,
            PS_FINDING(AUX_RETRY, PS_ERROR, rules->first_deferral, .damage = PS_SYMPTOM_BAD_EDID),
            "deferred EDID reads were never repeated: the source went on as if they had been "
            "served");
        PS_RAISE_VALUE(rules->journal, EDID_INCOMPLETE, PS_ERROR, rules->i2c_time, (double)bytes,
                       (double)asked, NAN,
                       "the source got %zu of the %zu bytes that it asked for, so its EDID is bad",
                       bytes, asked);
    }
    rules->edid_bytes = rules->deferred_bytes = 0;
    rules->i2c_open = false;
}

static void follow_i2c(struct ps_aux_rules *rules, const struct ps_aux_request *request,
                       const struct ps_aux_transaction *transaction)
{
    const bool reads_edid =
        ps_aux_action(request) == PS_AUX_READ && request->address == PS_I2C_EDID;
    const bool served = reply_code(transaction) == PS_AUX_ACK;
    rules->i2c_time = transaction->request.start;
    if (reads_edid && is_deferred(transaction)) {
        rules->first_deferral = rules->deferred_bytes ? rules->first_deferral : rules->i2c_time;
        rules->deferred_bytes += request->size;
    }
    if (reads_edid && served)
        rules->edid_bytes += transaction->reply.length - 1;
    rules->i2c_open |= served;
    if (!(request->command & PS_AUX_MOT) || reply_code(transaction) == PS_AUX_I2C_NACK)
        end_i2c(rules);
}

static void judge_early_request(struct ps_aux_rules *rules)
{
    const struct ps_hpd_monitor *hpd = rules->hpd;
    if (!rules->early_time || !hpd->plugged)
        return;
    char since[80] = "";
    if (hpd->powered)
        PS_FORMAT(since, ", %s after power, and HPD rose at %s",
                  ps_show(round(ps_seconds(rules->early_time - hpd->powered_since) * 1e4) / 1e4,
                          PS_UNIT_SECONDS)
                      .text,
                  ps_show(round(ps_seconds(hpd->plug_time - hpd->powered_since) * 1e4) / 1e4,
                          PS_UNIT_SECONDS)
                      .text);
    PS_RAISE_VALUE(rules->journal, HPD_EARLY_AUX, PS_ERROR, rules->early_time,
                   ps_seconds(rules->early_time - hpd->plug_time), 0, NAN,
                   "AUX was used before the panel was ready%s; the source had given up by then",
                   since);
    rules->early_time = 0;
}

static void follow_power(struct ps_aux_rules *rules, const struct ps_aux_transaction *transaction)
{
    const struct ps_hpd_monitor *hpd = rules->hpd;
    const ps_time time = transaction->request.start;
    if (rules->tries > 1 && reply_code(transaction) != NO_REPLY)
        rules->early_time = 0;
    if (rules->tries == 1)
        judge_early_request(rules);
    if (reply_code(transaction) != NO_REPLY)
        return;
    if (hpd->power_seen && !hpd->powered && time > hpd->powered_since)
        PS_RAISE(rules->journal, AUX_UNPOWERED, PS_ERROR, time,
                 "\"%s\" (%s) cannot be answered, because the supply is off",
                 ps_aux_describe(transaction).brief, ps_aux_describe(transaction).meaning);
    else if (hpd->seen && !hpd->plugged && !rules->early_time)
        rules->early_time = time;
}

void ps_aux_rules_take(struct ps_aux_rules *rules, const struct ps_aux_request *request,
                       const struct ps_aux_transaction *transaction)
{
    judge_timing(rules, transaction);
    judge_reply(rules, request, transaction);
    follow_retries(rules, request, transaction);
    follow_power(rules, transaction);
    if (!(request->command & PS_AUX_NATIVE))
        follow_i2c(rules, request, transaction);
    rules->last = *transaction;
}

void ps_aux_rules_finish(struct ps_aux_rules *rules, ps_time end)
{
    if (end - rules->last.request.end > GIVEN_UP)
        judge_last_request(rules);
    if (rules->i2c_open &&
        (rules->last.request.start > rules->i2c_time || end - rules->i2c_time > GIVEN_UP))
        PS_RAISE(rules->journal, AUX_I2C, PS_WARNING, rules->i2c_time,
                 "an I2C transfer was never ended: its last request has MOT set");
    end_i2c(rules);
    judge_early_request(rules);
    *rules = (struct ps_aux_rules){rules->journal, .hpd = rules->hpd};
}
