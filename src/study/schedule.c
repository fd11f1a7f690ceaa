#include "src/study/schedule.h"

#include "model/derived.h"
#include "src/store/journal.h"
#include "src/study/analysis.h"
#include "src/study/estimates.h"

#include <assert.h>
#include <stdlib.h>

enum { LARGE_CHAIN_STATES = 1000000 };

typedef struct ll_open_point {
    struct ll_open_point *next;
    ll_point point;
    bool needs_analysis;
    int parts_left;               /* of the analysis and the simulation */
    int offered, taken, finished; /* replications of this round */
} open_point;

/* Every task starts and ends with the lock held, and lets go of it while it works. */
static void leave(ll_schedule *self)
{
    self->busy++;
    pthread_mutex_unlock(&self->lock);
}

void ll_halt(ll_schedule *self, ll_status status, const ll_error *error)
{
    if (self->status != LL_OK)
        return;
    self->status = status;
    self->error = *error;
    atomic_store(&self->work.watch->stop, true);
    pthread_cond_broadcast(&self->has_work);
}

static bool come_back(ll_schedule *self, ll_status status, const ll_error *error)
{
    pthread_mutex_lock(&self->lock);
    self->busy--;
    if (status != LL_OK)
        ll_halt(self, status, error);
    pthread_cond_broadcast(&self->has_work);
    return self->status == LL_OK;
}

/* Some mistakes, such as a bad value of an `admit` rule, show only once a point is under way. */
static ll_status locate(const ll_point *point, ll_status status, ll_error *error)
{
    if (status == LL_BAD_INPUT || status == LL_NOT_APPLICABLE)
        ll_add_point_to_cause(point->work->results->scenario, point->number, error);
    return status;
}

static void end_part(ll_schedule *self, open_point *open)
{
    assert(open->parts_left > 0);
    if (--open->parts_left > 0 || self->status != LL_OK)
        return;
    open_point **link = &self->open;
    while (*link != open)
        link = &(*link)->next;
    *link = open->next;
    self->closed_points++;
    leave(self);
    ll_error error;
    const ll_status status = ll_point_advise(&open->point, &error);
    ll_point_close(&open->point);
    free(open);
    come_back(self, status, &error);
}

static double replication_cost(const ll_point *point)
{
    return (double)point->round.calls + point->warmup_calls;
}

static void open_next_point(ll_schedule *self)
{
    const int number = self->next_point++;
    if (!ll_is_chosen(self->work.study, number))
        return;
    leave(self);
    ll_error error;
    open_point *open = calloc(1, sizeof *open);
    if (!open) {
        come_back(self, ll_no_memory(&error), &error);
        return;
    }
    ll_point *point = &open->point;
    come_back(self, locate(point, ll_point_open(point, &self->work, number, &error), &error),
              &error);
    open->needs_analysis = true;
    open->parts_left = 1 + self->work.study->simulates;
    open->offered = point->round.replications;
    self->calls += open->offered * replication_cost(point) - point->planned_calls;
    open_point **last = &self->open;
    while (*last)
        last = &(*last)->next;
    *last = open;
}

static ll_status solve_chain(ll_schedule *self, ll_point *point, ll_error *error)
{
    ll_exact_report count;
    const bool is_large = self->work.plan->points > 1 &&
                          (ll_exact_count_quickly(&point->system, &count, error) == LL_TOO_LARGE ||
                           count.is_bound || count.states > LARGE_CHAIN_STATES);
    if (is_large)
        pthread_mutex_lock(&self->large_chain);
    const ll_status status = ll_point_solve_chain(point, error);
    if (is_large)
        pthread_mutex_unlock(&self->large_chain);
    return status;
}

static int count_formulas(const ll_work *work)
{
    return work->study->skips_formula ? 0 : work->results->formula_count;
}

static int count_answers(const ll_work *work)
{
    return count_formulas(work) + (work->study->exact != LL_EXACT_NO);
}

double ll_share_solved(const ll_schedule *self)
{
    const double answers = count_answers(&self->work);
    double solved = self->closed_points * answers;
    for (const open_point *open = self->open; open; open = open->next)
        solved += open->point.answers_solved + open->point.answer_done;
    return answers > 0 ? solved / answers / self->work.plan->points : 1;
}

/* LL_FAILED if one of them did not converge. The others are solved all the same. */
static ll_status solve_all(ll_schedule *self, ll_point *point, ll_error *error)
{
    const int formulas = count_formulas(&self->work), answers = count_answers(&self->work);
    ll_status worst = LL_OK;
    for (int a = 0; a < answers && (worst == LL_OK || worst == LL_FAILED); a++) {
        ll_error own;
        const ll_status status =
            a < formulas ? ll_point_solve_formula(point, a, &own) : solve_chain(self, point, &own);
        point->answer_done = 0;
        point->answers_solved++;
        if (status != LL_OK) {
            worst = status;
            *error = own;
        }
    }
    return worst;
}

