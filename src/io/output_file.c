#define _XOPEN_SOURCE 700

#include "io/output_file.h"

#include "base/text.h"
#include "io/text_file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    OUTPUT_MAX_LINKS = 40,
    OUTPUT_MAX_DRAFTS = 100,
    OUTPUT_DRAFT_NAME_BYTES = 48
};

static hc_error output_fail(hc_diagnostic *diagnostic, const char *path, int cause) {
    char text[HC_MESSAGE_BYTES] = "";
    hc_append(text, sizeof text, "cannot write: %s", strerror(cause));
    return hc_fail_file(diagnostic, HC_ERROR_ARGUMENT, path, text);
}

// The length of the path's folder, with its last slash.
static size_t output_folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash - path) + 1 : 0;
}

// Follows links, even to a file that does not exist yet. Returns 0, or an errno.
static int output_follow(const char *path, char *target) {
    char link[HC_PATH_BYTES];
    size_t kept = 0;
    for (int links = 0; links < OUTPUT_MAX_LINKS; links++) {
        if (kept + strlen(path) + OUTPUT_DRAFT_NAME_BYTES >= HC_PATH_BYTES) {
            return ENAMETOOLONG;
        }
        memcpy(target + kept, path, strlen(path) + 1);
        ssize_t length = readlink(target, link, sizeof link - 1);
        if (length < 0) {
            return 0;
        }
        link[length] = '\0';
        path = link;
        kept = *link == '/' ? 0 : output_folder_length(target);
    }
    return ELOOP;
}

static bool output_same_node(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

// A device, such as a terminal, can be opened again with no harm.
static bool output_is_open_as(const char *path, int descriptor) {
    struct stat named, open;
    return stat(path, &named) == 0 && !S_ISCHR(named.st_mode) && fstat(descriptor, &open) == 0 &&
           output_same_node(&named, &open);
}

bool hc_is_standard_output(const char *path) {
    return strcmp(path, "-") == 0 || output_is_open_as(path, STDOUT_FILENO);
}

// Sets the target, and the draft to its folder; leaves both "" for a file that is written
// directly. Returns 0, or an errno. `old` is the file that is there now, or all zero.
static int output_locate(hc_output *output, const char *path, struct stat *old) {
    output->file = NULL;
    output->path = path;
    *old = (struct stat){0};
    output->target[0] = output->draft[0] = '\0';
    if (hc_is_standard_output(path) || output_is_open_as(path, STDERR_FILENO)) {
        output->file = hc_is_standard_output(path) ? stdout : stderr;
        return 0;
    }
    if (stat(path, old) != 0) {
        if (errno != ENOENT || !*path) {
            return errno;
        }
    } else if (S_ISDIR(old->st_mode)) {
        return EISDIR;
    } else if (access(path, W_OK) != 0) {
        return errno;
    } else if (!S_ISREG(old->st_mode)) {
        return 0;
    }
    int cause = output_follow(path, output->target);
    size_t folder = cause ? 0 : output_folder_length(output->target);
    memcpy(output->draft, output->target, folder);
    output->draft[folder] = '\0';
    return cause;
}

// A file that does not exist yet is known by its folder, and by its name in there.
typedef struct output_identity {
    struct stat status;
    char name[HC_PATH_BYTES]; // or "", if `status` is the file's own
} output_identity;

static bool output_identify(const char *path, output_identity *identity) {
    identity->name[0] = '\0';
    if (strcmp(path, "-") == 0) {
        return fstat(STDOUT_FILENO, &identity->status) == 0;
    }
    if (stat(path, &identity->status) == 0) {
        return true;
    }
    char target[HC_PATH_BYTES];
    if (output_follow(path, target) != 0) {
        return false;
    }
    const size_t folder = output_folder_length(target);
    hc_append(identity->name, sizeof identity->name, "%s", target + folder);
    target[folder] = '\0';
    return stat(folder > 0 ? target : ".", &identity->status) == 0;
}

bool hc_is_same_file(const char *a, const char *b) {
    output_identity first, second;
    return output_identify(a, &first) && output_identify(b, &second) &&
           output_same_node(&first.status, &second.status) &&
           strcmp(first.name, second.name) == 0 && (*first.name || S_ISREG(first.status.st_mode));
}

hc_error hc_output_check(const char *path, hc_diagnostic *diagnostic) {
    hc_output output;
    struct stat old;
    int cause = output_locate(&output, path, &old);
    if (!cause && *output.target && access(*output.draft ? output.draft : ".", W_OK) != 0) {
        cause = errno;
    }
    return cause ? output_fail(diagnostic, path, cause) : HC_OK;
}

static int output_create_draft(hc_output *output) {
    const size_t folder = strlen(output->draft);
    for (unsigned attempt = 0; attempt < OUTPUT_MAX_DRAFTS; attempt++) {
        output->draft[folder] = '\0';
        hc_append(output->draft, HC_PATH_BYTES, ".hycert-%u-%u", (unsigned)getpid(), attempt);
        int file = open(output->draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (file >= 0 || errno != EEXIST) {
            return file;
        }
    }
    return -1;
}

hc_error hc_output_open(hc_output *output, const char *path, hc_diagnostic *diagnostic) {
    struct stat old;
    int cause = output_locate(output, path, &old);
    if (cause || output->file) {
        return cause ? output_fail(diagnostic, path, cause) : HC_OK;
    }
    int file = *output->target ? output_create_draft(output) : open(path, O_WRONLY | O_CLOEXEC);
    if (file < 0) {
        return output_fail(diagnostic, path, errno);
    }
    if (S_ISREG(old.st_mode)) {
        (void)fchmod(file, old.st_mode & 0777U);
    }
    output->file = fdopen(file, "w");
    if (!output->file) {
        cause = errno;
        (void)close(file);
        hc_output_discard(output);
        return output_fail(diagnostic, path, cause);
    }
    return HC_OK;
}

static bool output_close(hc_output *output) {
    FILE *file = output->file;
    output->file = NULL;
    return !file || file == stdout || file == stderr || fclose(file) == 0;
}

// Otherwise the new name could reach the disk before the text, and a crash would lose both files.
// Some file systems cannot sync.
static bool output_sync(const hc_output *output) {
    return !*output->draft || fsync(fileno(output->file)) == 0 || errno == EINVAL ||
           errno == ENOTSUP;
}

hc_error hc_output_commit(hc_output *output, hc_diagnostic *diagnostic) {
    if (fflush(output->file) == 0 && !ferror(output->file) && output_sync(output) &&
        output_close(output) && (!*output->draft || rename(output->draft, output->target) == 0)) {
        return HC_OK;
    }
    int cause = errno ? errno : EIO;
    hc_output_discard(output);
    return output_fail(diagnostic, output->path, cause);
}

void hc_output_discard(hc_output *output) {
    (void)output_close(output);
    if (*output->draft) {
        (void)unlink(output->draft);
        output->draft[0] = '\0';
    }
}
