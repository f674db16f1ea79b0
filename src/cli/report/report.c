#include "report/report.h"

#include "output/results.h"
#include "plot/snapshot.h"
#include "process/messages.h"
#include "report/sections.h"

#include <stdlib.h>
#include <string.h>

/* The two colours are from Okabe and Ito's set for colour-blind readers, and one line is dashed. */
static const char style[] =
    "body{max-width:1240px;margin:0 auto;padding:24px 24px 48px;background:#fff;color:#1e1e24;"
    "font:16px/1.5 system-ui,sans-serif;overflow-wrap:anywhere}\n"
    "h1{margin:0;font-size:28px;line-height:1.25}\n"
    "h2{margin:32px 0 12px;padding-bottom:4px;border-bottom:1px solid #d8d8de;font-size:21px}\n"
    "h3{margin:16px 0 4px;font-size:17px}p{margin:0 0 10px}\n"
    "small,figcaption,footer,.source{color:#5a5a66;font-size:14px;font-weight:400}\n"
    "small{margin-left:8px}footer{margin-top:36px}\n"
    ".lead,.note{margin:14px 0;padding:10px 16px;border-left:4px solid #0072b2;"
    "background:#f0f6fa}.lead{font-size:19px}\n"
    ".note{border-color:#e69f00;background:#fdf7e8;font-size:15px}\n"
    "img{display:block;max-width:100%;margin:auto}figure{margin:0}\n"
    ".pair{display:grid;grid-template-columns:repeat(auto-fit,minmax(min(420px,100%),1fr));"
    "gap:16px 40px;align-items:start;margin-bottom:20px}.pair>figure{max-width:620px}\n"
    ".scroll{overflow-x:auto}.scroll table{white-space:nowrap}\n"
    "table{width:100%;border-collapse:collapse;font-size:15px;font-variant-numeric:tabular-nums}\n"
    "td,th{padding:4px 10px;border-bottom:1px solid #e8e8ec;text-align:right}\n"
    "tbody th{font-weight:400;text-align:left}thead th{border-color:#88889a}\n"
    "th[colspan]{text-align:left}tbody th[colspan]{background:#f5f5f7}\n"
    ".stretch{color:#0072b2}.energy{color:#c45500}\n"
    ".key{margin-right:8px;white-space:nowrap}.key::before{content:'';display:inline-block;"
    "width:22px;margin:0 6px 4px 0;border-top:3px solid}\n"
    ".key.energy::before{border-top-style:dashed}\n"
    "svg text{fill:#33333c;font-size:13px;text-anchor:middle}svg .side{text-anchor:end}\n"
    ".rule{stroke:#e8e8ec}.frame{fill:none;stroke:#55555f}\n"
    ".line{fill:none;stroke:currentColor;stroke-width:2.4;stroke-linecap:round;"
    "stroke-linejoin:round}.line.energy{stroke-dasharray:6 5}\n"
    ".mark{stroke:#33333c;stroke-dasharray:2 3}.sooner{fill:#d55e00;opacity:.09}\n"
    ".bond{fill:#1e1e24}.beyond{fill:#fff;stroke:#1e1e24}\n"
    "@media print{figure,table,img{break-inside:avoid}h2{break-after:avoid}}\n";

static void put_head(output_file *page, const comparison *c, provenance from) {
    const char *slash = strrchr(from.deck_path, '/'), *name = slash ? slash + 1 : from.deck_path;
    output_print(page, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                       "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                       "<title>");
    html_text(page, name);
    output_print(page, ": stretch against energy</title>\n<style>\n%s</style>\n</head>\n<body>\n",
                 style);
    output_print(page, "<h1>Critical stretch against critical energy density</h1>\n"
                       "<p class=\"source\"><code>");
    html_text(page, from.deck_path);
    for (int i = 0; i < from.override_count; i++) {
        output_print(page, " --set ");
        html_text(page, from.overrides[i]);
    }
    output_print(page, "</code>, run under each failure criterion on the same bonds. All figures "
                       "are in the deck's units.</p>\n");
    char buffer[256];
    text headline = text_over(buffer, sizeof buffer);
    comparison_headline(c, &headline);
    html_element(page, "p", "lead", buffer);
    for (int i = 0; i < warning_count(); i++)
        html_element(page, "p", "note", warning_text(i));
}

static void put_advice(output_file *page, const comparison *c) {
    for (int64_t i = 0; i < c->runs->materials->count; i++) {
        const char *name = c->runs->deck->materials[i].name.value;
        char advice[SIDES][ADVICE_ROOM];
        bool given[SIDES];
        for (int side = 0; side < SIDES; side++)
            given[side] = simulation_advise(&c->runs[side], i, advice[side]);
        bool common = strcmp(advice[UNDER_STRETCH], advice[UNDER_ENERGY]) == 0;
        for (int side = 0; side < (common ? 1 : SIDES); side++) {
            if (!given[side])
                continue;
            output_print(page, "<p class=\"note\"><b>");
            html_text(page, name ? name : "The material");
            if (!common)
                output_print(page, ", under %s", side_name(side));
            output_print(page, ".</b> ");
            html_text(page, advice[side]);
            output_print(page, "</p>\n");
        }
    }
}

static bool write_page(const directory *dir, const comparison *c, provenance from,
                       const png_file *pictures, failure *f) {
    output_file page;
    if (!output_open(dir, "report.html", &page, f))
        return false;
    put_head(&page, c, from);
    output_print(&page, "<h2>Damage at the end</h2>\n");
    html_image(&page, &pictures[PICTURE_DAMAGE],
               "Damage under the stretch criterion, left, and the energy criterion, right");
    output_print(&page, "<h2>Strain energy density at the end</h2>\n");
    html_image(&page, &pictures[PICTURE_ENERGY],
               "Strain energy density under the stretch criterion, left, and the energy "
               "criterion, right");
    put_growth(&page, c);
    bool ok = put_prediction(&page, c, f);
    put_first_breaks(&page, c);
    put_key_figures(&page, c);
    put_advice(&page, c);
    output_print(
        &page,
        "<footer>Made by pdbond %s. The closed forms are those of P. Seleson, P. R. Stinga "
        "and M. Vaughan, arXiv:2602.12061.</footer>\n</body>\n</html>\n",
        pdbond_version());
    return output_finish(&page, ok, f);
}

bool write_report(const directory *dir, const comparison *c, provenance from, failure *f) {
    png_file pictures[PICTURES] = {0};
    bool ok = true;
    for (int i = 0; ok && i < PICTURES; i++) {
        char name[32];
        (void)snprintf(name, sizeof name, "%s.png", picture_names[i]);
        ok = snapshot_draw(c->runs, SIDES, (picture)i, &pictures[i], f) &&
             write_png(dir, name, &pictures[i], f);
    }
    ok = ok && write_page(dir, c, from, pictures, f);
    for (int i = 0; i < PICTURES; i++)
        free(pictures[i].bytes);
    return ok;
}
