#include "mpi/wire.h"

#include "model/fields.h"

#include <string.h>

/* Writing and reading take the same walk, so that they cannot disagree. */
typedef struct {
    ll_buffer *out; /* NULL while reading */
    const char *in;
    ll_arena *arena;   /* for what is read */
    ll_buffer samples; /* an array of shared_samples */
    bool failed;
} wire;

typedef struct {
    const double *senders, *own;
} shared_samples;

static void carry(wire *self, void *value, size_t size)
{
    if (self->out) {
        ll_buffer_add(self->out, value, size);
    } else if (self->in && !self->failed) {
        memcpy(value, self->in, size);
        self->in += size;
    }
}

/* Other threads are reading the system that is written, so only reading changes the pointer. */
static void carry_array(wire *self, void *pointer, size_t size)
{
    void *array = NULL;
    if (self->out) {
        memcpy(&array, pointer, sizeof array);
    } else {
        array = ll_arena_array(self->arena, 1, size);
        self->failed |= !array;
        memcpy(pointer, &array, sizeof array);
    }
    if (array)
        carry(self, array, size);
}

#define CARRY(self, value) carry(self, &(value), sizeof(value))

/* Many classes may share one file's samples, which travel once. */
static void carry_samples(wire *self, const double **samples, size_t count)
{
    const shared_samples *seen = (const shared_samples *)self->samples.bytes;
    for (size_t i = 0; i < self->samples.size / sizeof *seen; i++) {
        if (seen[i].senders != *samples)
            continue;
        if (!self->out)
            *samples = seen[i].own;
        return;
    }
    shared_samples added = {.senders = *samples};
    carry_array(self, (void *)samples, count * sizeof **samples);
    added.own = *samples;
    ll_buffer_add(&self->samples, &added, sizeof added);
    self->failed |= self->samples.failed;
}

/* The owner's own bytes have travelled, with the sender's pointers. This carries what those
 * point to. */
// NOLINTNEXTLINE(misc-no-recursion): as deep as the structures nest
static void carry_contents(wire *self, const ll_shape *shape, const void *owner)
{
    for (const ll_member *member = shape->members; member->key && !self->failed; member++) {
        if (member->type < LL_MEMBER_TEXT || ll_member_number(member, owner) == 0)
            continue;
        void *place = (void *)ll_member_place(member, owner);
        const size_t count = ll_member_count(member, owner);
        if (member->type == LL_MEMBER_TEXT) {
            size_t size = self->out ? strlen(ll_member_entry(member, owner, 0)) + 1 : 0;
            CARRY(self, size);
            carry_array(self, place, size);
        } else if (member->type == LL_MEMBER_SAMPLES) {
            carry_samples(self, place, count);
        } else if (member->type != LL_MEMBER_PART) {
            carry_array(self, place,
                        count * (member->shape ? member->shape->size : sizeof(double)));
        }
        for (size_t i = 0; member->shape && i < count && !self->failed; i++)
            carry_contents(self, member->shape, ll_member_entry(member, owner, i));
    }
}

static void carry_system(wire *self, ll_system *system)
{
    CARRY(self, *system);
    if (!self->out)
        system->arena = (ll_arena){0};
    carry_contents(self, &ll_system_shape, system);
    ll_buffer_free(&self->samples);
}

static void carry_job(wire *self, ll_job *job)
{
    CARRY(self, *job);
    ll_setup *setup = &job->replication.setup;
    if (setup->count)
        carry_array(self, &setup->values, (size_t)setup->count * sizeof *setup->values);
}

static void carry_tally(wire *self, const ll_system *system, ll_tally *tally)
{
    carry(self, tally->amount, (size_t)system->row_count * sizeof(double));
    carry(self, tally->base, (size_t)system->row_count * sizeof(double));
    carry(self, tally->occupancy, (size_t)ll_occupancy_size(system) * sizeof(double));
    CARRY(self, tally->duration);
}

void wire_write_job(const ll_job *job, ll_buffer *bytes)
{
    wire self = {.out = bytes};
    ll_job head = *job;
    ll_system system = *job->system;
    carry_job(&self, &head);
    carry_system(&self, &system);
    bytes->failed |= self.failed;
}

static ll_status run(const ll_buffer *bytes, ll_watch *watch, ll_system *system, ll_tally *tally,
                     ll_error *error)
{
    wire self = {.in = bytes->bytes, .arena = &system->arena};
    ll_job job = {0};
    carry_job(&self, &job);
    carry_system(&self, system);
    if (self.failed || !ll_list_rows(system))
        return ll_no_memory(error);
    tally->amount = LL_NEW(&system->arena, double, system->row_count);
    tally->base = LL_NEW(&system->arena, double, system->row_count);
    tally->occupancy = LL_NEW(&system->arena, double, ll_occupancy_size(system) + 1);
    if (system->arena.failed)
        return ll_no_memory(error);
    job.replication.watch = watch;
    return ll_engine_run(ll_engine_of(job.engine), system, &job.replication, tally, error);
}

void wire_run_job(const ll_buffer *job, ll_watch *watch, ll_buffer *outcome)
{
    ll_system system = {0};
    ll_tally tally = {0};
    ll_error error = {0};
    ll_status status = run(job, watch, &system, &tally, &error);
    wire self = {.out = outcome};
    CARRY(&self, status);
    if (status == LL_OK)
        carry_tally(&self, &system, &tally);
    else
        CARRY(&self, error);
    ll_system_free(&system);
}

ll_status wire_read_outcome(const ll_buffer *outcome, const ll_system *system, ll_tally *tally,
                            ll_error *error)
{
    wire self = {.in = outcome->bytes};
    ll_status status = LL_FAILED;
    CARRY(&self, status);
    if (status == LL_OK)
        carry_tally(&self, system, tally);
    else
        CARRY(&self, *error);
    return status;
}
