// Runs the command as a user does: from a shell, in a scratch folder. There `hycert` is the program
// that $HYCERT names, `cases` is tests/cases, and `public` is $HYCERT_PUBLIC_CASES.
#ifndef TESTS_SUPPORT_SHELL_H
#define TESTS_SUPPORT_SHELL_H

#include "json/json.h"

// cmocka's set-up and tear-down for a group. In between, the scratch folder is the current one.
int shell_enter(void **state);
int shell_leave(void **state);

// Runs a line, which is made as by printf, and fails the test unless it ends with `exit_code`.
void shell_expect(int exit_code, const char *format, ...) HC_PRINTF(2);

// What the last line printed.
const char *shell_out(void);
const char *shell_err(void);

// A file's text, which lasts until the group ends.
const char *shell_read(const char *path);
void shell_write(const char *path, const char *text);

// `text`, which must be one JSON value.
const hc_json *shell_parse(const char *text);

// The value of `key`, or NULL.
const hc_json *shell_field(const hc_json *object, const char *key);

// Values in the JSON object that the last line printed. They must be there.
double shell_number(const char *key);
const char *shell_text(const char *key);

void assert_contains(const char *text, const char *piece);

#endif
