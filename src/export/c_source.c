#include "export/c_source.h"

#include "base/text.h"
#include "export/c_certificate.h"
#include "export/c_model.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

#define C_IF_FLOAT32 "#if defined(HC_FLOAT32) && HC_FLOAT32"
#define C_FLOAT32_DECAY 0.99

void hc_c_name_after(hc_c_source *source, const char *path) {
    const char *slash = strrchr(path, '/');
    const char *stem = slash ? slash + 1 : path;
    char word[HC_C_NAME_BYTES] = "";
    for (size_t i = 0; i + 1 < sizeof word && stem[i] && stem[i] != '.'; i++) {
        word[i] = isalnum((unsigned char)stem[i]) ? stem[i] : '_';
    }
    const bool is_ours = tolower((unsigned char)word[0]) == 'h' &&
                         tolower((unsigned char)word[1]) == 'c' && (!word[2] || word[2] == '_');
    const bool usable = isalpha((unsigned char)word[0]) && !is_ours;
    const bool empty = !word[strspn(word, "_")];
    source->name[0] = '\0';
    hc_append(source->name, sizeof source->name, "%s%s%s", usable ? "" : "plant",
              usable || empty ? "" : "_", empty ? "" : word);
}

// Writes `BEFORE` `NAME` `AFTER`, with the name in capitals.
static void c_macro(const hc_c_writer *writer, const char *before, const char *after) {
    fputs(before, writer->file);
    hc_c_spell(writer, writer->prefix, toupper);
    fputs(after, writer->file);
}

static void c_size(const hc_c_writer *writer, const char *suffix, size_t bytes) {
    c_macro(writer, "#define ", suffix);
    fprintf(writer->file, " %zu\n", bytes);
}

static void c_declarations(const hc_c_writer *writer, const hc_c_source *source) {
    FILE *file = writer->file;
    c_macro(writer,
            "// Written by hycert " HC_VERSION ". Compile this file, or include it in one source.\n"
            "// To include it in others too, define ",
            "_DECLARATIONS_ONLY there first.\n"
            "#ifdef __has_include\n#if __has_include(\"hycert.h\")\n"
            "#include \"hycert.h\" // the amalgamation\n#endif\n#endif\n"
            "#ifndef HYCERT_HYCERT_H\n#include \"hycert/hycert.h\"\n#endif\n\n"
            "// The sizes hold for this version of hycert, and for pointers of up to ");
    fprintf(file, "%zu bits.\n", 8 * sizeof(void *));
    c_size(writer, "_DOUBLE_WORKSPACE_BYTES", source->double_bytes);
    c_size(writer, "_FLOAT32_WORKSPACE_BYTES", source->float32_bytes);
    c_macro(writer, C_IF_FLOAT32 "\n#define ", "_WORKSPACE_BYTES");
    c_macro(writer, " ", "_FLOAT32_WORKSPACE_BYTES\n#else\n");
    c_macro(writer, "#define ", "_WORKSPACE_BYTES");
    c_macro(writer, " ", "_DOUBLE_WORKSPACE_BYTES\n#endif\n");
    if (source->certificate) {
        c_size(writer, "_VERIFIER_BYTES", source->verifier_bytes);
    }
    fprintf(file, "\n#ifdef __cplusplus\nextern \"C\" {\n#endif\nextern const hc_model %s_model;\n",
            source->name);
    if (source->certificate) {
        fprintf(file, "extern const hc_certificate %s_certificate;\n", source->name);
    }
    fprintf(file,
            "// Sets the options that the workspace was sized for, and leaves the others.\n"
            "void %s_set_options(hc_options *options);\n#ifdef __cplusplus\n}\n#endif\n",
            source->name);
}

// Only the proof that is named here is linked.
static void c_proof(const hc_c_writer *writer, const hc_options *options) {
    const hc_proof *proof = options->proof;
    const bool samples = proof == &hc_proof_sampled || proof == &hc_proof_sampled_coupled;
    fprintf(writer->file, "    options->proof = %s", proof ? "&hc_proof_" : "NULL");
    if (proof == &hc_proof_any || proof == &hc_proof_recast) {
        fputs(proof == &hc_proof_any ? "any" : "recast", writer->file);
    } else if (proof == &hc_proof_sampled_coupled) {
        fputs("sampled_coupled", writer->file);
    } else if (proof) {
        hc_c_spell(writer, hc_proof_name(proof), tolower);
    }
    fputs(samples && options->recast ? "_recast;\n" : ";\n", writer->file);
}

