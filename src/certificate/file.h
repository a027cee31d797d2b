// Certificate files. docs/command.md has the format.
#ifndef HC_CERTIFICATE_FILE_H
#define HC_CERTIFICATE_FILE_H

#include "base/arena.h"
#include "hycert/certificate.h"
#include "hycert/model.h"

#include <stdio.h>

#define HC_CERTIFICATE_FORMAT "hycert-certificate/1"
#define HC_RECAST_FORMAT "hycert-certificate/2" // for what the first cannot express

typedef struct hc_certificate_file {
    hc_certificate certificate;
    // The file is well formed, but names a subsystem that the model lacks. The diagnostic says
    // which, and only the certificate's claims are set.
    bool foreign;
} hc_certificate_file;

// Reads a certificate into lasting memory from `arena`, and gives back all that it borrows.
// This checks the file's syntax and names; whether the proof fits is for the verifier to say.
hc_error hc_read_certificate(const char *path, const hc_model *model, hc_arena *arena,
                             hc_certificate_file *file, hc_diagnostic *diagnostic);

// The same for a file's bytes, which need no terminator. `name` is for messages.
hc_error hc_parse_certificate(const char *name, const char *text, size_t length,
                              const hc_model *model, hc_arena *arena, hc_certificate_file *file,
                              hc_diagnostic *diagnostic);

// Writes a certificate of finite numbers for a model whose subsystems have names. The caller
// checks `file` for errors.
void hc_write_certificate(FILE *file, const hc_model *model, const hc_certificate *certificate);

#endif
