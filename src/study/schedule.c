#include "src/study/schedule.h"

#include "model/derived.h"
#include "src/store/journal.h"
#include "src/study/point.h"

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

static bool come_back(ll_schedule *self, ll_status status, const ll_error *error)
{
    pthread_mutex_lock(&self->lock);
    self->busy--;
    if (status != LL_OK && self->status == LL_OK) {
        self->status = status;
        self->error = *error;
        atomic_store(&self->watch.stop, true);
    }
    pthread_cond_broadcast(&self->has_work);
    return self->status == LL_OK;
}

static void end_part(ll_schedule *self, open_point *open)
{
    if (--open->parts_left > 0)
        return;
    open_point **link = &self->open;
    while (*link != open)
        link = &(*link)->next;
    *link = open->next;
    self->closed_points++;
    ll_point_close(&open->point, self->study);
    free(open);
}

static void open_next_point(ll_schedule *self)
{
    const int number = self->next_point++;
    if (self->study->chosen_points && !self->study->chosen_points[number])
        return;
    leave(self);
    ll_error error;
    open_point *open = calloc(1, sizeof *open);
    come_back(self,
              open ? ll_point_open(&open->point, self->study, self->results, number, &error)
                   : ll_no_memory(&error),
              &error);
    if (!open)
        return;
    open->needs_analysis = true;
    open->parts_left = 1 + self->study->simulates;
    open->offered = open->point.round.replications;
    open_point **last = &self->open;
    while (*last)
        last = &(*last)->next;
    *last = open;
}

static ll_status solve_chain(ll_schedule *self, ll_point *point, ll_error *error)
{
    ll_exact_report count;
    const bool is_large =
        ll_exact_count(&point->system, &count, error) == LL_OK && count.states > LARGE_CHAIN_STATES;
    if (is_large)
        pthread_mutex_lock(&self->large_chain);
    const ll_status status = ll_point_solve_chain(point, &self->watch.stop, error);
    if (is_large)
        pthread_mutex_unlock(&self->large_chain);
    return status;
}

/* A formula that does not converge must not cost the user a long simulation. */
static void analyse(ll_schedule *self, open_point *open)
{
    const ll_study *study = self->study;
    ll_point *point = &open->point;
    open->needs_analysis = false;
    leave(self);
    ll_error error;
    ll_status status = LL_OK;
    const int formulas = study->skips_formula ? 0 : self->results->formula_count;
    const int parts = formulas + (study->exact != LL_EXACT_NO);
    for (int f = 0; f < parts && (status == LL_OK || status == LL_FAILED); f++) {
        ll_error own;
        const ll_status outcome =
            f == formulas ? solve_chain(self, point, &own)
                          : ll_point_solve_formula(point, f, self->results->methods.listed[f],
                                                   &self->watch.stop, &own);
        if (outcome != LL_OK) {
            status = outcome;
            error = own;
        }
    }
    come_back(self, status == LL_FAILED ? LL_OK : status, &error);
    if (status == LL_FAILED && point->number < self->failed_point) {
        self->failed_point = point->number;
        self->results->failure = error;
        ll_describe(&self->results->failure.cause, "%s (at point %d)", error.cause.text,
                    point->number + 1);
    }
    end_part(self, open);
}

static double replication_cost(const ll_point *point)
{
    return (double)point->round.calls + ll_engine_of(point->settings.engine)
                                            ->warmup_calls(&point->system, point->result->warmup);
}

static void end_round(ll_schedule *self, open_point *open)
{
    ll_point *point = &open->point;
    leave(self);
    ll_error error;
    ll_round next;
    ll_status status = ll_point_estimate(point, &error);
    const bool goes_on = status == LL_OK && ll_next_round(point, &next);
    if (goes_on)
        status = ll_point_begin_round(point, next, &error);
    if (!come_back(self, status, &error) || !goes_on) {
        end_part(self, open);
        return;
    }
    open->taken = open->finished = point->summed;
    open->offered = next.replications;
    self->plan.calls += (open->offered - open->taken) * replication_cost(point);
}

/* From the journal, or else from an engine and into the journal. */
static ll_status obtain(ll_schedule *self, const ll_point *point, int number, int remote_worker,
                        ll_tally *tally, bool *is_reused, ll_error *error)
{
    const ll_study *study = self->study;
    const ll_record record = {point->fingerprint, point->round.calls, number,
                              point->system.row_index.measured_count,
                              ll_occupancy_size(&point->system)};
    if (study->journal)
        LL_TRY(ll_journal_find(study->journal, &record, tally, is_reused, error));
    if (*is_reused)
        return LL_OK;
    const ll_job job = {self->results->scenario,
                        point->number,
                        &point->system,
                        point->settings.engine,
                        {point->settings.seed, (uint64_t)number, point->round.calls,
                         point->result->warmup, &self->watch}};
    if (remote_worker == LL_LOCAL_WORKER) {
        LL_TRY(ll_engine_run(ll_engine_of(job.engine), job.system, &job.replication, tally, error));
    } else {
        LL_TRY(study->remote.run(study->remote.context, remote_worker, &job, tally, error));
        atomic_fetch_add(&self->watch.calls_done, (long long)replication_cost(point));
    }
    return study->journal ? ll_journal_add(study->journal, &record, tally, error) : LL_OK;
}

static void replicate(ll_schedule *self, open_point *open, int remote_worker)
{
    ll_point *point = &open->point;
    const int number = open->taken++;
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
    if (!come_back(self, status, &error)) {
        free(tally.occupancy);
        return;
    }
    self->plan.calls -= is_reused ? replication_cost(point) : 0;
    point->durations[number] = tally.duration;
    ll_point_add_occupancy(point, number, tally.occupancy);
    if (++open->finished == open->offered)
        end_round(self, open);
}

void ll_work(ll_schedule *self, int remote_worker)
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
        else if (self->next_point < self->results->point_count)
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
        ll_point_close(&open->point, self->study);
        free(open);
    }
}
