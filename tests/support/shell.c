#define _XOPEN_SOURCE 700

#include "shell.h"

#include "harness.h"
#include "posix/posix.h"

#include <fcntl.h>
#include <limits.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

static hc_arena arena;
static char home[PATH_MAX], folder[PATH_MAX];
static const char *out = "", *err = "";

static int run(const char *line) {
    char script[4 * PATH_MAX];
    snprintf(script, sizeof script, "PATH=\"$PWD/bin:$PATH\"; %s", line);
    char name[] = "sh", flag[] = "-c";
    char *arguments[] = {name, flag, script, NULL};
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, 0, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&files, 1, "stdout", O_WRONLY | O_CREAT | O_TRUNC, 0600);
    posix_spawn_file_actions_addopen(&files, 2, "stderr", O_WRONLY | O_CREAT | O_TRUNC, 0600);
    pid_t child = 0;
    int status = 0;
    bool ran = posix_spawn(&child, "/bin/sh", &files, NULL, arguments, environ) == 0 &&
               waitpid(child, &status, 0) == child;
    posix_spawn_file_actions_destroy(&files);
    return ran && WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

static bool link_to(const char *target, const char *name) {
    char path[2 * PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", *target == '/' ? "" : home, target);
    return symlink(path, name) == 0;
}

static const char *setting(const char *name, const char *otherwise) {
    const char *value = getenv(name);
    return value && *value ? value : otherwise;
}

int shell_enter(void **state) {
    (void)state;
    snprintf(folder, sizeof folder, "%s/hycert-test-XXXXXX", setting("TMPDIR", "/tmp"));
    return !(hc_posix_memory_open(&arena) && getcwd(home, sizeof home) && mkdtemp(folder) &&
             chdir(folder) == 0 && run("mkdir bin") == 0 &&
             link_to(setting("HYCERT", "build/hycert"), "bin/hycert") &&
             link_to("tests/cases", "cases") && link_to("docs", "docs") &&
             link_to(setting("HYCERT_PUBLIC_CASES", "absent"), "public"));
}

int shell_leave(void **state) {
    (void)state;
    char line[2 * PATH_MAX];
    snprintf(line, sizeof line, "rm -r '%s'", folder);
    hc_posix_memory_close(&arena);
    return run(line) != 0 || chdir(home) != 0;
}

const char *shell_read(const char *path) {
    const size_t borrowed = arena.borrowed;
    hc_diagnostic diagnostic;
    hc_text text;
    if (hc_load_file(path, &arena, &text, &diagnostic) != HC_OK) {
        fail_msg("%s", diagnostic.message);
    }
    char *copy = memcpy(HC_TAKE(&arena, char, text.length + 1), text.bytes, text.length);
    arena.borrowed = borrowed;
    return copy;
}

void shell_write(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs(text, file);
    assert_int_equal(fclose(file), 0);
}

void shell_expect(int exit_code, const char *format, ...) {
    char line[2 * PATH_MAX];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    const int found = run(line);
    out = shell_read("stdout");
    err = shell_read("stderr");
    if (found != exit_code) {
        fail_msg("`%s` ended with %d, not %d:\n%.400s%.400s", line, found, exit_code, out, err);
    }
}

const char *shell_out(void) {
    return out;
}

const char *shell_err(void) {
    return err;
}

const hc_json *shell_parse(const char *text) {
    hc_document document;
    hc_diagnostic diagnostic;
    if (!hc_json_parse(&document, "output", (hc_text){text, strlen(text)}, &arena, &diagnostic)) {
        fail_msg("%s in\n%.400s", diagnostic.message, text);
    }
    return document.root;
}

const hc_json *shell_field(const hc_json *object, const char *key) {
    assert_int_equal(object->type, HC_JSON_OBJECT);
    const hc_json *name = hc_json_first(object);
    for (uint32_t i = 0; i < object->count; i++, name = hc_json_next(hc_json_next(name))) {
        if (strcmp(hc_json_text(name), key) == 0) {
            return hc_json_next(name);
        }
    }
    return NULL;
}

static const hc_json *printed(const char *key, hc_json_type type) {
    const hc_json *value = shell_field(shell_parse(out), key);
    if (!value || value->type != type) {
        fail_msg("\"%s\" is missing, or of another type, in %s", key, out);
        abort(); // fail_msg does not return
    }
    return value;
}

double shell_number(const char *key) {
    return printed(key, HC_JSON_NUMBER)->number;
}

const char *shell_text(const char *key) {
    return hc_json_text(printed(key, HC_JSON_STRING));
}

void assert_contains(const char *text, const char *piece) {
    if (!strstr(text, piece)) {
        fail_msg("expected \"%s\" in:\n%.600s", piece, text);
    }
}
