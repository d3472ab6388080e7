#include "edp/decode/aux_monitor.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

// A reply later than the timeout breaks a rule, but up to here it is still taken as the reply.
#define LATEST_REPLY (700 * PS_US)
#define SHORTEST_HALF_BIT 0.4e-6
#define LONGEST_HALF_BIT 0.6e-6
#define MOST_JITTER_PERCENT 5.0

static void close_timeouts(struct ps_aux_monitor *monitor, bool answered)
{
    if (monitor->timeouts == 0)
        return;
    const struct ps_aux_text text =
        ps_aux_describe(&(struct ps_aux_transaction){.request = monitor->unanswered});
    ps_journal_add(monitor->journal,
                   PS_FINDING(AUX_NO_REPLY, answered ? PS_NOTE : PS_ERROR,
                              monitor->unanswered.start, .count = (uint64_t)monitor->timeouts,
                              .damage = PS_SYMPTOMS_NO_LINK),
                   "\"%s\" (%s), %d time%s; %s", text.brief, text.meaning, monitor->timeouts,
                   monitor->timeouts == 1 ? "" : "s",
                   answered ? "the next try was answered" : "then the source gave up on it");
    monitor->timeouts = 0;
}

// `reply` is NULL if there was none.
static void complete(struct ps_aux_monitor *monitor, const struct ps_aux_message *reply)
{
    struct ps_aux_transaction transaction = {.request = monitor->waiting};
    monitor->waiting.length = 0;
    if (reply)
        transaction.reply = *reply;
    if (reply || !ps_aux_same_bytes(&transaction.request, &monitor->unanswered))
        close_timeouts(monitor, ps_aux_same_bytes(&transaction.request, &monitor->unanswered));
    if (!reply && monitor->timeouts++ == 0)
        monitor->unanswered = transaction.request;

    if (monitor->log->transactions.count < PS_MOST_AUX_LOGGED)
        *PS_PUSH(monitor->log->transactions) = transaction;
    else
        monitor->log->left_out++;
    if (monitor->journal->listener) {
        ps_journal_label(monitor->journal, PS_TRACK_AUX, transaction.request.start,
                         ps_aux_describe(&transaction).brief);
        ps_journal_label(monitor->journal, PS_TRACK_AUX,
                         reply ? reply->end : transaction.request.end, "");
    }
    struct ps_aux_request request;
    ps_aux_parse(&transaction.request, &request);
    monitor->on_transaction(monitor->context, &request, &transaction);
}

static void judge_timing(struct ps_aux_monitor *monitor, const struct ps_aux_message *message)
{
    const double half = message->half_bit_ps / (double)PS_SECOND;
    if (half < SHORTEST_HALF_BIT * 0.999 || half > LONGEST_HALF_BIT * 1.001)
        ps_journal_add(monitor->journal,
                       PS_FINDING(AUX_RATE, PS_ERROR, message->start,
                                  PS_MEASURED(half, SHORTEST_HALF_BIT, LONGEST_HALF_BIT)),
                       "an AUX message has half-bits of %.0f ns; they must be 400 to 600 ns",
                       half * 1e9);
    // Sampling alone can make two equal half-bits differ by one step of the capture's time.
    const double spread = message->longest_half_ps - message->shortest_half_ps;
    const double jitter = 100 * spread / message->half_bit_ps;
    if (100 * (spread - (double)monitor->resolution) / message->half_bit_ps > MOST_JITTER_PERCENT)
        ps_journal_add(
            monitor->journal,
            PS_FINDING(AUX_JITTER, message->two_lengths ? PS_NOTE : PS_ERROR, message->start,
                       PS_MEASURED(jitter, NAN, MOST_JITTER_PERCENT)),
            "half-bits within one AUX message run from %.0f to %.0f ns, a spread of "
            "%.1f %%; a receiver need take only %.0f %%%s",
            message->shortest_half_ps / 1e3, message->longest_half_ps / 1e3, jitter,
            MOST_JITTER_PERCENT,
            message->two_lengths
                ? ". They have only those two lengths, so this may be the capture's sampling"
                : "");
}

