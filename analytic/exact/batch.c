#include "analytic/exact/batch.h"

#include "analytic/common.h"
#include "analytic/exact/redialers.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

/* A geometric batch is followed until its chance of going on falls below this. */
static const double least_chance = 1e-290;

/* Of the states that one batch passes through. The limit on the whole chain leaves this much. */
static const double most_passed_bytes = 0x1p27;

enum { OFFER_STEPS = 50 };

/* One batch on its way. Under a rule a call may be refused and a later one taken, so a passed state
 * then has several chances: by the calls refused so far, or in a geometric batch, which has no
 * memory of its size, by those of them who will redial. */
typedef struct {
    ll_batch_work *work;
    const ll_listener *listener;
    const ll_class *class;
    int k;
    int room;    /* for more callers to wait */
    int width;   /* the chances of a passed state */
    int depths;  /* entries of `failures` */
    double goes; /* the chance that a geometric batch has one more call */
    double lost; /* the mean number of calls */
} batch;

static int largest_size(const ll_batch *law)
{
    return law->kind == LL_FIXED_BATCH ? (int)law->mean : law->largest;
}

/* Of a fixed or listed batch. */
static double chance_of_size(const ll_batch *law, int size)
{
    if (law->kind == LL_FIXED_BATCH)
        return size == largest_size(law);
    return size > 0 ? law->probabilities[size - 1] : 0;
}

int ll_room_to_wait(const ll_state *state, int k)
{
    const int c = state->layout->waiting_counter[k];
    return c == LL_NONE ? 0 : state->layout->counters[c].demands->ceiling - state->calls[c];
}

bool ll_batch_work_init(ll_batch_work *work, ll_packed_state *packed, ll_offer *offer,
                        ll_arena *arena)
{
    const ll_system *system = packed->state.layout->system;
    int longest = 0, most_ways = 0;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        if (class->batch.kind == LL_NO_BATCH)
            continue;
        longest = ll_max(longest, largest_size(&class->batch));
        longest = ll_max(longest, ll_room_to_wait(&packed->state, k));
        most_ways = ll_max(most_ways, ll_way_count(class));
    }
    *work = (ll_batch_work){.packed = packed,
                            .offer = offer,
                            .passed = {.words = packed->words},
                            .chances = LL_NEW(arena, double, longest + 1),
                            .ends = LL_NEW(arena, double, longest + 1),
                            .callers = LL_NEW(arena, double, longest + 1),
                            .before = LL_NEW(arena, int, most_ways),
                            .start = LL_NEW(arena, uint64_t, packed->words),
                            .target = LL_NEW(arena, uint64_t, packed->words)};
    return !arena->failed;
}

void ll_batch_work_free(ll_batch_work *work)
{
    ll_key_set_free(&work->passed);
    free(work->reached.items);
    free(work->failures.items);
    work->reached = work->failures = (ll_growing){0};
}

static int calls_by_way(const ll_state *state, int k, int way)
{
    const ll_layout *layout = state->layout;
    const int *counters = &layout->call_counter[k][way * layout->slots];
    int calls = 0;
    for (int slot = 0; slot < layout->slots; slot++)
        calls += counters[slot] == LL_NONE ? 0 : state->calls[counters[slot]];
    return calls;
}

static double sum_of(const double *chances, int count)
{
    double sum = 0;
    for (int n = 0; n < count; n++)
        sum += chances[n];
    return sum;
}

static ll_redialers redialers_in(const batch *self, double *chances, int most)
{
    return (ll_redialers){chances, ll_min(most, self->room), self->class->redial.probability};
}

/* The batch ends in the state in hand, but for the callers who will redial. */
static void end_here(const batch *self, const ll_redialers *law)
{
    const ll_batch_work *work = self->work;
    const ll_packed_state *packed = work->packed;
    const ll_listener *listener = self->listener;
    const double mean = self->class->batch.mean;
    if (listener->sums) {
        const double batches = listener->weight * law->chances[0] / mean;
        for (int way = 0; way < ll_way_count(self->class); way++)
            listener->sums[self->k].admitted[way] +=
                batches * (calls_by_way(&packed->state, self->k, way) - work->before[way]);
        return;
    }
    ll_copy_key(work->target, packed->key, packed->words);
    for (int n = 0; n <= law->most; n++) {
        if (n > 0)
            ll_add_to_key(packed, work->target, packed->state.layout->waiting_counter[self->k], 1);
        ll_add_transition(listener->found, work->target,
                          self->class->rate / mean * law->chances[n]);
    }
}

