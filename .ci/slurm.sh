#!/usr/bin/env bash
# Starts a private one-node Slurm on loopback, and checks that `dynopt run --slurm` gives the results of a local run.
set -euxo pipefail
state=$(mktemp -d)
chmod 755 "$state"
daemons=()
trap 'kill "${daemons[@]}" 2>/dev/null; wait; rm -rf "$state"' EXIT

mkdir "$state/controller" "$state/node"
head -c 128 /dev/urandom >"$state/munge.key"
chmod 600 "$state/munge.key"
export SLURM_CONF="$state/slurm.conf"
cat >"$SLURM_CONF" <<CONF
ClusterName=dynopt
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=26817
SlurmdPort=26818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$state/munge.socket
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/controller.pid
SlurmdPidFile=$state/node.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
ReturnToService=2
MaxArraySize=4
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=1000
PartitionName=other Nodes=ALL Default=YES State=DOWN
PartitionName=short Nodes=ALL
CONF

# The daemons listen on the address of the host's name. In a namespace of their own, that name is localhost.
on_loopback() { exec unshare --uts sh -c 'hostname localhost && exec "$@"' sh "$@"; }
await() { for _ in $(seq 240); do "$@" && return; sleep 0.5; done; return 1; }
idle() { [ "$(sinfo -h -p short -o %t)" = idle ]; }
drained() { [ -z "$(squeue -h)" ]; }

munged --foreground --force --socket "$state/munge.socket" --key-file "$state/munge.key" \
  --pid-file "$state/munge.pid" --seed-file "$state/munge.seed" 2>"$state/munge.log" &
daemons+=($!)
await test -S "$state/munge.socket"
on_loopback slurmctld -D 2>"$state/controller.log" &
daemons+=($!)
on_loopback slurmd -D -N localhost 2>"$state/node.log" &
daemons+=($!)
await idle

cd "$state"
folder='it'\''s $a top5%set a%20b'
experiment=(run --algorithm hmso,vigil --environments 5 --runs 5)
submit() { dynopt "${experiment[@]}" --out "$folder" --slurm --partition short --time 7 --mem 100M --account lab; await drained; }
dynopt "${experiment[@]}" --out local

submit | grep '4 of 4 shards'
cmp local/runs.csv "$folder/runs.csv"
cmp local/report.md "$folder/report.md"
[ "$(scontrol -o show job | grep -c 'Account=lab .*TimeLimit=00:07:00 .*Partition=short .*MinMemoryNode=100M')" = 5 ]
[ "$(find "$folder/slurm" -name '*.out' | wc -l)" = 5 ]

rm "$folder/records/2-of-4.log" "$folder/runs.csv"
submit | grep '1 of 4 shards'
cmp local/runs.csv "$folder/runs.csv"

# A program by a relative path, and a folder in whose name Slurm would drop the backslash.
echo 'read -r task; while echo 1 2 3 4 5; read -r values; do :; done' >still.sh
touch sbatch
experiment=(run --algorithm still,hmso --change-every 20 --environments 2 --runs 1)
dynopt "${experiment[@]}" --out local-still --external still -- sh still.sh
dynopt "${experiment[@]}" --out 'back\slash%j' --slurm --partition short --external still --timeout 60 -- sh still.sh
await drained
cmp local-still/runs.csv 'back\slash%j/runs.csv'
[ "$(grep -c 'This shard is done' 'back\slash%j/slurm/shard.out')" = 2 ]
