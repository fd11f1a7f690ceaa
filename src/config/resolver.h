/* What the parts of resolve_*.c share. */
#ifndef LL_CONFIG_RESOLVER_H
#define LL_CONFIG_RESOLVER_H

#include "src/config/contents.h"
#include "src/config/keys.h"

typedef struct {
    const char *name;
    int index;
    ll_origin origin;
} ll_named;

/* Searched once ll_index_names() has run. */
typedef struct {
    ll_named *entries;
    int count;
    const ll_named **slots; /* a hash table: a large network looks up millions of links */
    size_t slot_mask;
} ll_names;

typedef struct {
    const ll_scenario *scenario;
    ll_scenario *loading;
    int point;
    ll_system *system;
    ll_diagnostics *diagnostics;
    ll_names links, stations;
    ll_names subjects; /* classes, stations and steps, whose rows must not be confused */
    bool is_one_link;
    double load_factor;
    int max_routes;
    int *route_marks, route_count; /* by link: the last route that had it */
    struct ll_copied_samples *copied_samples;
    ll_arena scratch;
} ll_resolver;

/* A node with its key. The node is NULL where the scenario leaves the key out. */
typedef struct {
    const ll_node *node;
    const ll_key *key;
} ll_field;

#define LL_COMPLAIN(self, field, ...)                                                              \
    ll_report_error((self)->diagnostics, (field).node->origin, __VA_ARGS__)

ll_field ll_get(const ll_resolver *self, ll_field group, const char *name);

/* Reports the key if a group that was not refused lacks it. */
ll_field ll_require(const ll_resolver *self, ll_field group, const char *name, const char *example);

/* Given, and not refused. */
bool ll_is_usable(ll_field field);

/* The number or the choice's place; else the key's default, which may be NaN. */
double ll_number(ll_field field);
int ll_whole(ll_field field, int otherwise);
const char *ll_text(ll_field field); /* or NULL */

/* The text, copied to the system; or NULL. */
const char *ll_copy_text(ll_resolver *self, ll_field field);

int ll_entry_count(ll_field list);
ll_field ll_entry(ll_field list, int index);

/* A group's name, or `stem` with the place, copied to the system and added to `names`. */
const char *ll_take_name(ll_resolver *self, ll_field group, const char *stem, int index,
                         ll_names *names);

/* Also reports names that stand twice. */
void ll_index_names(ll_resolver *self, ll_names *names);

/* The index of the field's text, or -1. With `what`, an unknown name is reported as one. */
int ll_look_up(ll_resolver *self, const ll_names *names, ll_field field, const char *what);

void ll_resolve_route(ll_resolver *self, ll_field owner, ll_route *route);
void ll_resolve_class_routes(ll_resolver *self, ll_field group, ll_class *class);
void ll_resolve_traffic(ll_resolver *self, ll_field group, double holding, ll_class *class);
void ll_resolve_classes(ll_resolver *self, ll_field classes);
void ll_resolve_parameters(ll_resolver *self, ll_field group);
void ll_check_rules(ll_resolver *self, ll_field classes, ll_field parameters);
void ll_resolve_chains(ll_resolver *self, ll_field stations, ll_field chains);

/* The load_factor, after a check that it keeps this load or rate within the limits. */
double ll_load_factor_for(ll_resolver *self, ll_field traffic);

/* Returns the mean of an empirical distribution's durations, else NaN. */
double ll_resolve_distribution(ll_resolver *self, ll_field group, ll_distribution *distribution);

/* Resolves `distribution`, and returns `holding`. */
double ll_resolve_holding(ll_resolver *self, ll_field owner, ll_distribution *distribution);

#endif
