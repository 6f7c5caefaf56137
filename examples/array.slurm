#!/usr/bin/env bash
#SBATCH --array=0-31
#SBATCH --cpus-per-task=8
#SBATCH --time=12:00:00
#SBATCH --signal=B:USR1@120
# One sweep as 32 jobs that share a folder. The last to end writes the tables.
# Submit it again until `eastsim status runs/cold` says that the run is complete.
set -u

# With exec, Slurm's signal reaches eastsim, which then saves its replicas and stops.
exec eastsim equilibrium --eps 0.05,0.03,0.02 --sites 2^17 --replicas 1024 --engine lanes \
  --shard "$SLURM_ARRAY_TASK_ID/32" --out runs/cold
