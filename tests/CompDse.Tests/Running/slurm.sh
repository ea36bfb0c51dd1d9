#!/bin/sh
# Usage: unshare --net --pid --fork --mount-proc sh slurm.sh FOLDER COMMAND...
# Runs a command beside a one-node Slurm. The namespaces keep it on loopback, and end its daemons with the command.
set -eu
state=$1
shift
ip link set lo up
# The resolver gives no IPv4 address while 127.0.0.1 is the only one.
ip address add 127.0.0.2/8 dev lo

export SLURM_CONF="$state/slurm.conf"
cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
SlurmUser=root
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
SlurmctldLogFile=$state/slurmctld.log
SlurmdLogFile=$state/slurmd.log
SelectType=select/cons_tres
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=node NodeAddr=127.0.0.1 CPUs=4
PartitionName=all Nodes=node Default=YES State=DOWN
CONF
slurmctld
slurmd -N node

# The partition opens only after one task of the first job is cancelled, so that task has to be retried.
(
    until job=$(squeue --noheader --format=%F 2>/dev/null | head -n 1) && [ -n "$job" ]; do sleep 0.2; done
    scancel "${job}_1"
    scontrol update PartitionName=all State=UP
) &
"$@"
