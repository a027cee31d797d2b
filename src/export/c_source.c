#include "export/c_source.h"

#include "base/text.h"
#include "export/c_model.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

typedef struct c_proof_parts {
    hc_c_object list, supply; // P and S, or the levels and R
} c_proof_parts;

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

// Writes "l2-gain" as L2_GAIN.
static void c_shout(FILE *file, const char *word) {
    for (; *word; word++) {
        fputc(*word == '-' ? '_' : toupper((unsigned char)*word), file);
    }
}

// Writes `BEFORE` `NAME` `AFTER`, with the name in capitals.
static void c_macro(const hc_c_writer *writer, const char *before, const char *after) {
    fputs(before, writer->file);
    c_shout(writer->file, writer->prefix);
    fputs(after, writer->file);
}

static void c_size(const hc_c_writer *writer, const char *suffix, size_t bytes) {
    c_macro(writer, "#define ", suffix);
    fprintf(writer->file, " %zu\n", bytes);
}

static void c_properties(FILE *file, const char *lead, const char *end, hc_property property,
                         hc_discrete_property discrete) {
    fprintf(file, "    %sproperty = HC_", lead);
    c_shout(file, property ? hc_property_name(property) : "property-none");
    fprintf(file, "%s\n    %sdiscrete_property = HC_", end, lead);
    c_shout(file, discrete ? hc_discrete_property_name(discrete) : "discrete-none");
    fprintf(file, "%s\n", end);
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
    c_macro(writer, "#if defined(HC_FLOAT32) && HC_FLOAT32\n#define ", "_WORKSPACE_BYTES");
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

static hc_c_object c_members(hc_c_writer *writer, hc_group group) {
    return hc_c_indices(writer, "members", group.members, group.count);
}

static void c_group(hc_c_writer *writer, hc_group group) {
    fputc('{', writer->file);
    hc_c_count(writer, "count", group.count);
    hc_c_pointer(writer, "members", c_members(writer, group));
    fputs("}, ", writer->file);
}

static void c_options(hc_c_writer *writer, const hc_options *options) {
    FILE *file = writer->file;
    for (uint32_t i = 0; i < options->merge_count; i++) {
        c_members(writer, options->merges[i]);
    }
    fprintf(file, "\nvoid %s_set_options(hc_options *options) {\n", writer->prefix);
    if (options->merge_count > 0) {
        fputs("    static const hc_group merges[] = {", file);
        for (uint32_t i = 0; i < options->merge_count; i++) {
            fputs("\n        ", file);
            c_group(writer, options->merges[i]);
        }
        fputs("\n    };\n    options->merges = merges;\n", file);
    }
    c_properties(file, "options->", ";", options->property, options->discrete_property);
    fprintf(file,
            "    options->merge_count = %" PRIu32 ";\n    options->merge_automatically = %s;\n"
            "    options->segment_limit = %" PRIu32 ";\n    options->anytime = %s;\n}\n",
            options->merge_count, options->merge_automatically ? "true" : "false",
            options->segment_limit, options->anytime ? "true" : "false");
}

static c_proof_parts c_part(hc_c_writer *writer, const hc_part_proof *part) {
    const size_t states = part->states, signals = part->signals;
    c_proof_parts parts;
    c_members(writer, part->group);
    parts.list = hc_c_doubles(writer, "P", part->P, part->storage_count * states * states);
    parts.supply = hc_c_doubles(writer, "S", part->S, signals * signals);
    return parts;
}

static hc_c_object c_parts(hc_c_writer *writer, const hc_certificate *certificate) {
    const hc_c_object object = {"parts", 0};
    for (uint32_t i = 0; i < certificate->part_count; i++) {
        c_part(writer, &certificate->parts[i]);
    }
    hc_c_begin(writer, "hc_part_proof", object);
    for (uint32_t i = 0; i < certificate->part_count; i++) {
        const hc_part_proof *part = &certificate->parts[i];
        const c_proof_parts parts = c_part(writer, part);
        fputs("\n    {.group = ", writer->file);
        c_group(writer, part->group);
        hc_c_real(writer, "scale", part->scale);
        hc_c_count(writer, "segments", part->segments);
        fputs("\n     ", writer->file);
        hc_c_count(writer, "states", part->states);
        hc_c_count(writer, "storage_count", part->storage_count);
        hc_c_pointer(writer, "P", parts.list);
        hc_c_count(writer, "signals", part->signals);
        hc_c_pointer(writer, "S", parts.supply);
        fputs("},", writer->file);
    }
    fputs("\n};\n", writer->file);
    return object;
}

static c_proof_parts c_machine_proof(hc_c_writer *writer, const hc_machine_proof *proof) {
    c_proof_parts parts;
    parts.list = hc_c_doubles(writer, "level", proof->level, proof->level_count);
    parts.supply = hc_c_doubles(writer, "R", proof->R, (size_t)proof->signals * proof->signals);
    return parts;
}

static hc_c_object c_machine_proofs(hc_c_writer *writer, const hc_certificate *certificate) {
    const hc_c_object object = {"machine_proofs", 0};
    for (uint32_t i = 0; i < certificate->machine_count; i++) {
        c_machine_proof(writer, &certificate->machines[i]);
    }
    hc_c_begin(writer, "hc_machine_proof", object);
    for (uint32_t i = 0; i < certificate->machine_count; i++) {
        const hc_machine_proof *proof = &certificate->machines[i];
        const c_proof_parts parts = c_machine_proof(writer, proof);
        fprintf(writer->file, "\n    {.subsystem = %" PRIu32 ", ", proof->subsystem);
        hc_c_count(writer, "level_count", proof->level_count);
        hc_c_pointer(writer, "level", parts.list);
        hc_c_count(writer, "signals", proof->signals);
        hc_c_pointer(writer, "R", parts.supply);
        fputs("},", writer->file);
    }
    fputs("\n};\n", writer->file);
    return object;
}

static void c_certificate(hc_c_writer *writer, const hc_certificate *certificate) {
    const hc_c_object none = {0};
    const hc_c_object parts =
        certificate->property != HC_PROPERTY_NONE ? c_parts(writer, certificate) : none;
    const hc_c_object machines = certificate->discrete_property != HC_DISCRETE_NONE
                                     ? c_machine_proofs(writer, certificate)
                                     : none;
    fprintf(writer->file, "\nconst hc_certificate %s_certificate = {\n", writer->prefix);
    c_properties(writer->file, ".", ",", certificate->property, certificate->discrete_property);
    fputs("    ", writer->file);
    hc_c_real(writer, "bound", certificate->bound);
    hc_c_count(writer, "part_count", parts.word ? certificate->part_count : 0);
    hc_c_pointer(writer, "parts", parts);
    hc_c_real(writer, "discrete_gain", certificate->discrete_gain);
    hc_c_count(writer, "machine_count", machines.word ? certificate->machine_count : 0);
    hc_c_pointer(writer, "machines", machines);
    fputs("\n};\n", writer->file);
}

bool hc_write_c_source(FILE *file, const hc_c_source *source, hc_arena *arena) {
    const size_t borrowed = arena->borrowed;
    hc_c_writer writer = {.file = file, .prefix = source->name, .arena = arena};
    c_declarations(&writer, source);
    c_macro(&writer, "\n#ifndef ", "_DECLARATIONS_ONLY\n");
    hc_c_model(&writer, source->model);
    c_options(&writer, source->options);
    if (source->certificate) {
        c_certificate(&writer, source->certificate);
    }
    fputs("\n#endif\n", file);
    arena->borrowed = borrowed;
    return !arena->exhausted;
}
