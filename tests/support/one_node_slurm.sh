#!/usr/bin/env bash
# Runs a private one-node Slurm on loopback, as the present user, until standard input closes.
# Usage: one_node_slurm.sh FOLDER CONTROLLER_PORT NODE_PORT
# Clients need SLURM_CONF=FOLDER/slurm.conf, which exists once FOLDER/started does.
set -euo pipefail
folder=$1
PATH=$PATH:/usr/sbin
export SLURM_CONF=$folder/slurm.conf
host=$(hostname -s)

mkdir -p "$folder"/{state,spool}
(umask 077 && head -c 128 /dev/urandom >"$folder/munge.key")
cat >"$SLURM_CONF" <<TEXT
ClusterName=sitehazard
SlurmctldHost=$host($(hostname -i | cut -d' ' -f1))
SlurmctldPort=$2
SlurmdPort=$3
# Listen on the address of the host's name alone, which the caller has found to be a loopback one.
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthType=auth/munge
CredType=cred/munge
AuthInfo=socket=$folder/munge.socket
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1
SlurmdParameters=config_overrides
MessageTimeout=60
ReturnToService=2
NodeName=$host NodeAddr=$(hostname -i | cut -d' ' -f1) CPUs=4
PartitionName=all Nodes=$host Default=YES State=UP
TEXT

daemons=()
stop() {
    [[ ${#daemons[@]} -lt 3 ]] || timeout 10 scancel --partition=all || true
    for daemon in "${daemons[@]}"; do
        kill "$daemon" || true
        wait "$daemon" || true
    done
}
trap stop EXIT

# --force, since munge would have every folder above its socket open to all, and a test's folder is private.
munged --foreground --force --socket="$folder/munge.socket" --key-file="$folder/munge.key" \
    --pid-file="$folder/munge.pid" --seed-file="$folder/munge.seed" &
daemons=("$!")
until [[ -S $folder/munge.socket ]]; do
    kill -0 "${daemons[0]}"
    sleep 0.05
done
slurmctld -D &
daemons=("$!" "${daemons[@]}")
slurmd -D -N "$host" &
daemons=("$!" "${daemons[@]}")
touch "$folder/started"
cat >/dev/null
