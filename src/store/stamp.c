#include "src/store/stamp.h"

#include "src/store/fingerprint.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    char text[64];
} file_name;

ll_status ll_make_stamp(const ll_scenario *scenario, const char *question, ll_stamp *stamp,
                        ll_error *error)
{
    uint64_t sum = ll_checksum(question, strlen(question));
    ll_buffer text = {0};
    for (int point = 0; point < scenario->sweep.point_count && !text.failed; point++) {
        ll_buffer_clear(&text);
        ll_buffer_printf(&text, "%" PRIx64, sum);
        ll_scenario_write_point(scenario, point, &text);
        sum = ll_checksum(ll_buffer_text(&text), text.size);
    }
    snprintf(stamp->text, sizeof stamp->text, "%016" PRIx64, sum);
    const bool failed = text.failed;
    ll_buffer_free(&text);
    return failed ? ll_no_memory(error) : LL_OK;
}

static file_name name_of(const ll_stamped_folder *folder, const char *ending)
{
    file_name name;
    snprintf(name.text, sizeof name.text, "%s.%s", folder->stem, ending);
    return name;
}

static bool is_numbered(const ll_stamped_folder *folder, const char *name)
{
    const size_t length = folder->numbered ? strlen(folder->numbered) : 0;
    if (!length || strncmp(name, folder->numbered, length) != 0 || name[length] != '-')
        return false;
    const size_t digits = strspn(name + length + 1, "0123456789");
    return digits && strcmp(name + length + 1 + digits, ".cfg") == 0;
}

static bool has_stamp(const ll_stamped_folder *folder, DIR *listing)
{
    char start[256] = "";
    const int file =
        openat(dirfd(listing), name_of(folder, "json").text, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    const bool is_read = file >= 0 && read(file, start, sizeof start - 1) > 0;
    if (file >= 0)
        close(file);
    return is_read && strstr(start, folder->stamp.text);
}

static ll_status check_listing(const ll_stamped_folder *folder, DIR *listing, ll_error *error)
{
    if (folder->may_overwrite || has_stamp(folder, listing))
        return LL_OK;
    bool is_taken = false;
    for (const struct dirent *entry; (entry = readdir(listing));)
        is_taken |= strcmp(entry->d_name, name_of(folder, "json").text) == 0 ||
                    strcmp(entry->d_name, name_of(folder, "csv").text) == 0 ||
                    is_numbered(folder, entry->d_name);
    return is_taken
               ? ll_fail_advising(error, LL_BAD_INPUT,
                                  ll_say("%s holds the %s files of another scenario or question",
                                         folder->path, folder->stem),
                                  ll_say("choose another --out, or add --overwrite"))
               : LL_OK;
}

static ll_status cannot_write(const ll_stamped_folder *folder, ll_error *error)
{
    return ll_fail(error, LL_FAILED, "cannot write in %s: %s", folder->path, strerror(errno));
}

ll_status ll_check_stamped(const ll_stamped_folder *folder, ll_error *error)
{
    DIR *listing = opendir(folder->path);
    if (!listing)
        return errno == ENOENT ? LL_OK : cannot_write(folder, error);
    const ll_status status = access(folder->path, W_OK) == 0 ? check_listing(folder, listing, error)
                                                             : cannot_write(folder, error);
    closedir(listing);
    return status;
}

static ll_status write_text(FILE *out, const void *text, ll_error *error)
{
    (void)error;
    fputs(text, out);
    return LL_OK;
}

/* Another owner's files go before the new stamp comes, so that none is ever left under it. */
static ll_status replace(const ll_stamped_folder *folder, const ll_stamped_files *files,
                         DIR *listing, ll_error *error)
{
    LL_TRY(check_listing(folder, listing, error));
    if (!has_stamp(folder, listing))
        LL_TRY(ll_remove_file(folder->path, name_of(folder, "csv").text, error));
    rewinddir(listing);
    for (const struct dirent *entry; (entry = readdir(listing));)
        if (is_numbered(folder, entry->d_name))
            LL_TRY(ll_remove_file(folder->path, entry->d_name, error));
    LL_TRY(ll_write_file(folder->path, name_of(folder, "json").text, files->json, files->content,
                         error));
    for (int i = 0; i < files->numbered_count; i++) {
        file_name name;
        snprintf(name.text, sizeof name.text, "%s-%d.cfg", folder->numbered, i + 1);
        LL_TRY(ll_write_file(folder->path, name.text, write_text, files->numbered[i], error));
    }
    return ll_write_file(folder->path, name_of(folder, "csv").text, files->csv, files->content,
                         error);
}

ll_status ll_write_stamped(const ll_stamped_folder *folder, const ll_stamped_files *files,
                           ll_error *error)
{
    LL_TRY(ll_make_folder(folder->path, error));
    DIR *listing = opendir(folder->path);
    if (!listing)
        return cannot_write(folder, error);
    /* Some network file systems have no locks, which is no reason not to write. */
    (void)flock(dirfd(listing), LOCK_EX);
    const ll_status status = replace(folder, files, listing, error);
    closedir(listing);
    return status;
}
