/* Files of queries: plain tables, and Moving AI's .scen and .3dscen. */
#ifndef SPL_CLI_IO_TABLES_QUERIES_H
#define SPL_CLI_IO_TABLES_QUERIES_H

#include "core/cli/io/query.h"
#include "core/cli/io/tables/layout.h"

typedef enum cli_query_form {
    CLI_QUERIES_PLAIN,
    CLI_QUERIES_SCEN,
    CLI_QUERIES_3DSCEN
} cli_query_form;

typedef struct cli_queries {
    cli_table table; /* a row for each query */
    cli_query_form form;
    cli_layout layout;
    size_t state_size;
} cli_queries;

/* Release them even after a failure. */
bool cli_queries_load(cli_queries *queries, const char *path, spl_error *error);
void cli_queries_release(cli_queries *queries);

/* Says which world the queries are for, before any is read. The table gets any warnings. */
bool cli_queries_bind(cli_queries *queries, const spl_world_info *info, spl_error *error);

/* Safe on several threads at once. A bad row fails alone, naming its line. */
bool cli_queries_get(const cli_queries *queries, size_t index, cli_query *query, spl_error *error);

#endif
