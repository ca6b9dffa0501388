#!/usr/bin/env bash
# Runs a command beside a real one-node Slurm. All of it lives in network and process namespaces of
# its own, so it listens on loopback only and ends with the command. Needs root.
#
#   tests/cluster/with_slurm.sh COMMAND...
set -euo pipefail
if [[ ${1:-} != --inside ]]; then
  exec unshare --net --pid --fork --kill-child --mount-proc "$0" --inside "$@"
fi
shift

ip link set lo up
ip address add 127.0.0.2/8 dev lo # without a second address, Slurm cannot resolve 127.0.0.1

state=$(mktemp -d)
trap 'rm -rf "$state"' EXIT
chmod 755 "$state"
mkdir "$state/controller" "$state/node"
node=$(hostname -s)
export SLURM_CONF=$state/slurm.conf
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=$node(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$state/munge.socket,cred_expire=5
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=$node NodeAddr=127.0.0.1 CPUs=64
PartitionName=all Nodes=ALL Default=YES
END

mungekey --create --keyfile "$state/munge.key"
munged --force --key-file "$state/munge.key" --socket "$state/munge.socket" \
  --pid-file "$state/munged.pid" --log-file "$state/munged.log" --seed-file "$state/munged.seed"
slurmctld -D >"$state/slurmctld.log" 2>&1 &
slurmd -D >"$state/slurmd.log" 2>&1 &
until [[ $(sinfo --noheader --format %T 2>/dev/null) == idle ]]; do
  ((SECONDS < 60)) || { cat "$state"/*.log >&2 && exit 1; }
  sleep 0.2
done

export OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_mpi_yield_when_idle=1
"$@"
