/* `losslab import` hands over to the program losslab-import (see import/), so that no other command
 * loads igraph. */
#include "src/cli/cli.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

#define IMPORTER "losslab-import"

/* Returns only if there is no such program. */
static void run_beside(const char *program, char **argv)
{
    char path[PATH_MAX];
    const char *slash = strrchr(program, '/');
    if (slash && snprintf(path, sizeof path, "%.*s/" IMPORTER, (int)(slash - program), program) <
                     (int)sizeof path)
        execv(path, argv);
}

static int hand_over(const cli_call *call)
{
    char self[PATH_MAX] = "";
    if (readlink("/proc/self/exe", self, sizeof self - 1) > 0)
        run_beside(self, call->argv);
    run_beside(call->argv[0], call->argv);
    execvp(IMPORTER, call->argv);
    const ll_error error = {
        ll_say("cannot start " IMPORTER ": %s", strerror(errno)),
        ll_say("it is built beside losslab where igraph is installed: run `make setup && make`")};
    return cli_report(NULL, LL_FAILED, &error);
}

const cli_command cli_import_command = {
    .name = "import",
    .bit = LL_IMPORT,
    .least_files = 1,
    .most_files = 1,
    .summary = "print a scenario for a network in a topology file",
    .details = "Reads GML, GraphML, SNDlib's native format, Flex Net Sim's JSON or an edge list in "
               "CSV. Prints a scenario with a class for each pair of nodes, and its routes written "
               "out.",
    .examples = "  losslab import net.gml --capacity 100 --load 500 > net.cfg\n"
                "  losslab import links.csv --traffic matrix.csv --paths 2 > net.cfg\n"
                "  losslab import nsfnet.csv --both-ways --capacity 320 --load 100 \\\n"
                "      --paths 3 --bandwidths 1,4,8 --spectrum first-fit > nsfnet.cfg\n",
    .run = hand_over};
