#include "certificate/file.h"

#include "certificate/claim.h"
#include "certificate/recast.h"
#include "json/quoting.h"

static void certificate_write_list(FILE *file, const double *values, uint32_t count) {
    fputc('[', file);
    for (uint32_t i = 0; i < count; i++) {
        fputs(i ? ", " : "", file);
        fputs(hc_decimal_exact(values[i], HC_ROUND_NEAREST).text, file);
    }
    fputc(']', file);
}

// One row a line. `indent` lines the rows up under the first.
static void certificate_write_rows(FILE *file, const double *values, size_t first, uint32_t rows,
                                   uint32_t cols, const char *indent) {
    fputc('[', file);
    for (size_t row = 0; row < rows; row++) {
        fputs(row ? indent : "", file);
        certificate_write_list(file, values + first + row * cols, cols);
    }
    fputc(']', file);
}

static void certificate_write_matrix(FILE *file, const double *values, size_t first, uint32_t order,
                                     const char *indent) {
    certificate_write_rows(file, values, first, order, order, indent);
}

static void certificate_open_entry(FILE *file, const hc_model *model, hc_group group, bool first) {
    fputs(first ? "\n  {" : ",\n  {", file);
    fputs(group.count == 1 ? "\"name\": " : "\"members\": [", file);
    for (uint32_t i = 0; i < group.count; i++) {
        fputs(i ? ", " : "", file);
        hc_json_write_string(file, model->subsystems[group.members[i]].name);
    }
    fputs(group.count == 1 ? "" : "]", file);
}

static void certificate_write_part(FILE *file, const hc_model *model, const hc_part_proof *part) {
    if (model->subsystems[part->group.members[0]].contract) {
        fprintf(file, ", \"scale\": %s", hc_decimal_exact(part->scale, HC_ROUND_NEAREST).text);
        return;
    }
    if (part->segments > 0) {
        fprintf(file, ", \"segments\": %u", (unsigned)part->segments);
    }
    fputs(",\n   \"P\": [", file);
    for (size_t i = 0; i < part->storage_count; i++) {
        fputs(i ? ",\n         " : "", file);
        certificate_write_matrix(file, part->P, i * part->states * part->states, part->states,
                                 ",\n          ");
    }
    fputs("],\n   \"S\": ", file);
    certificate_write_matrix(file, part->S, 0, part->signals, ",\n         ");
}

static void certificate_write_machine(FILE *file, const hc_machine_proof *machine) {
    fputs(",\n   \"level\": ", file);
    certificate_write_list(file, machine->level, machine->level_count);
    fputs(",\n   \"R\": ", file);
    certificate_write_matrix(file, machine->R, 0, machine->signals, ",\n         ");
}

static void certificate_write_recast(FILE *file, const hc_model *model, const hc_recast *recast) {
    static const char indent[] = ",\n         ";
    fprintf(file, ",\n \"recast\": {\"as\": \"%s\"", hc_recasting_name(recast->recasting));
    if (recast->reach > 0) {
        fprintf(file, ", \"reach\": %u", (unsigned)recast->reach);
    }
    for (uint32_t i = 0; i < recast->coordinates_count; i++) {
        const hc_coordinates *own = &recast->coordinates[i];
        fputs(i ? "" : ",\n  \"coordinates\": [", file);
        certificate_open_entry(file, model, (hc_group){1, &own->subsystem}, i == 0);
        fputs(",\n   \"T\": ", file);
        certificate_write_matrix(file, own->T, 0, own->states, indent);
        fputs(",\n   \"L\": ", file);
        certificate_write_matrix(file, own->L, 0, own->states, indent);
        fputs(i + 1 < recast->coordinates_count ? "}" : "}]", file);
    }
    for (uint32_t i = 0; i < recast->block_count; i++) {
        const hc_storage_block *block = &recast->blocks[i];
        const uint32_t members[] = {block->first, block->second};
        fputs(i ? "" : ",\n  \"blocks\": [", file);
        certificate_open_entry(file, model, (hc_group){2, members}, i == 0);
        fputs(",\n   \"P\": ", file);
        certificate_write_rows(file, block->P, 0, block->rows, block->cols, indent);
        fputs(i + 1 < recast->block_count ? "}" : "}]", file);
    }
    fputc('}', file);
}

// Both lists are walked in step, so that a machine shares the entry of its subsystem's part.
// The machine of a merged subsystem, or one that stands alone, gets an entry of its own.
void hc_write_certificate(FILE *file, const hc_model *model, const hc_certificate *certificate) {
    fprintf(file, "{\"format\": \"%s\"",
            certificate->recast ? HC_RECAST_FORMAT : HC_CERTIFICATE_FORMAT);
    hc_write_claims(file, certificate, true);
    fputs(",\n \"subsystems\": [", file);
    uint32_t parts = 0;
    uint32_t machines = 0;
    while (parts < certificate->part_count || machines < certificate->machine_count) {
        const bool first = parts + machines == 0;
        const hc_part_proof *part =
            parts < certificate->part_count ? &certificate->parts[parts] : NULL;
        const hc_machine_proof *machine =
            machines < certificate->machine_count ? &certificate->machines[machines] : NULL;
        hc_group group = part ? part->group : (hc_group){0};
        if (machine && (!part || machine->subsystem < group.members[0])) {
            group = (hc_group){1, &machine->subsystem};
            part = NULL;
        }
        certificate_open_entry(file, model, group, first);
        if (part) {
            certificate_write_part(file, model, part);
            parts++;
        }
        if (machine && group.count == 1 && machine->subsystem == group.members[0]) {
            certificate_write_machine(file, machine);
            machines++;
        }
        fputc('}', file);
    }
    fputc(']', file);
    if (certificate->recast) {
        certificate_write_recast(file, model, certificate->recast);
    }
    fputs("}\n", file);
}
