#include "src/figures/folder.h"

#include "model/arena.h"
#include "src/store/files.h"
#include "src/store/fingerprint.h"
#include "src/text/decode.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char name_characters[] =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.";

enum { MOST_LISTED = 4096 };

typedef struct {
    const char *name;
    uint64_t checksum;
} entry;

typedef struct {
    entry *entries;
    int count;
} list;

typedef struct {
    const char *drafts, *folder, *list_name;
    const ll_observer *observer;
    list fresh, earlier; /* the second follows the first in memory */
    ll_arena arena;
} installer;

static const char *path_in(installer *self, const char *folder, const char *name)
{
    const char *path = ll_arena_printf(&self->arena, "%s/%s", folder, name);
    return path ? path : "";
}

static bool exists(const char *path)
{
    struct stat found;
    return lstat(path, &found) == 0;
}

/* False unless it is a plain file that can be read. */
static bool find_checksum(const char *path, uint64_t *checksum)
{
    struct stat found;
    ll_buffer bytes = {0};
    ll_error error;
    const bool is_read = lstat(path, &found) == 0 && S_ISREG(found.st_mode) &&
                         ll_read_file(path, &bytes, &error) == LL_OK;
    *checksum = ll_checksum(ll_buffer_text(&bytes), bytes.size);
    ll_buffer_free(&bytes);
    return is_read;
}

/* A line that makes no sense is passed over: its file then counts as the user's. */
static void read_list(installer *self)
{
    FILE *in = fopen(path_in(self, self->folder, self->list_name), "re");
    char line[400];
    while (in && self->earlier.count < MOST_LISTED && fgets(line, sizeof line, in)) {
        char *end = NULL;
        const uint64_t checksum = strtoull(line, &end, 16);
        const int length = *end == ' ' ? (int)strspn(end + 1, name_characters) : 0;
        const char *name = length && end[1 + length] == '\n'
                               ? ll_arena_printf(&self->arena, "%.*s", length, end + 1)
                               : NULL;
        if (name)
            self->earlier.entries[self->earlier.count++] = (entry){name, checksum};
    }
    if (in)
        fclose(in);
}

static ll_status write_list(FILE *out, const void *content, ll_error *error)
{
    (void)error;
    const list *files = content;
    for (int i = 0; i < files->count; i++)
        fprintf(out, "%016" PRIx64 " %s\n", files->entries[i].checksum, files->entries[i].name);
    return LL_OK;
}

/* Whether a file is there that no run wrote as it is. */
static bool is_users(installer *self, const char *name)
{
    const char *path = path_in(self, self->folder, name);
    uint64_t checksum = 0;
    if (!find_checksum(path, &checksum))
        return exists(path);
    for (int i = 0; i < self->fresh.count + self->earlier.count; i++) {
        const entry *file = &self->fresh.entries[i];
        if (file->checksum == checksum && strcmp(file->name, name) == 0)
            return false;
    }
    return true;
}

static ll_status move(const char *from, const char *to, ll_error *error)
{
    return rename(from, to) == 0
               ? LL_OK
               : ll_fail(error, LL_FAILED, "cannot write %s: %s", to, strerror(errno));
}

/* x.gp becomes x.kept-1.gp, a name that no figure has. */
static ll_status set_aside(installer *self, const char *name, ll_error *error)
{
    const int stem = (int)strcspn(name, ".");
    const char *path = path_in(self, self->folder, name), *kept = path;
    for (int n = 1; kept && exists(kept); n++)
        kept = ll_arena_printf(&self->arena, "%s/%.*s.kept-%d%s", self->folder, stem, name, n,
                               name + stem);
    if (self->arena.failed)
        return ll_no_memory(error);
    LL_TRY(move(path, kept, error));
    ll_observer_notice(
        self->observer,
        ll_say("%s is not as losslab wrote it, so it is kept as %s", name, kept).text);
    return LL_OK;
}

static bool is_fresh(const installer *self, const char *name)
{
    for (int i = 0; i < self->fresh.count; i++)
        if (strcmp(self->fresh.entries[i].name, name) == 0)
            return true;
    return false;
}

/* An edited script still needs its data. */
static bool is_needed(installer *self, const char *name)
{
    const int stem = (int)strcspn(name, ".");
    const char *script = ll_arena_printf(&self->arena, "%.*s.gp", stem, name);
    return !script || (strcmp(name + stem, ".dat") == 0 && is_users(self, script));
}

/* Then lists the files that remain ours. */
static ll_status remove_earlier(installer *self, ll_error *error)
{
    list ours = {LL_NEW(&self->arena, entry, self->fresh.count + self->earlier.count), 0};
    for (int i = 0; ours.entries && i < self->fresh.count + self->earlier.count; i++) {
        const entry *file = &self->fresh.entries[i];
        if (i >= self->fresh.count && (is_fresh(self, file->name) || is_users(self, file->name)))
            continue;
        if (i < self->fresh.count || is_needed(self, file->name) || self->arena.failed)
            ours.entries[ours.count++] = *file;
        else
            LL_TRY(ll_remove_file(self->folder, file->name, error));
    }
    if (self->arena.failed)
        return ll_no_memory(error);
    return ours.count ? ll_write_file(self->folder, self->list_name, write_list, &ours, error)
                      : ll_remove_file(self->folder, self->list_name, error);
}

static ll_status install(installer *self, ll_error *error)
{
    /* Listed before they arrive, so that a run that is killed halfway still owns them. */
    const list both = {self->fresh.entries, self->fresh.count + self->earlier.count};
    if (both.count)
        LL_TRY(ll_write_file(self->folder, self->list_name, write_list, &both, error));
    for (int i = 0; i < self->fresh.count; i++) {
        const char *name = self->fresh.entries[i].name;
        if (is_users(self, name))
            LL_TRY(set_aside(self, name, error));
        LL_TRY(move(path_in(self, self->drafts, name), path_in(self, self->folder, name), error));
    }
    return self->earlier.count ? remove_earlier(self, error) : LL_OK;
}

ll_status ll_install_figures(const char *drafts, const ll_figure_folder *folder,
                             const char *const *names, int count, ll_error *error)
{
    installer self = {.drafts = drafts,
                      .folder = folder->path,
                      .list_name = folder->list_name,
                      .observer = &folder->observer};
    entry *entries = LL_NEW(&self.arena, entry, count + MOST_LISTED);
    if (!entries)
        return ll_no_memory(error);
    self.fresh = (list){entries, count};
    self.earlier = (list){entries + count, 0};
    read_list(&self);
    ll_status status = LL_OK;
    for (int i = 0; i < count && status == LL_OK; i++) {
        entries[i].name = names[i];
        if (!find_checksum(path_in(&self, drafts, names[i]), &entries[i].checksum))
            status = ll_fail(error, LL_FAILED, "cannot read the new %s in %s", names[i], drafts);
    }
    if (self.arena.failed)
        status = ll_no_memory(error);
    else if (status == LL_OK)
        status = install(&self, error);
    ll_arena_free(&self.arena);
    return status;
}

void ll_remove_drafts(const char *drafts)
{
    const int folder = open(drafts, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    DIR *files = folder >= 0 ? fdopendir(folder) : NULL;
    for (const struct dirent *file = NULL; files && (file = readdir(files));)
        unlinkat(folder, file->d_name, 0);
    if (files)
        closedir(files);
    else if (folder >= 0)
        close(folder);
    rmdir(drafts);
}
