#!/bin/bash
# One shard of a study for each task of a job array that counts from 0. Submit it, and then the merge:
#
#   job=$(sbatch --parsable sweep.sbatch study.json)
#   sbatch --dependency=afterok:$job --wrap 'nashlag merge out/shard-* --out out/whole'
#
# A task that is cut off goes on from its stored runs. To repeat task 3 alone, keep the count of shards:
#
#   SHARDS=16 sbatch --array=3 sweep.sbatch study.json
#
#SBATCH --job-name=nashlag
#SBATCH --array=0-15
#SBATCH --cpus-per-task=8
#SBATCH --mem=8G
#SBATCH --time=01:00:00
#SBATCH --requeue
set -eu

exec nashlag run "$1" --shard "$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}" \
  --threads "$SLURM_CPUS_PER_TASK" --out "out/shard-$SLURM_ARRAY_TASK_ID"
