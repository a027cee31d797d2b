// The page around the report's sections.
#include "report/report.h"

#include "io/quantity.h"
#include "report/html.h"
#include "report/sections.h"

static const char report_head[] =
    "<!DOCTYPE html>\n<html lang='en'>\n<meta charset='utf-8'>\n"
    "<meta name='viewport' content='width=device-width, initial-scale=1'>\n"
    "<meta http-equiv='Content-Security-Policy' "
    "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
    "<style>\n"
    "body{font:16px/1.5 system-ui,sans-serif;color:#1c2530;background:#fff;max-width:900px;"
    "margin:0 auto;padding:24px;overflow-wrap:anywhere}\n"
    "h1{font-size:26px;line-height:1.25;margin:0}\n"
    "h2{font-size:19px;margin:32px 0 8px;border-bottom:1px solid #d5dbe1}\n"
    "p,ul{margin:8px 0}\n"
    ".quiet,figcaption{color:#56626f;font-size:14px}\n"
    ".verdict{padding:14px 20px 8px;margin:8px 0;border-left:6px solid "
    "#b3261e;background:#fcf0ef}\n"
    ".verdict.certified{border-color:#1a7f46;background:#edf7f1}\n"
    ".verdict.limit{border-color:#a86500;background:#fdf5e6}\n"
    ".witness p{white-space:pre-line}.verdict.witness{border-color:#8793a0;background:#f3f5f7}\n"
    ".row{display:flex;flex-wrap:wrap;gap:8px 20px;justify-content:center}\n"
    "figure{margin:8px 0;text-align:center;max-width:100%}\n"
    ".row figcaption{max-width:420px}\n"
    "svg{max-width:100%;height:auto;font-size:12px}\n"
    "text{fill:#1c2530;text-anchor:middle;dominant-baseline:central}\n"
    ".start{text-anchor:start}.end{text-anchor:end}\n"
    ".label{paint-order:stroke;stroke:#fff;stroke-width:4px}\n"
    "path{fill:none;stroke:#47566a;stroke-width:1.2}\n"
    "path.outside{stroke:#aab4bf}path.grid{stroke:#e3e7eb;stroke-width:1}\n"
    "path.integer{stroke:#c4620a;stroke-dasharray:5 2}\n"
    "path.first{stroke:#1f63b5;stroke-width:1.8}path.second{stroke:#c4620a;stroke-width:1.8}\n"
    "text.first,rect.first{fill:#1f63b5}text.second,rect.second{fill:#c4620a}\n"
    "circle{fill:#dbe8f8;stroke:#1f63b5;stroke-width:1.5}\n"
    "circle.contract{fill:#fff;stroke-dasharray:3 2}circle.machine{fill:#fbe7d3;stroke:#c4620a}\n"
    "circle.outside{fill:#fff;stroke:#8793a0}circle.initial{stroke-width:4}\n"
    "table{border-collapse:collapse;width:100%;font-size:14px;table-layout:fixed}\n"
    "th,td{padding:3px 8px;text-align:right;border-bottom:1px solid #e3e7eb}\n"
    "th:first-child,td:first-child{text-align:left;width:30%}th:last-child{width:30%;text-align:"
    "left}\n"
    ".bar{height:10px;background:#1f63b5}summary{cursor:pointer;margin:8px 0}\n"
    "</style>\n";

static void report_footer(FILE *file, const hc_verdict *verdict) {
    fprintf(file, "<p class='quiet' style='margin-top:32px'>hycert %s: ", hc_version());
    if (verdict->search) {
        fprintf(file, "%u iteration%s, ", (unsigned)verdict->search->iterations,
                hc_plural(verdict->search->iterations));
    }
    fprintf(file, "%s, %s of workspace.</p>\n</html>\n", hc_seconds_text(verdict->seconds).text,
            hc_bytes_text(verdict->workspace_bytes).text);
}

bool hc_write_report(FILE *file, const hc_report *report, hc_arena *arena) {
    const hc_verdict *verdict = report->verdict;
    fputs(report_head, file);
    fputs("<title>", file);
    hc_html_text(file, report->title);
    fputs(": hycert report</title>\n<p class='quiet'>hycert report on <b>", file);
    hc_html_text(file, report->title);
    fputs("</b></p>\n", file);
    hc_report_verdict(file, report);
    if (verdict->status == HC_CERTIFIED) {
        hc_report_proof(file, report->model, &verdict->certificate);
    }
    if (!hc_report_schedule(file, report, arena) ||
        !hc_report_network(file, report->model, arena)) {
        return false;
    }
    hc_report_machines(file, report->model);
    if (report->trace) {
        hc_report_convergence(file, report);
    }
    if (verdict->status == HC_CERTIFIED && !hc_report_margins(file, report, arena)) {
        return false;
    }
    report_footer(file, verdict);
    return true;
}
