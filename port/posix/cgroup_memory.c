// The limit that Linux's control groups put on this process's memory. The kernel does not refuse
// a mapping that is past it: it kills the process later.
#define _POSIX_C_SOURCE 200809L

#include "posix/posix.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    CGROUP_LINE_BYTES = 4096,
    CGROUP_ROOT_FIELD = 3 // of a line of mountinfo, from 0; the mount point follows it
};

typedef struct cgroup_place {
    const char *root;
    bool unified;                  // version 2
    char group[CGROUP_LINE_BYTES]; // the process's, from the top of the hierarchy
} cgroup_place;

static size_t cgroup_least(size_t a, size_t b) {
    return a < b ? a : b;
}

static FILE *cgroup_open(const char *folder, const char *name) {
    char path[2 * CGROUP_LINE_BYTES];
    const int length = snprintf(path, sizeof path, "%s/%s", folder, name);
    return length > 0 && (size_t)length < sizeof path ? fopen(path, "r") : NULL;
}

// The number after `key` at the start of a line. Without one, as for "max", there is no limit.
static size_t cgroup_number(const char *folder, const char *name, const char *key) {
    FILE *file = cgroup_open(folder, name);
    if (!file) {
        return SIZE_MAX;
    }
    size_t limit = SIZE_MAX;
    for (char line[128]; fgets(line, sizeof line, file);) {
        const char *digits = line + strlen(key);
        if (strncmp(line, key, strlen(key)) == 0 && *digits >= '0' && *digits <= '9') {
            const unsigned long long value = strtoull(digits, NULL, 10);
            limit = value < SIZE_MAX ? (size_t)value : SIZE_MAX;
        }
    }
    (void)fclose(file);
    return limit;
}

// Each ancestor's limit counts too, up to the mount point, which has `top` characters. Version 1
// states the least of them all, with those above it, and then no more files need be opened.
static size_t cgroup_limit_upwards(char *folder, size_t top, bool unified) {
    size_t limit =
        unified ? SIZE_MAX : cgroup_number(folder, "memory.stat", "hierarchical_memory_limit ");
    if (limit < SIZE_MAX) {
        return limit;
    }
    for (char *end = folder + strlen(folder); end; end = strrchr(folder + top, '/')) {
        *end = '\0';
        limit = cgroup_least(limit, unified ? cgroup_least(cgroup_number(folder, "memory.max", ""),
                                                           cgroup_number(folder, "memory.high", ""))
                                            : cgroup_number(folder, "memory.limit_in_bytes", ""));
    }
    return limit;
}

// Whether a list with commas has the controller "memory".
static bool cgroup_lists_memory(const char *list) {
    for (; *list; list += strcspn(list, ","), list += *list == ',') {
        if (strncmp(list, "memory", 6) == 0 && strchr(",:\n", list[6])) {
            return true;
        }
    }
    return false;
}

// Cuts the next field off a line of mountinfo, where a space in a path is written \040.
static char *cgroup_field(char **rest) {
    char *field = *rest, *from = field, *to = field;
    while (*from && *from != ' ') {
        const bool is_escape = *from == '\\' && strspn(from + 1, "01234567") >= 3;
        *to++ = (char)(is_escape ? (from[1] - '0') * 64 + (from[2] - '0') * 8 + (from[3] - '0')
                                 : *from);
        from += is_escape ? 4 : 1;
    }
    *rest = from + (*from == ' ');
    *to = '\0';
    return field;
}

// A line is `id parent device root point options... - type source options`. A container often has
// only its own branch of the hierarchy mounted, and `root` is then that branch.
static size_t cgroup_limit_in_mount(const cgroup_place *place, char *line) {
    const char *type = strstr(line, place->unified ? " - cgroup2 " : " - cgroup ");
    if (!type || !(place->unified || cgroup_lists_memory(strrchr(type, ' ') + 1))) {
        return SIZE_MAX;
    }
    for (int i = 0; i < CGROUP_ROOT_FIELD; i++) {
        (void)cgroup_field(&line);
    }
    const char *branch = cgroup_field(&line);
    const char *point = cgroup_field(&line);
    const size_t shared = strcmp(branch, "/") == 0 ? 0 : strlen(branch);
    if (strncmp(place->group, branch, shared) != 0 || !strchr("/", place->group[shared])) {
        return SIZE_MAX;
    }
    char folder[2 * CGROUP_LINE_BYTES];
    const int length =
        snprintf(folder, sizeof folder, "%s%s%s", place->root, point, place->group + shared);
    return length > 0 && (size_t)length < sizeof folder
               ? cgroup_limit_upwards(folder, strlen(place->root) + strlen(point), place->unified)
               : SIZE_MAX;
}

// A line is `id:controllers:group`, with no controllers in version 2. Where both versions are
// mounted, the memory is version 1's if that has it at all.
static bool cgroup_find(cgroup_place *place) {
    FILE *file = cgroup_open(place->root, "proc/self/cgroup");
    if (!file) {
        return false;
    }
    for (char line[CGROUP_LINE_BYTES]; place->unified && fgets(line, sizeof line, file);) {
        char *controllers = strchr(line, ':');
        char *group = controllers ? strchr(++controllers, ':') : NULL;
        if (group) {
            *group++ = '\0';
            place->unified = !cgroup_lists_memory(controllers);
        }
        if (group && (!place->unified || !*controllers)) {
            (void)snprintf(place->group, sizeof place->group, "%.*s", (int)strcspn(group, "\n"),
                           group);
        }
    }
    (void)fclose(file);
    return *place->group == '/';
}

size_t hc_posix_cgroup_limit(const char *root) {
    cgroup_place place = {.root = root, .unified = true};
    FILE *mounts = cgroup_find(&place) ? cgroup_open(root, "proc/self/mountinfo") : NULL;
    if (!mounts) {
        return SIZE_MAX;
    }
    size_t limit = SIZE_MAX;
    for (char line[CGROUP_LINE_BYTES]; fgets(line, sizeof line, mounts);) {
        limit = cgroup_least(limit, cgroup_limit_in_mount(&place, line));
    }
    (void)fclose(mounts);
    return limit;
}
