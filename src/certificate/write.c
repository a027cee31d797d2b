#include "certificate/file.h"

#include "certificate/claim.h"
#include "certificate/recast.h"

static void certificate_open_entry(FILE *file, const hc_model *model, hc_group group, bool first) {
    fputs(first ? "\n  {" : ",\n  {", file);
    if (group.count == 1) {
        fputs("\"name\": ", file);
        hc_write_member(file, model, group.members[0]);
    } else {
        fputs("\"members\": ", file);
        hc_write_members(file, model, group);
    }
}

static void certificate_write_part(FILE *file, const hc_part_proof *part) {
    if (part->storage_count == 0) {
        fprintf(file, ", \"scale\": %s", hc_decimal_exact(part->scale, HC_ROUND_NEAREST).text);
        return;
    }
    if (part->segments > 0) {
        fprintf(file, ", \"segments\": %u", (unsigned)part->segments);
    }
    if (part->degree > 1) {
        fprintf(file, ", \"degree\": %u", (unsigned)part->degree);
    }
    fputs(",\n   \"P\": [", file);
    for (size_t i = 0; i < part->storage_count; i++) {
        fputs(i ? ",\n         " : "", file);
        hc_write_rows(file, part->P, i * part->states * part->states, part->states, part->states,
                      10);
    }
    fputs("],\n   \"S\": ", file);
    hc_write_rows(file, part->S, 0, part->signals, part->signals, 9);
}

static void certificate_write_machine(FILE *file, const hc_machine_proof *machine) {
    fputs(",\n   \"level\": ", file);
    hc_write_numbers(file, machine->level, machine->level_count);
    fputs(",\n   \"R\": ", file);
    hc_write_rows(file, machine->R, 0, machine->signals, machine->signals, 9);
}

static const char *certificate_format(const hc_certificate *certificate) {
    bool is_first = !certificate->recast;
    for (uint32_t i = 0; i < certificate->part_count; i++) {
        is_first = is_first && certificate->parts[i].degree <= 1;
    }
    return is_first ? HC_CERTIFICATE_FORMAT : HC_RECAST_FORMAT;
}

// Both lists are walked in step, so that a machine shares the entry of its subsystem's part.
// The machine of a merged subsystem, or one that stands alone, gets an entry of its own.
void hc_write_certificate(FILE *file, const hc_model *model, const hc_certificate *certificate) {
    fprintf(file, "{\"format\": \"%s\"", certificate_format(certificate));
    hc_json_claims(file, certificate, model->time, true);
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
            certificate_write_part(file, part);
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
        hc_write_recast(file, model, certificate);
    }
    fputs("}\n", file);
}
