#!/usr/bin/env bash
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --exclusive
#SBATCH --time=12:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
# One sweep over several nodes. Each rank uses every core or GPU of its node.
set -u

mpirun --bind-to none eastsim equilibrium --eps 0.05,0.03,0.02 --sites 2^17 --replicas 1024 \
  --time-limit 11.8h --out runs/cold
status=$?

# 75 means that the time ran out. The same command continues, on any number of nodes.
if ((status == 75)); then
  scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
