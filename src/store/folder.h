/* A result folder belongs to one scenario, and to one process at a time. The first line of its
 * journal says whose it is, and a lock on the journal keeps other processes out. */
#ifndef LL_STORE_FOLDER_H
#define LL_STORE_FOLDER_H

#include "src/store/fingerprint.h"
#include "src/store/journal.h"

enum { LL_JOURNAL_FORMAT_VERSION = 1 };

typedef struct {
    const char *path;
    ll_fingerprint owner;
    bool may_overwrite;
    const char *const *result_names; /* the files that a study writes; ends with NULL */
    /* Removes its other files, when another scenario takes over. May be NULL. */
    ll_status (*clear)(const char *path, ll_error *error);
} ll_claim;

typedef struct {
    int file;
    ll_journal *journal;
    ll_arena arena;
} ll_folder;

/* Whether the claim would succeed now. Changes nothing. */
ll_status ll_folder_check(const ll_claim *claim, ll_error *error);

/* Makes and locks the folder. LL_BAD_INPUT if it holds another scenario's results, and LL_FAILED
 * if it is in use. Close it whatever the status. */
ll_status ll_folder_open(const ll_claim *claim, ll_folder *folder, ll_error *error);

void ll_folder_close(ll_folder *folder);

#endif