static void c_proof_options(const hc_c_writer *writer, const hc_options *options) {
    c_proof(writer, options);
    fprintf(writer->file, "    options->reach = %" PRIu32 ";\n    options->pieces = %" PRIu32 ";\n",
            options->reach, options->pieces);
    if (options->stop_at_target || options->property == HC_DECAY) {
        fprintf(writer->file,
                "    options->stop_at_target = %s;\n    options->target = %a; // %g\n",
                options->stop_at_target ? "true" : "false", options->target, options->target);
    }
}

// A certificate's rate of decay leaves a slack that float32 cannot resolve, so that gets 1 % less.
static void c_float32_decay(const hc_c_writer *writer, hc_time time, double bound) {
    const double slower =
        time == HC_DISCRETE_TIME ? pow(bound, C_FLOAT32_DECAY) : C_FLOAT32_DECAY * bound;
    fprintf(writer->file, C_IF_FLOAT32 "\n    options->target = %a; // %g\n#endif\n", slower,
            slower);
}

static void c_pointer_option(const hc_c_writer *writer, const char *field, hc_c_object object) {
    fprintf(writer->file, "    options->%s = ", field);
    if (object.word) {
        fprintf(writer->file, "%s_%s_%" PRIu32 ";\n", writer->prefix, object.word, object.number);
    } else {
        fputs("NULL;\n", writer->file);
    }
}

// They differ only by one more recast, which closes the merges.
static void c_float32_options(const hc_c_writer *writer, const hc_options *options,
                              hc_c_object recast) {
    fputs(C_IF_FLOAT32 " // in these terms, the storage is well conditioned\n", writer->file);
    c_proof(writer, options);
    c_pointer_option(writer, "recast", recast);
    fprintf(writer->file,
            "    options->merge_count = 0;\n#else\n    (void)%s_%s_%" PRIu32 ";\n#endif\n",
            writer->prefix, recast.word, recast.number);
}

static void c_options(hc_c_writer *writer, const hc_c_source *source) {
    const hc_options *options = source->options, *float32 = source->float32_options;
    FILE *file = writer->file;
    const hc_c_object merges = hc_c_groups(writer, options->merges, options->merge_count);
    const hc_c_object recast = hc_c_recasts(writer, options->recast, 0);
    const hc_c_object refit = hc_c_recasts(writer, float32 ? float32->recast : NULL, 0);
    fprintf(file, "\nvoid %s_set_options(hc_options *options) {\n", writer->prefix);
    hc_c_properties(writer, "options->", ";", options->property, options->discrete_property);
    c_proof_options(writer, options);
    c_pointer_option(writer, "recast", recast);
    c_pointer_option(writer, "merges", merges);
    fprintf(file,
            "    options->merge_count = %" PRIu32 ";\n    options->merge_automatically = %s;\n"
            "    options->segment_limit = %" PRIu32 ";\n    options->anytime = %s;\n",
            options->merge_count, options->merge_automatically ? "true" : "false",
            options->segment_limit, options->anytime ? "true" : "false");
    fprintf(file, "    options->compact = %s;\n", options->compact ? "true" : "false");
    if (options->property == HC_DECAY) {
        c_float32_decay(writer, source->model->time, options->target);
    }
    if (refit.word && float32) {
        c_float32_options(writer, float32, refit);
    }
    fputs("}\n", file);
}

bool hc_write_c_source(FILE *file, const hc_c_source *source, hc_arena *arena) {
    const size_t borrowed = arena->borrowed;
    hc_c_writer writer = {.file = file, .prefix = source->name, .arena = arena};
    c_declarations(&writer, source);
    c_macro(&writer, "\n#ifndef ", "_DECLARATIONS_ONLY\n");
    hc_c_model(&writer, source->model);
    c_options(&writer, source);
    if (source->certificate) {
        hc_c_certificate(&writer, source->certificate);
    }
    fputs("\n#endif\n", file);
    arena->borrowed = borrowed;
    return !arena->exhausted;
}
