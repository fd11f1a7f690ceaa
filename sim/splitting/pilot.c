#include "sim/splitting/pilot.h"

#include "sim/splitting/approach.h"
#include "sim/splitting/ladder.h"
#include "sim/splitting/tree.h"
#include "sim/warmup.h"

#include <math.h>

enum {
    MOST_PILOTS = 40,
    PARTS = 40, /* of a pilot; each spans about one relaxation time, or more */
    LEAST_PART_STEPS = 50,
    MOST_PART_STEPS = 200000, /* both of the trunk */
    OVERGROWTH = 3,           /* steps of all paths, for each tilt and each step of the trunk */
    FIRST_QUOTA = 25,
    QUOTA = 2,             /* of the pruner, for each step of the trunk */
    STALLED_PILOTS = 6,    /* after each so many, they get longer */
    LENGTHENING = 4,       /* of the last pilots, which fix the plan and then test it */
    MOST_CURES = 3,        /* pilots that are repeated only because they overgrew */
    MOST_TESTS = 3,        /* each is longer by that factor again */
    PLENTY_OF_PATHS = 150, /* to each loss, for the next pilot to be no longer */
    AMPLE_PATHS = 12       /* to each loss, for a plan to pass its test */
};
static const double kept_evidence = 0.3;    /* of the earlier pilots, at each new one */
static const double least_overgrowth = 2e5; /* steps that any pilot may take */
static const double most_test_steps = 2e7;  /* of a test that is repeated */

/* Each replication of a first round should be worth this many paths to every loss. */
static const double paths_in_replication = 12;
static const double least_first_calls = 2e4, most_first_calls = 1e7;
/* It should also be so many times as long as its warm-up. */
static const double least_warmups = 10;

typedef struct {
    const ll_split_link *link;
    ll_plan *plan;
    ll_watch *watch;
    ll_xoshiro random;
    ll_split_state trunk; /* passes from each pilot to the next */
    ll_state_samples samples;
    bool is_climbing;                /* see ll_ladders */
    double steepness;                /* the greatest of any plan so far */
    int overgrown_pilots;            /* since the ladders last fell short */
    double part_steps, warmup_calls; /* of the trunk */

    /* Of the last pilot. */
    double *losses,
        *squares;        /* for each of ll_loss_of(): the sum of its parts, and of their squares */
    double steps, calls; /* on all paths */
    bool is_overgrown;   /* the plan overrated some states */
    double legs, time;   /* of the trunk */
} pilots;

static ll_status warm_up(pilots *self, ll_tree *tree, ll_error *error)
{
    const ll_system *system = self->link->system;
    const double warmup = ll_automatic_warmup(system);
    ll_walker *walker = &tree->walker;
    while (walker->clock < warmup || walker->steps < (int64_t)PARTS * LEAST_PART_STEPS)
        LL_TRY(ll_tree_settle(tree, 1, error));
    const double steps = (double)walker->steps / walker->clock * ll_relaxation_time(system);
    self->part_steps = fmin(fmax(steps, LEAST_PART_STEPS), MOST_PART_STEPS);
    self->warmup_calls = walker->calls / walker->clock * warmup;
    walker->clock = walker->calls = 0;
    walker->steps = walker->plain_steps = tree->next_look = 0;
    return LL_OK;
}

static void end_part(pilots *self, int loss, double sum)
{
    self->squares[loss] += (sum - self->losses[loss]) * (sum - self->losses[loss]);
    self->losses[loss] = sum;
}

static ll_status run_part(pilots *self, ll_tree *tree, double steps, ll_error *error)
{
    const ll_walker *walker = &tree->walker;
    const int64_t end = walker->plain_steps + (int64_t)steps;
    for (; walker->plain_steps < end; self->legs++)
        LL_TRY(ll_tree_grow(tree, 1, error));
    for (int k = 0; k < self->link->class_count; k++) {
        end_part(self, ll_loss_of(k, LL_CALL_CONGESTION), walker->totals.lost[k]);
        end_part(self, ll_loss_of(k, LL_TIME_CONGESTION), walker->totals.blocked[k]);
    }
    return LL_OK;
}

static ll_status grow_pilot(pilots *self, ll_tree *tree, int length, ll_error *error)
{
    if (self->part_steps == 0)
        LL_TRY(warm_up(self, tree, error));
    const double steps = self->part_steps * length;
    tree->most_steps =
        length * least_overgrowth + OVERGROWTH * PARTS * steps * (self->plan->tilt_count + 1);
    ll_age_samples(&self->samples, kept_evidence);
    tree->walker.totals.samples = &self->samples;
    *tree->pruner = (ll_pruner){.log_scales = self->plan->log_scales,
                                .first_quota = FIRST_QUOTA * PARTS * steps,
                                .quota = QUOTA * PARTS * steps};
    self->legs = 0;
    for (int loss = 0; loss < ll_loss_count(self->plan); loss++)
        self->losses[loss] = self->squares[loss] = 0;
    for (int part = 0; part < PARTS; part++)
        LL_TRY(run_part(self, tree, steps, error));
    self->steps = (double)tree->walker.steps;
    self->is_overgrown = self->steps > tree->most_steps || tree->pruner->has_cut;
    self->overgrown_pilots = self->is_climbing ? 0 : self->overgrown_pilots + self->is_overgrown;
    self->calls = fmax(tree->walker.calls, 1);
    self->time = tree->walker.clock;
    return LL_OK;
}

