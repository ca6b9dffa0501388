# shellcheck shell=bash
# The settings of your cluster, for all Slurm jobs. Edit this file, or point MMPAR_SITE at a copy.

# module load openmpi petsc hdf5-parallel

# Read by sbatch, when you submit through jobs/submit.sh.
# export SBATCH_PARTITION=compute
# export SBATCH_ACCOUNT=my_project

# The directory that holds mmpar. By default it is this checkout's or this installation's.
# export MMPAR_BIN=$HOME/mmpar/bin

# The command that starts the ranks: the mpirun or mpiexec of the MPI that mmpar was built with, or
# srun with its options, as in "srun --mpi=pmix".
export MMPAR_LAUNCHER=${MMPAR_LAUNCHER:-mpirun}

# A Python with h5py and matplotlib, for the scaling sweep.
export MMPAR_PYTHON=${MMPAR_PYTHON:-python3}

# A job that has requeued itself this often stops, with its checkpoint.
export MMPAR_MOST_REQUEUES=${MMPAR_MOST_REQUEUES:-100}