// Both ends share the pair, so a message's direction follows from its place and its form.
static bool is_reply(const struct ps_aux_monitor *monitor, const struct ps_aux_message *message)
{
    struct ps_aux_request asked, other;
    if (monitor->waiting.length == 0 || !ps_aux_parse(&monitor->waiting, &asked) ||
        !ps_aux_answers(&asked, message))
        return false;
    return message->start - monitor->waiting.end <= PS_AUX_TIMEOUT ||
           !ps_aux_parse(message, &other) || !ps_aux_same_bytes(message, &monitor->waiting);
}

static void report_malformed(struct ps_aux_monitor *monitor, const struct ps_aux_message *message)
{
    PS_RAISE(monitor->journal, AUX_SYNTAX, PS_ERROR, message->end,
             "an AUX message is malformed: %s", message->problem);
}

static void take_message(struct ps_aux_monitor *monitor, const struct ps_aux_message *message)
{
    if (message->problem) {
        if (monitor->heard)
            report_malformed(monitor, message);
        else if (!monitor->first_malformed.problem)
            monitor->first_malformed = *message;
        ps_journal_label(monitor->journal, PS_TRACK_AUX, message->start, "malformed");
        return;
    }
    monitor->heard = true;
    judge_timing(monitor, message);
    if (is_reply(monitor, message)) {
        complete(monitor, message);
        return;
    }
    const bool first_seen = monitor->log->transactions.count == 0 && monitor->waiting.length == 0;
    if (monitor->waiting.length)
        complete(monitor, NULL);
    struct ps_aux_request request;
    if (ps_aux_parse(message, &request)) {
        monitor->waiting = *message;
    } else if (!first_seen) { // a capture may begin with the reply to a request that it missed
        char bytes[3 * PS_AUX_MAX_BYTES] = "";
        ps_append_hex(bytes, sizeof bytes, message->bytes, message->length, " ");
        PS_RAISE(monitor->journal, AUX_SYNTAX, PS_ERROR, message->start,
                 "the AUX message %s is neither a request nor a reply to the last one", bytes);
    }
}

void ps_aux_monitor_poll(struct ps_aux_monitor *monitor, ps_time now)
{
    struct ps_aux_message message;
    if (ps_aux_poll(&monitor->decoder, now, &message))
        take_message(monitor, &message);
    if (monitor->waiting.length && monitor->decoder.state == PS_AUX_QUIET &&
        now - monitor->waiting.end > LATEST_REPLY)
        complete(monitor, NULL);
}

void ps_aux_monitor_level(struct ps_aux_monitor *monitor, ps_time time, enum ps_level level)
{
    struct ps_aux_message message;
    ps_aux_monitor_poll(monitor, time);
    if (ps_aux_decode(&monitor->decoder, time, level, &message))
        take_message(monitor, &message);
    const enum ps_level crossed = level == PS_HIGH ? PS_LOW : level == PS_LOW ? PS_HIGH : level;
    if (!monitor->heard && !monitor->first_crossed.length &&
        ps_aux_decode(&monitor->crossed, time, crossed, &message) && !message.problem)
        monitor->first_crossed = message;
}

void ps_aux_monitor_finish(struct ps_aux_monitor *monitor, ps_time end)
{
    ps_aux_monitor_poll(monitor, end);
    // A capture may well stop at the last edge of a STOP.
    if (monitor->decoder.state == PS_AUX_STOP)
        ps_aux_monitor_poll(monitor, end + 2 * PS_US);
    if (monitor->waiting.length) {
        const bool timed_out = end - monitor->waiting.end > PS_AUX_TIMEOUT;
        complete(monitor, NULL);
        monitor->timeouts -= !timed_out;
    }
    close_timeouts(monitor, false);
    if (monitor->first_malformed.problem && (monitor->heard || !monitor->first_crossed.length))
        report_malformed(monitor, &monitor->first_malformed);
    if (!monitor->heard && monitor->first_crossed.length)
        ps_journal_add(monitor->journal,
                       PS_FINDING(AUX_SYNTAX, PS_ERROR, monitor->first_crossed.start, .subject = 1,
                                  .cause = PS_CAUSE_PAIR_INVERTED),
                       "AUX is inverted: its messages decode only with P and N exchanged. If that "
                       "is only the probe, put ~ before the name in --signal aux=NAME");
}