/* A formula that does not converge must not cost the user a long simulation. */
static void analyse(ll_schedule *self, open_point *open)
{
    ll_point *point = &open->point;
    open->needs_analysis = false;
    self->solving++;
    leave(self);
    ll_error error;
    const ll_status status = locate(point, solve_all(self, point, &error), &error);
    come_back(self, status == LL_FAILED ? LL_OK : status, &error);
    self->solving--;
    if (status == LL_FAILED && point->number < self->failed_point) {
        self->failed_point = point->number;
        ll_describe(&error.cause, "%s (at point %d)", error.cause.text, point->number + 1);
        self->work.results->failure = error;
    }
    end_part(self, open);
}

static void end_round(ll_schedule *self, open_point *open)
{
    ll_point *point = &open->point;
    leave(self);
    ll_error error;
    ll_round next = point->round;
    ll_status status = ll_point_estimate(point, &error);
    const bool goes_on =
        status == LL_OK && ll_next_round(&point->settings, point->spent, point->result, &next);
    if (goes_on)
        status = ll_point_begin_round(point, next, &error);
    if (!come_back(self, status, &error) || !goes_on) {
        end_part(self, open);
        return;
    }
    open->taken = open->finished = point->summed;
    open->offered = next.replications;
    self->calls += (open->offered - open->taken) * replication_cost(point);
}

/* From the journal, or else from an engine and into the journal. */
static ll_status obtain(const ll_schedule *self, const ll_point *point, int number,
                        int remote_worker, ll_tally *tally, bool *is_reused, ll_error *error)
{
    const ll_study *study = self->work.study;
    const ll_record record = {point->fingerprint, point->round.calls, number,
                              point->system.row_index.measured_count,
                              ll_occupancy_size(&point->system)};
    if (study->journal)
        LL_TRY(ll_journal_find(study->journal, &record, tally, is_reused, error));
    if (*is_reused)
        return LL_OK;
    const ll_job job = {&point->system,
                        point->settings.engine,
                        {.seed = point->settings.seed,
                         .number = (uint64_t)number,
                         .calls = point->round.calls,
                         .warmup = point->result->warmup,
                         .watch = self->work.watch,
                         .setup = point->setup}};
    if (remote_worker == LL_LOCAL_WORKER) {
        LL_TRY(ll_engine_run(ll_engine_of(job.engine), job.system, &job.replication, tally, error));
    } else {
        LL_TRY(study->remote.run(study->remote.context, remote_worker, &job, tally, error));
        atomic_fetch_add(&self->work.watch->calls_done, (long long)replication_cost(point));
    }
    return study->journal ? ll_journal_add(study->journal, &record, tally, error) : LL_OK;
}

static void replicate(ll_schedule *self, open_point *open, int remote_worker)
{
    ll_point *point = &open->point;
    const int number = open->taken++;
    self->simulating++;
    leave(self);
    const size_t first = (size_t)number * point->system.row_count;
    ll_tally tally = {point->result->amounts + first, point->result->bases + first,
                      calloc(ll_occupancy_size(&point->system) + 1, sizeof(double)), 0};
    ll_error error;
    bool is_reused = false;
    const ll_status status =
        tally.occupancy ? obtain(self, point, number, remote_worker, &tally, &is_reused, &error)
                        : ll_no_memory(&error);
    if (status == LL_OK)
        ll_derive_tally(&point->system, tally.amount, tally.base);
    const bool goes_on = come_back(self, locate(point, status, &error), &error);
    self->simulating--;
    if (!goes_on) {
        free(tally.occupancy);
        return;
    }
    self->calls -= is_reused ? replication_cost(point) : 0;
    point->durations[number] = tally.duration;
    ll_point_add_occupancy(point, number, tally.occupancy);
    if (++open->finished == open->offered)
        end_round(self, open);
}

void ll_take_tasks(ll_schedule *self, int remote_worker)
{
    const bool is_local = remote_worker == LL_LOCAL_WORKER;
    pthread_mutex_lock(&self->lock);
    while (self->status == LL_OK) {
        open_point *open = self->open;
        while (open && !(open->needs_analysis && is_local) && open->taken == open->offered)
            open = open->next;
        if (open && open->needs_analysis && is_local)
            analyse(self, open);
        else if (open)
            replicate(self, open, remote_worker);
        else if (self->next_point < self->work.results->point_count)
            open_next_point(self);
        else if (self->open || self->busy)
            pthread_cond_wait(&self->has_work, &self->lock);
        else
            break;
    }
    pthread_cond_broadcast(&self->has_work);
    self->workers--;
    pthread_cond_signal(&self->has_ended);
    pthread_mutex_unlock(&self->lock);
}

void ll_abandon_points(ll_schedule *self)
{
    while (self->open) {
        open_point *open = self->open;
        self->open = open->next;
        ll_point_close(&open->point);
        free(open);
    }
}
