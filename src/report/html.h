/* The pages that --out writes. */
#ifndef LL_REPORT_HTML_H
#define LL_REPORT_HTML_H

#include "src/report/html_parts.h"
#include "src/report/report.h"

/* A study's results: the content of ll_write_html(). */
typedef struct {
    ll_page_frame frame;
    ll_report report;
} ll_page;

/* Another command's answer, as it prints it: the content of ll_write_answer_html(). */
typedef struct {
    ll_page_frame frame;
    const ll_scenario *scenario;
    ll_writer *table;
    const void *content;  /* the table's */
    const char *warnings; /* lines */
} ll_answer_page;

ll_writer ll_write_html, ll_write_answer_html;

#endif
