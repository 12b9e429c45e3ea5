#!/bin/bash
# One shard of a study for each task of a job array that counts from 0. Submit it, and then the merge:
#
#   job=$(sbatch --parsable sweep.sbatch study.json)
#   sbatch --dependency="afterany:${job%%;*}" --wrap 'nashlag merge out/shard-* --out out/whole'
#
# --parsable may print "id;cluster". With afterok, the merge would wait for ever once a task has timed out.
#
# Slurm requeues a task that is preempted or loses its node, but not one that runs out of time. The merge then
# fails, and names the unfinished shards. Submit those again with the same count of shards, and then the merge.
# Finished runs are kept, and those in flight go on from their checkpoints, so a run may be longer than --time.
#
#   job=$(SHARDS=16 sbatch --parsable --array=3,7 sweep.sbatch study.json)
#
# The shards of a study with "tune" run its first stage. After the merge, one more job runs the second:
#
#   sbatch --cpus-per-task=8 --wrap 'nashlag run study.json --out out/whole'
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
