#include "src/store/files.h"

#include "model/arena.h"
#include "src/store/descriptors.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

ll_status ll_make_folder(const char *path, ll_error *error)
{
    ll_arena arena = {0};
    char *copy = ll_arena_printf(&arena, "%s/", path);
    if (!copy)
        return ll_no_memory(error);
    int cause = 0;
    for (char *slash = strchr(copy + 1, '/'); slash && !cause; slash = strchr(slash + 1, '/')) {
        struct stat found;
        *slash = '\0';
        const int failure = mkdir(copy, 0777) == 0 ? 0 : errno;
        if (failure && !(stat(copy, &found) == 0 && S_ISDIR(found.st_mode)))
            cause = failure == EEXIST ? ENOTDIR : failure;
        *slash = '/';
    }
    ll_arena_free(&arena);
    return cause ? ll_fail(error, LL_FAILED, "cannot make the folder %s: %s", path, strerror(cause))
                 : LL_OK;
}

static FILE *create(const char *path)
{
    const int file = ll_open(path, O_WRONLY | O_CREAT | O_EXCL);
    FILE *out = file >= 0 ? fdopen(file, "w") : NULL;
    if (file >= 0 && !out) {
        close(file);
        unlink(path);
        errno = ENOMEM;
    }
    return out;
}

static ll_status write_and_rename(const char *draft, const char *path, ll_writer *write,
                                  const void *content, ll_error *error)
{
    unlink(draft); /* a killed run may have left one */
    FILE *out = create(draft);
    if (!out)
        return ll_fail(error, LL_FAILED, "cannot write %s: %s", path, strerror(errno));
    errno = 0;
    const ll_status status = write(out, content, error);
    /* EINVAL: this kind of file cannot be synced. */
    bool failed = fflush(out) != 0 || ferror(out) || (fsync(fileno(out)) != 0 && errno != EINVAL);
    int cause = errno;
    if ((fclose(out) != 0 && !failed) || (!failed && status == LL_OK && rename(draft, path) != 0)) {
        failed = true;
        cause = errno;
    }
    if (failed || status != LL_OK)
        unlink(draft);
    return failed ? ll_fail(error, LL_FAILED, "cannot write %s: %s", path,
                            strerror(cause ? cause : EIO))
                  : status;
}

ll_status ll_write_file(const char *folder, const char *name, ll_writer *write, const void *content,
                        ll_error *error)
{
    ll_arena arena = {0};
    const char *path = ll_arena_printf(&arena, "%s/%s", folder, name);
    const char *draft = ll_arena_printf(&arena, "%s/.%s.part", folder, name);
    const ll_status status =
        path && draft ? write_and_rename(draft, path, write, content, error) : ll_no_memory(error);
    ll_arena_free(&arena);
    return status;
}

ll_status ll_remove_file(const char *folder, const char *name, ll_error *error)
{
    ll_arena arena = {0};
    const char *path = ll_arena_printf(&arena, "%s/%s", folder, name);
    ll_status status = path ? LL_OK : ll_no_memory(error);
    if (path && unlink(path) != 0 && errno != ENOENT)
        status = ll_fail(error, LL_FAILED, "cannot remove %s: %s", path, strerror(errno));
    ll_arena_free(&arena);
    return status;
}
