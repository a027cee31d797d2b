#include "linalg/pace.h"

enum {
    PACE_TASKS_OF_A_WORKER = 4 // so that pieces of unequal cost even out
};

hc_range hc_count_due(hc_pace *pace, size_t count, size_t flops) {
    const size_t from = pace->done - pace->met; // far past `count`, once the job has stopped
    pace->met += count;
    if (from >= count || pace->left == 0) {
        return (hc_range){0, 0};
    }
    size_t taken = count - from;
    if (taken * flops > pace->left) {
        const size_t most = pace->left / flops + (pace->threads ? pace->threads->workers : 1);
        taken = most < taken ? most : taken;
    }
    pace->done += taken;
    pace->left -= taken * flops < pace->left ? taken * flops : pace->left;
    return (hc_range){from, from + taken};
}

typedef struct pace_loop {
    hc_pieces *run;
    const void *job;
    size_t from, count, tasks, scratch_stride;
} pace_loop;

static void pace_task(void *argument, uint32_t index, uint32_t worker) {
    const pace_loop *loop = argument;
    const hc_range pieces = {loop->from + loop->count * index / loop->tasks,
                             loop->from + loop->count * (index + 1U) / loop->tasks};
    loop->run(loop->job, pieces, worker * loop->scratch_stride);
}

void hc_do_due(hc_pace *pace, size_t count, size_t flops, hc_pieces *run, const void *job) {
    const hc_range due = hc_count_due(pace, count, flops);
    const size_t taken = due.to - due.from;
    const hc_port *port = pace->threads;
    if (port && taken * flops >= HC_SHARED_FLOPS) {
        const size_t most = (size_t)PACE_TASKS_OF_A_WORKER * port->workers;
        pace_loop loop = {
            run, job, due.from, taken, most < taken ? most : taken, pace->scratch_stride};
        port->parallel_for(port->context, (uint32_t)loop.tasks, pace_task, &loop);
    } else if (taken > 0) {
        run(job, due, 0);
    }
}
