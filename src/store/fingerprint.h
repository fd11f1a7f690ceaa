/* Hashes that tell whether stored replications belong to a system. Journals hold them, so a
 * system's hash must never change: add a new setting only where it is not at its default. */
#ifndef LL_STORE_FINGERPRINT_H
#define LL_STORE_FINGERPRINT_H

#include "src/config/scenario.h"

/* 64-bit FNV-1a. */
uint64_t ll_checksum(const char *bytes, size_t size);

/* Of all that decides a replication, but for its length and its number. */
uint64_t ll_point_fingerprint(const ll_system *system, const ll_settings *settings);

/* A seed of the system's own, from the user's. */
uint64_t ll_seed_for_system(const ll_system *system, uint64_t seed);

typedef struct {
    uint64_t systems;
    /* Without what only asks for more replications or reads them otherwise. 0 for no simulation. */
    uint64_t simulation;
} ll_fingerprint;

ll_status ll_scenario_fingerprint(const ll_scenario *scenario, bool simulates,
                                  ll_fingerprint *fingerprint, ll_error *error);

#endif
