#include "mpi/wire.h"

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
#define CARRY_ARRAY(self, array, count)                                                            \
    carry_array(self, (void *)&(array), (size_t)(count) * sizeof *(array))

static void carry_name(wire *self, const char **name)
{
    size_t size = self->out ? strlen(*name) + 1 : 0;
    CARRY(self, size);
    CARRY_ARRAY(self, *name, size);
}

/* Many classes may share one file's samples, which travel once. */
static void carry_samples(wire *self, ll_distribution *distribution)
{
    if (!distribution->sample_count)
        return;
    const shared_samples *seen = (const shared_samples *)self->samples.bytes;
    for (size_t i = 0; i < self->samples.size / sizeof *seen; i++) {
        if (seen[i].senders != distribution->samples)
            continue;
        if (!self->out)
            distribution->samples = seen[i].own;
        return;
    }
    shared_samples added = {.senders = distribution->samples};
    CARRY_ARRAY(self, distribution->samples, distribution->sample_count);
    added.own = distribution->samples;
    ll_buffer_add(&self->samples, &added, sizeof added);
    self->failed |= self->samples.failed;
}

static void carry_system(wire *self, ll_system *system)
{
    CARRY(self, system->link_count);
    CARRY(self, system->class_count);
    CARRY(self, system->station_count);
    CARRY(self, system->chain_count);
    CARRY(self, system->step_count);
    CARRY_ARRAY(self, system->links, system->link_count);
    CARRY_ARRAY(self, system->classes, system->class_count);
    CARRY_ARRAY(self, system->stations, system->station_count);
    CARRY_ARRAY(self, system->chains, system->chain_count);
    CARRY_ARRAY(self, system->steps, system->step_count);
    for (int l = 0; !self->failed && l < system->link_count; l++)
        carry_name(self, &system->links[l].name);
    for (int s = 0; !self->failed && s < system->station_count; s++)
        carry_name(self, &system->stations[s].name);
    for (int c = 0; !self->failed && c < system->chain_count; c++)
        carry_name(self, &system->chains[c].name);
    for (int k = 0; !self->failed && k < system->class_count; k++) {
        ll_class *class = &system->classes[k];
        carry_name(self, &class->name);
        CARRY_ARRAY(self, class->modes, class->mode_count);
        CARRY_ARRAY(self, class->route.hops, class->route.hop_count);
        carry_samples(self, &class->distribution);
        carry_samples(self, &class->idle_distribution);
    }
    for (int s = 0; !self->failed && s < system->step_count; s++) {
        ll_step *step = &system->steps[s];
        carry_name(self, &step->name);
        CARRY_ARRAY(self, step->route.hops, step->route.hop_count);
        CARRY_ARRAY(self, step->next, step->next_count);
        carry_samples(self, &step->distribution);
    }
    ll_buffer_free(&self->samples);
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
    CARRY(&self, head);
    carry_system(&self, &system);
    bytes->failed |= self.failed;
}

static ll_status run(const ll_buffer *bytes, ll_watch *watch, ll_system *system, ll_tally *tally,
                     ll_error *error)
{
    wire self = {.in = bytes->bytes, .arena = &system->arena};
    ll_job job = {0};
    CARRY(&self, job);
    carry_system(&self, system);
    if (self.failed || !ll_list_rows(system))
        return ll_no_memory(error);
    tally->amount = LL_NEW(&system->arena, double, system->row_count);
    tally->base = LL_NEW(&system->arena, double, system->row_count);
    tally->occupancy = LL_NEW(&system->arena, double, ll_occupancy_size(system) + 1);
    if (system->arena.failed)
        return ll_no_memory(error);
    job.replication.watch = watch;
    return ll_engine_of(job.engine)->run(system, &job.replication, tally, error);
}

void wire_run_job(const ll_buffer *job, ll_watch *watch, ll_buffer *outcome)
{
    ll_system system = {0};
    ll_tally tally = {0};
    ll_error error = {""};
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
