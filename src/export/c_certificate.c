// Each list is walked twice, as in c_model.c.
#include "export/c_certificate.h"

#include "certificate/recast.h"

#include <ctype.h>
#include <inttypes.h>

typedef struct c_proof_parts {
    hc_c_object first, second; // P and S, the levels and R, or T and L
} c_proof_parts;

void hc_c_properties(const hc_c_writer *writer, const char *lead, const char *end,
                     hc_property property, hc_discrete_property discrete) {
    FILE *file = writer->file;
    fprintf(file, "    %sproperty = HC_", lead);
    hc_c_spell(writer, property ? hc_property_name(property) : "property-none", toupper);
    fprintf(file, "%s\n    %sdiscrete_property = HC_", end, lead);
    hc_c_spell(writer, discrete ? hc_discrete_property_name(discrete) : "discrete-none", toupper);
    fprintf(file, "%s\n", end);
}

hc_c_object hc_c_members(hc_c_writer *writer, hc_group group) {
    return hc_c_indices(writer, "members", group.members, group.count);
}

void hc_c_group(hc_c_writer *writer, hc_group group) {
    fputc('{', writer->file);
    hc_c_count(writer, "count", group.count);
    hc_c_pointer(writer, "members", hc_c_members(writer, group));
    fputs("}, ", writer->file);
}

static c_proof_parts c_part(hc_c_writer *writer, const hc_part_proof *part) {
    const size_t states = part->states, signals = part->signals;
    c_proof_parts parts;
    hc_c_members(writer, part->group);
    parts.first = hc_c_doubles(writer, "P", part->P, part->storage_count * states * states);
    parts.second = hc_c_doubles(writer, "S", part->S, signals * signals);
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
        hc_c_group(writer, part->group);
        hc_c_real(writer, "scale", part->scale);
        hc_c_count(writer, "segments", part->segments);
        fputs("\n     ", writer->file);
        hc_c_count(writer, "states", part->states);
        hc_c_count(writer, "storage_count", part->storage_count);
        hc_c_pointer(writer, "P", parts.first);
        hc_c_count(writer, "signals", part->signals);
        hc_c_pointer(writer, "S", parts.second);
        fputs("},", writer->file);
    }
    fputs("\n};\n", writer->file);
    return object;
}

static c_proof_parts c_machine_proof(hc_c_writer *writer, const hc_machine_proof *proof) {
    c_proof_parts parts;
    parts.first = hc_c_doubles(writer, "level", proof->level, proof->level_count);
    parts.second = hc_c_doubles(writer, "R", proof->R, (size_t)proof->signals * proof->signals);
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
        hc_c_pointer(writer, "level", parts.first);
        hc_c_count(writer, "signals", proof->signals);
        hc_c_pointer(writer, "R", parts.second);
        fputs("},", writer->file);
    }
    fputs("\n};\n", writer->file);
    return object;
}

static c_proof_parts c_change(hc_c_writer *writer, const hc_coordinates *change) {
    const size_t count = (size_t)change->states * change->states;
    c_proof_parts parts;
    parts.first = hc_c_doubles(writer, "T", change->T, count);
    parts.second = hc_c_doubles(writer, "L", change->L, count);
    return parts;
}

static hc_c_object c_coordinates(hc_c_writer *writer, const hc_recast *recast) {
    const hc_c_object object = {"coordinates", 0};
    for (uint32_t i = 0; i < recast->coordinates_count; i++) {
        c_change(writer, &recast->coordinates[i]);
    }
    hc_c_begin(writer, "hc_coordinates", object);
    for (uint32_t i = 0; i < recast->coordinates_count; i++) {
        const hc_coordinates *change = &recast->coordinates[i];
        const c_proof_parts parts = c_change(writer, change);
        fprintf(writer->file, "\n    {.subsystem = %" PRIu32 ", ", change->subsystem);
        hc_c_count(writer, "states", change->states);
        hc_c_pointer(writer, "T", parts.first);
        hc_c_pointer(writer, "L", parts.second);
        fputs("},", writer->file);
    }
    fputs("\n};\n", writer->file);
    return object;
}

static hc_c_object c_block(hc_c_writer *writer, const hc_storage_block *block) {
    return hc_c_doubles(writer, "P", block->P, (size_t)block->rows * block->cols);
}

static hc_c_object c_blocks(hc_c_writer *writer, const hc_recast *recast) {
    const hc_c_object object = {"blocks", 0};
    for (uint32_t i = 0; i < recast->block_count; i++) {
        c_block(writer, &recast->blocks[i]);
    }
    hc_c_begin(writer, "hc_storage_block", object);
    for (uint32_t i = 0; i < recast->block_count; i++) {
        const hc_storage_block *block = &recast->blocks[i];
        fprintf(writer->file, "\n    {.first = %" PRIu32 ", .second = %" PRIu32 ", ", block->first,
                block->second);
        hc_c_count(writer, "rows", block->rows);
        hc_c_count(writer, "cols", block->cols);
        hc_c_pointer(writer, "P", c_block(writer, block));
        fputs("},", writer->file);
    }
    fputs("\n};\n", writer->file);
    return object;
}

static hc_c_object c_recast(hc_c_writer *writer, const hc_recast *recast) {
    const hc_c_object object = {"recast", 0}, none = {0};
    const hc_c_object coordinates =
        recast->coordinates_count > 0 ? c_coordinates(writer, recast) : none;
    const hc_c_object blocks = recast->block_count > 0 ? c_blocks(writer, recast) : none;
    hc_c_begin(writer, "hc_recast", object);
    fputs("{\n    .recasting = &hc_recast_", writer->file);
    hc_c_spell(writer, hc_recasting_name(recast->recasting), tolower);
    fputs(",\n    ", writer->file);
    hc_c_count(writer, "coordinates_count", recast->coordinates_count);
    hc_c_pointer(writer, "coordinates", coordinates);
    hc_c_count(writer, "reach", recast->reach);
    hc_c_count(writer, "block_count", recast->block_count);
    hc_c_pointer(writer, "blocks", blocks);
    fputs("\n}};\n", writer->file);
    return object;
}

void hc_c_certificate(hc_c_writer *writer, const hc_certificate *certificate) {
    const hc_c_object none = {0};
    const bool is_real = certificate->property != HC_PROPERTY_NONE;
    const hc_c_object recast =
        is_real && certificate->recast ? c_recast(writer, certificate->recast) : none;
    const hc_c_object parts =
        is_real && certificate->part_count > 0 ? c_parts(writer, certificate) : none;
    const hc_c_object machines = certificate->discrete_property != HC_DISCRETE_NONE
                                     ? c_machine_proofs(writer, certificate)
                                     : none;
    fprintf(writer->file, "\nconst hc_certificate %s_certificate = {\n", writer->prefix);
    hc_c_properties(writer, ".", ",", certificate->property, certificate->discrete_property);
    fputs("    ", writer->file);
    hc_c_real(writer, "bound", certificate->bound);
    hc_c_count(writer, "part_count", parts.word ? certificate->part_count : 0);
    hc_c_pointer(writer, "parts", parts);
    hc_c_real(writer, "discrete_gain", certificate->discrete_gain);
    hc_c_count(writer, "machine_count", machines.word ? certificate->machine_count : 0);
    hc_c_pointer(writer, "machines", machines);
    hc_c_pointer(writer, "recast", recast);
    fputs("\n};\n", writer->file);
}
