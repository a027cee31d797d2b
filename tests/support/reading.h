// Reads model files as a user would, and compares what comes out.
#ifndef TESTS_SUPPORT_READING_H
#define TESTS_SUPPORT_READING_H

#include "read/model_file.h"

// cmocka's set-up. Models last until the next call.
int reading_reset(void **state);

// These fail the test unless the model is read, and passes hc_model_check.
hc_model model_from_bytes(const void *bytes, size_t length);
hc_model model_from_text(const char *text);
hc_model model_from_file(const char *path);

// Fails the test unless the models have the same names, sizes and numbers. No D is a zero D.
void assert_models_equal(hc_model a, hc_model b);

// What the reader tells beside the model.
hc_reading reading_of_file(const char *path);

// Fails the test unless the first warning has these words; or with NULL, unless there is none.
void assert_warns(const void *bytes, size_t length, const char *words);

// These fail the test unless reading gives this error, with these words in its message. Bytes and
// text are named "model", and get 1 MiB, in which any refusal must be possible.
void assert_bytes_refused(const void *bytes, size_t length, hc_error error, const char *words);
void assert_text_refused(const char *text, hc_error error, const char *words);
void assert_file_refused(const char *path, hc_error error, const char *words);

#endif