/* The next call is offered with these chances. Passes them on to the states where it is taken. */
static ll_status take_call(const batch *self, const double *chances, int count)
{
    ll_batch_work *work = self->work;
    const ll_offer *offer = work->offer;
    const size_t bytes = self->width * sizeof(double);
    const size_t key_bytes = work->packed->words * sizeof(uint64_t) + LL_KEY_TABLE_BYTES;
    for (const ll_placement *p = offer->placements; p < offer->placements + offer->count; p++) {
        assert(p->counter != LL_NONE && count <= self->width);
        ll_copy_key(work->target, work->packed->key, work->packed->words);
        ll_add_to_key(work->packed, work->target, p->counter, 1);
        const int known = work->passed.count, number = ll_number_key(&work->passed, work->target);
        if ((double)work->passed.count * (bytes + key_bytes) > most_passed_bytes)
            return LL_TOO_LARGE;
        if (number < 0 || !ll_grow(&work->reached, work->passed.count * bytes))
            return LL_NO_MEMORY;
        double *reached = (double *)work->reached.items + (size_t)number * self->width;
        if (number == known)
            memset(reached, 0, bytes);
        for (int n = 0; n < count; n++)
            reached[n] += chances[n] * p->chance;
    }
    return LL_OK;
}

/* A fixed or listed batch that keeps what is taken. chances[r] leaves out the batch's size: it is
 * the chance of coming here with r calls refused, if the batch has that many. */
static ll_status pass_sized(batch *self, int taken)
{
    const ll_batch_work *work = self->work;
    const ll_batch *law = &self->class->batch;
    const double refusal = work->offer->refusal;
    const int left = largest_size(law) - taken;
    const int count = ll_min(refusal > 0 ? left + 1 : self->width, left + 1);
    for (int r = 0; r < count; r++) {
        work->chances[r] =
            (r < self->width ? work->chances[r] : 0) + (r > 0 ? refusal * work->chances[r - 1] : 0);
        work->ends[r] = work->chances[r] * chance_of_size(law, taken + r);
        self->lost += r * work->ends[r];
    }
    const ll_redialers callers = redialers_in(self, work->callers, count - 1);
    ll_refuse_by_law(&callers, work->ends, count);
    end_here(self, &callers);
    if (self->listener->found)
        ll_spend(self->listener->found, (double)count * (callers.most + 1));
    return take_call(self, work->chances, ll_min(count, left));
}

/* A geometric batch that keeps what is taken. */
static ll_status pass_geometric(batch *self, int taken)
{
    const ll_batch_work *work = self->work;
    const double refusal = work->offer->refusal, goes = taken > 0 ? self->goes : 1;
    const int most = refusal > 0 ? self->room : self->width - 1;
    const ll_redialers offers = redialers_in(self, work->chances, most);
    const ll_redialers ends = redialers_in(self, work->ends, most);
    for (int n = 0; n <= most; n++) {
        const double reached = n < self->width ? work->chances[n] : 0;
        work->callers[n] = reached * (1 - goes);
        offers.chances[n] = reached * goes;
    }
    ll_refuse_repeatedly(&offers, refusal * self->goes);
    const double offered = sum_of(offers.chances, most + 1);
    self->lost += offered * refusal;
    for (int n = 0; n <= most; n++)
        ends.chances[n] = offers.chances[n] * refusal * (1 - self->goes);
    ll_refuse_one(&ends);
    for (int n = 0; n <= most; n++)
        ends.chances[n] += work->callers[n];
    end_here(self, &ends);
    return offered < least_chance ? LL_OK : take_call(self, offers.chances, most + 1);
}

/* A batch that keeps all its calls or none. */
static ll_status pass_complete(batch *self, int taken)
{
    ll_batch_work *work = self->work;
    const ll_batch *law = &self->class->batch;
    const bool is_geometric = law->kind == LL_GEOMETRIC_BATCH;
    const double goes = is_geometric && taken > 0 ? self->goes : 1;
    const double offered = work->chances[0] * goes;
    work->ends[0] = work->chances[0] * (is_geometric ? 1 - goes : chance_of_size(law, taken));
    end_here(self, &(ll_redialers){work->ends, 0, 0});
    if (!ll_grow(&work->failures, (taken + 1) * sizeof(double)))
        return LL_NO_MEMORY;
    double *failures = work->failures.items;
    assert(taken >= self->depths - 1);
    if (taken == self->depths)
        failures[self->depths++] = 0;
    failures[taken] += offered * work->offer->refusal;
    return offered < least_chance ? LL_OK : take_call(self, &offered, 1);
}

