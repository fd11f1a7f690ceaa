/* A study as one page that needs no other file. */
#ifndef LL_REPORT_HTML_H
#define LL_REPORT_HTML_H

#include "src/figures/figures.h"
#include "src/report/report.h"

typedef struct {
    ll_report report;
    const char *command; /* that repeats the study, quoted for a shell */
    bool reads_input;    /* the command takes the scenario on its standard input */
    const ll_figures *figures;
    const char *folder; /* where their images are; the page does not name it */
} ll_page;

/* Its content is an ll_page. */
ll_writer ll_write_html;

#endif
