#!/bin/sh
# A Slurm job with one rank on each of four nodes, and a thread on each core:
#   sbatch scripts/slurm.sh configs/papers/*.cfg --precision 0.001 --out results
# With --out, a job that is requeued or submitted again resumes from its journal.
#SBATCH --job-name=losslab
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=16
#SBATCH --time=04:00:00
#SBATCH --requeue
set -eu

# Load the MPI that losslab-mpi was built with here, such as: module load openmpi

program=build/losslab-mpi
program=${LOSSLAB_MPI:-$program}
[ -x "$program" ] || program=$(command -v "${LOSSLAB_MPI:-losslab-mpi}") || {
    echo "slurm.sh: losslab-mpi was not found; run 'make mpi', or name it in LOSSLAB_MPI" >&2
    exit 1
}

# Unless srun is told how the ranks find each other, MPI fails or starts each rank alone.
plugin=${SLURM_MPI_TYPE:-$(scontrol show config 2>/dev/null | sed -n 's/^MpiDefault *= *//p')}
case $plugin in
'' | none | '(null)')
    if ldd "$program" 2>/dev/null | grep -q -e libmpich -e 'libmpi\.so\.12'; then
        plugin=pmi2
    else
        plugin=pmix
    fi
    ;;
esac

threads=${SLURM_CPUS_PER_TASK:-1}
exec srun --mpi="$plugin" --cpus-per-task="$threads" --kill-on-bad-exit \
    "$program" run --threads "$threads" "$@"
