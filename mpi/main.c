/* losslab-mpi: the same program, with replications spread over the ranks of an MPI job. */
#include "mpi/post.h"
#include "mpi/ranks.h"
#include "src/store/descriptors.h"

#include <mpi.h>

int main(int argc, char **argv)
{
    ll_fill_standard_descriptors(); /* before MPI opens its sockets */
    int support = 0, rank = 0, code = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_SERIALIZED, &support);
    if (support < MPI_THREAD_SERIALIZED)
        post_abort("this MPI does not allow threads; use one that has MPI_THREAD_SERIALIZED");
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    if (rank == LEADER_RANK)
        code = run_leader(argc, argv);
    else
        run_worker();
    MPI_Finalize();
    return code;
}