static ll_status run_pilot(pilots *self, int length, ll_error *error)
{
    ll_arena arena = {0};
    ll_tree tree;
    ll_pruner pruner;
    ll_status status = LL_OK;
    if (ll_tree_init(&tree, self->link, self->plan, self->random, &arena)) {
        tree.watch = self->watch;
        tree.pruner = &pruner;
        ll_split_state_copy(&tree.trunk, &self->trunk, self->link);
        status = grow_pilot(self, &tree, length, error);
        ll_split_state_copy(&self->trunk, &tree.trunk, self->link);
        self->random = tree.walker.random;
    } else {
        status = ll_no_memory(error);
    }
    ll_arena_free(&arena);
    return status;
}

/* Makes the plan anew from the last pilot's samples. */
static ll_status revise(pilots *self, ll_error *error)
{
    self->is_climbing = true;
    if (self->samples.count == 0)
        return LL_OK;
    ll_draft draft;
    if (ll_draft_init(&draft, self->link, &self->samples, self->plan)) {
        const ll_ladders ladders = ll_add_ladders(&draft, self->steepness);
        self->steepness = fmax(self->steepness, ladders.steepness);
        self->plan->reach = ladders.reach;
        self->is_climbing = ladders.is_climbing;
        ll_add_approaches(&draft, ladders.rungs);
        ll_finish_draft(&draft);
    }
    const bool has_failed = draft.arena.failed;
    ll_arena_free(&draft.arena);
    return has_failed ? ll_no_memory(error) : LL_OK;
}

/* The number of equal and independent paths that would give the last pilot's relative variance. */
static double paths_to(const pilots *self, int loss)
{
    if (!(self->squares[loss] > 0))
        return 0;
    const double sum = self->losses[loss];
    return 1 / fmax(self->squares[loss] / sum / sum - 1.0 / PARTS, 1 / self->calls);
}

/* Among the losses that the last pilot found. */
static double fewest_paths(const pilots *self)
{
    double fewest = INFINITY;
    for (int loss = 0; loss < ll_loss_count(self->plan); loss++)
        if (paths_to(self, loss) > 0)
            fewest = fmin(fewest, paths_to(self, loss));
    return fewest;
}

static bool has_plenty(const pilots *self)
{
    const double paths = fewest_paths(self);
    return paths >= PLENTY_OF_PATHS && isfinite(paths);
}

static int next_length(const pilots *self)
{
    return has_plenty(self) ? 1 : LENGTHENING;
}

/* A plan that costs many steps may give plenty of paths for them. And on some links every plan
 * overgrows, so that further pilots would only add to the cost. */
static bool is_wasteful(const pilots *self)
{
    const bool is_as_good_as_any =
        self->overgrown_pilots > MOST_CURES && fewest_paths(self) >= AMPLE_PATHS;
    return self->is_overgrown && !has_plenty(self) && !is_as_good_as_any;
}

static void record_test(const pilots *self)
{
    ll_plan *plan = self->plan;
    plan->legs_per_time = self->legs / self->time;
    plan->calls_per_leg = self->calls / self->legs;
    plan->test_calls = self->calls;
    for (int loss = 0; loss < ll_loss_count(plan); loss++)
        plan->test_paths[loss] = paths_to(self, loss);
    const double calls = fmax(paths_in_replication * self->calls / fewest_paths(self),
                              least_warmups * self->warmup_calls);
    plan->first_calls = fmin(fmax(calls, least_first_calls), most_first_calls);
}

/* Only the invitations make paths branch in the first pilot. */
static double first_unit(const ll_split_link *link)
{
    double trunk = 0, paths = 0;
    for (int k = 0; k < link->class_count; k++) {
        trunk += link->classes[k].rate;
        paths += link->classes[k].rate * link->classes[k].invitation * link->classes[k].boost;
    }
    return fmax(1, paths / trunk / LL_MOST_BRANCHING);
}

static ll_status learn(pilots *self, ll_error *error)
{
    self->plan->unit = first_unit(self->link);
    for (int pilot = 0, at_top = 0; pilot < MOST_PILOTS && at_top < 2; pilot++) {
        const int climbing_length =
            (int)fmin(1 + floor((double)pilot / STALLED_PILOTS), LENGTHENING);
        LL_TRY(run_pilot(self, at_top ? next_length(self) : climbing_length, error));
        LL_TRY(revise(self, error));
        at_top = self->is_climbing || is_wasteful(self) ? 0 : at_top + 1;
    }
    for (int test = 1, length = next_length(self);; test++, length *= LENGTHENING) {
        LL_TRY(run_pilot(self, length, error));
        if ((fewest_paths(self) >= AMPLE_PATHS && !is_wasteful(self)) || test == MOST_TESTS ||
            LENGTHENING * self->steps > most_test_steps)
            break;
        LL_TRY(revise(self, error));
    }
    record_test(self);
    return LL_OK;
}

ll_status ll_learn_plan(const ll_split_link *link, uint64_t seed, ll_watch *watch, ll_plan *plan,
                        ll_arena *arena, ll_error *error)
{
    /* A replication draws from the start of its sequence, and never gets as far as one jump. */
    ll_random random;
    ll_random_start(&random, seed, 0);
    ll_xoshiro_jump(&random.state);
    if (!ll_plan_init(plan, link->class_count, link->mode_count, arena))
        return ll_no_memory(error);
    pilots self = {
        .link = link,
        .plan = plan,
        .watch = watch,
        .random = random.state,
        .losses = LL_NEW(arena, double, ll_loss_count(plan)),
        .squares = LL_NEW(arena, double, ll_loss_count(plan)),
    };
    if (!ll_split_state_init(&self.trunk, link, arena) ||
        !ll_samples_init(&self.samples, link, arena))
        return ll_no_memory(error);
    return ll_split_link_moves(link) ? learn(&self, error) : LL_OK;
}
