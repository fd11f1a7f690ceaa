#include "src/store/folder.h"

#include "src/store/descriptors.h"
#include "src/store/files.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#define JOURNAL_NAME "results.journal"
#define MAGIC "losslab-journal "

typedef struct {
    char text[80];
} header;

typedef enum { START, RESUME, REPLACE } action;

static header header_of(ll_fingerprint owner)
{
    header made;
    snprintf(made.text, sizeof made.text, MAGIC "%d %016" PRIx64 " %016" PRIx64 "\n",
             LL_JOURNAL_FORMAT_VERSION, owner.systems, owner.simulation);
    return made;
}

static bool has_results(const ll_claim *claim)
{
    const int folder = open(claim->path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    bool found = false;
    for (const char *const *name = claim->result_names; folder >= 0 && *name; name++)
        found |= faccessat(folder, *name, F_OK, 0) == 0;
    if (folder >= 0)
        close(folder);
    return found;
}

/* Why the folder is not the claimant's, or NULL. */
static const char *objection(const ll_claim *claim, const char *found, action *next)
{
    const header own = header_of(claim->owner);
    const header solved = header_of((ll_fingerprint){claim->owner.systems, 0});
    const size_t length = strlen(own.text), systems_length = strrchr(own.text, ' ') - own.text;
    *next = START;
    if (strlen(found) < length && strncmp(found, own.text, strlen(found)) == 0)
        return has_results(claim) ? "results with no journal to say whose they are" : NULL;
    if (strncmp(found, solved.text, length) == 0)
        return NULL;
    *next = RESUME;
    if (strncmp(found, own.text, length) == 0)
        return NULL;
    const bool has_same_systems = strncmp(found, own.text, systems_length) == 0;
    /* Its replications stay, for a later run. */
    if (has_same_systems && !claim->owner.simulation)
        return "simulated results, which solve would replace";
    *next = START;
    if (has_same_systems)
        return "results from another seed, engine, warm-up, number of calls or choice of streams";
    if (strncmp(found, MAGIC, strlen(MAGIC)) != 0)
        return "a " JOURNAL_NAME " that is damaged or not losslab's";
    if (strtol(found + strlen(MAGIC), NULL, 10) > LL_JOURNAL_FORMAT_VERSION)
        return "a journal from a later release of losslab";
    return "another scenario's results";
}

/* `file` is -1 where there is no journal. */
static ll_status decide(const ll_claim *claim, int file, action *next, ll_error *error)
{
    /* Some network file systems have no locks, which is no reason not to run. */
    if (file >= 0 && flock(file, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return ll_fail_advising(error, LL_FAILED,
                                ll_say("%s is in use by another run", claim->path),
                                ll_say("wait for it, or choose another --out"));
    header found = {""};
    if (file >= 0 && pread(file, found.text, sizeof found.text - 1, 0) < 0)
        return ll_fail(error, LL_FAILED, "cannot read %s/" JOURNAL_NAME ": %s", claim->path,
                       strerror(errno));
    const char *reason = objection(claim, found.text, next);
    if (reason && !claim->may_overwrite)
        return ll_fail_advising(error, LL_BAD_INPUT, ll_say("%s holds %s", claim->path, reason),
                                ll_say("choose another --out, or add --overwrite"));
    if (reason && *next == START)
        *next = REPLACE;
    return LL_OK;
}

ll_status ll_folder_check(const ll_claim *claim, ll_error *error)
{
    ll_arena arena = {0};
    const char *path = ll_arena_printf(&arena, "%s/" JOURNAL_NAME, claim->path);
    if (!path)
        return ll_no_memory(error);
    const int file = ll_open(path, O_RDWR);
    action next;
    const ll_status status =
        file < 0 && errno != ENOENT
            ? ll_fail(error, LL_FAILED, "cannot write in %s: %s", claim->path, strerror(errno))
            : decide(claim, file, &next, error);
    if (file >= 0)
        close(file);
    ll_arena_free(&arena);
    return status;
}

/* The old results go before their journal, so that none is ever left under a new header. */
static ll_status clear(const ll_claim *claim, ll_error *error)
{
    for (const char *const *name = claim->result_names; *name; name++)
        LL_TRY(ll_remove_file(claim->path, *name, error));
    return claim->clear ? claim->clear(claim->path, error) : LL_OK;
}

ll_status ll_folder_open(const ll_claim *claim, ll_folder *folder, ll_error *error)
{
    *folder = (ll_folder){.file = -1};
    const char *path = ll_arena_printf(&folder->arena, "%s/" JOURNAL_NAME, claim->path);
    if (!path)
        return ll_no_memory(error);
    LL_TRY(ll_make_folder(claim->path, error));
    folder->file = ll_open(path, O_RDWR | O_CREAT);
    if (folder->file < 0)
        return ll_fail(error, LL_FAILED, "cannot write %s: %s", path, strerror(errno));
    action next;
    LL_TRY(decide(claim, folder->file, &next, error));
    if (next == REPLACE)
        LL_TRY(clear(claim, error));
    const header own = header_of(claim->owner);
    int cause = next == REPLACE && ftruncate(folder->file, 0) != 0 ? errno : 0;
    if (!cause && next != RESUME)
        cause = ll_write_at(folder->file, own.text, strlen(own.text), 0);
    if (cause)
        return ll_fail(error, LL_FAILED, "cannot write %s: %s", path, strerror(cause));
    return ll_journal_load(folder->file, path, (long)strlen(own.text), &folder->journal, error);
}

void ll_folder_close(ll_folder *folder)
{
    ll_journal_free(folder->journal);
    if (folder->file >= 0)
        close(folder->file);
    ll_arena_free(&folder->arena);
    *folder = (ll_folder){.file = -1};
}