/* All the calls of a complete batch that fails are lost, those before the refused one too. */
static void end_failures(batch *self)
{
    const ll_batch_work *work = self->work;
    const ll_batch *law = &self->class->batch;
    const double *failures = work->failures.items;
    if (sum_of(failures, self->depths) == 0)
        return;
    const bool is_geometric = law->kind == LL_GEOMETRIC_BATCH;
    const int count = is_geometric ? self->depths : largest_size(law) + 1;
    const ll_redialers callers =
        redialers_in(self, work->callers, is_geometric ? self->room : count - 1);
    if (is_geometric) {
        for (int taken = 0; taken < count; taken++)
            self->lost += failures[taken] * (taken + law->mean);
        ll_refuse_by_law(&callers, failures, count);
        ll_refuse_one(&callers);
        ll_refuse_repeatedly(&callers, self->goes);
        for (int n = 0; n <= callers.most; n++)
            callers.chances[n] *= 1 - self->goes;
    } else {
        double failed = 0;
        for (int size = 0; size < count; size++) {
            work->ends[size] = failed * chance_of_size(law, size);
            self->lost += size * work->ends[size];
            failed += size < self->depths ? failures[size] : 0;
        }
        ll_refuse_by_law(&callers, work->ends, count);
    }
    end_here(self, &callers);
    if (self->listener->found)
        ll_spend(self->listener->found, (double)count * (callers.most + 1));
}

/* States are numbered as they are found, so one comes after all those that lead to it. */
static ll_status follow(batch *self, ll_error *error)
{
    ll_batch_work *work = self->work;
    const ll_state *state = &work->packed->state;
    const ll_batch *law = &self->class->batch;
    const int calls_before = ll_calls_of(state, self->k);
    for (int number = 0; number < work->passed.count; number++) {
        ll_unpack_counts(work->packed, ll_key_at(&work->passed, number));
        memcpy(work->chances, (double *)work->reached.items + (size_t)number * self->width,
               self->width * sizeof(double));
        const int taken = ll_calls_of(state, self->k) - calls_before;
        work->offer->refusal = work->offer->count = 0;
        if (law->kind == LL_GEOMETRIC_BATCH || taken < largest_size(law))
            LL_TRY(ll_offer_call(work->offer, state, self->k, error));
        LL_TRY(law->blocking == LL_COMPLETE      ? pass_complete(self, taken)
               : law->kind == LL_GEOMETRIC_BATCH ? pass_geometric(self, taken)
                                                 : pass_sized(self, taken));
        if (self->listener->found)
            LL_TRY(ll_spend(self->listener->found, OFFER_STEPS + state->layout->slots));
    }
    return LL_OK;
}

ll_status ll_list_batch(ll_batch_work *work, const ll_listener *listener, int k, ll_error *error)
{
    const ll_state *state = &work->packed->state;
    const ll_class *class = &state->layout->system->classes[k];
    const ll_batch *law = &class->batch;
    batch self = {work, listener, class, k, .width = 1, .goes = 1 - 1 / law->mean};
    self.room = listener->sums ? 0 : ll_room_to_wait(state, k);
    if (class->admit && law->blocking == LL_PARTIAL)
        self.width += law->kind == LL_GEOMETRIC_BATCH ? self.room : largest_size(law);
    for (int way = 0; listener->sums && way < ll_way_count(class); way++)
        work->before[way] = calls_by_way(state, k, way);
    ll_copy_key(work->start, work->packed->key, work->packed->words);
    ll_key_set_clear(&work->passed);
    if (ll_number_key(&work->passed, work->start) < 0 ||
        !ll_grow(&work->reached, self.width * sizeof(double)))
        return LL_NO_MEMORY;
    *(double *)memset(work->reached.items, 0, self.width * sizeof(double)) = 1;
    LL_TRY(follow(&self, error));
    ll_unpack_counts(work->packed, work->start);
    if (law->blocking == LL_COMPLETE)
        end_failures(&self);
    if (listener->sums)
        listener->sums[k].lost += listener->weight * self.lost / law->mean;
    return LL_OK;
}
