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
exec srun --cpus-per-task="$SLURM_CPUS_PER_TASK" --kill-on-bad-exit \
    "${LOSSLAB_MPI:-build/losslab-mpi}" run --threads "$SLURM_CPUS_PER_TASK" "$@"
