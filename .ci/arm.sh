#!/usr/bin/env bash
# Builds the command for linux-arm64, and has it replay this machine's runs bit for bit under qemu-user.
set -euxo pipefail
work="$CI_SCRATCH/arm"
[ "$(uname -m)" = x86_64 ]

dotnet publish Dynopt.Shell -c Release -r linux-arm64 --self-contained -p:RunAnalyzers=false \
  --artifacts-path "$work/build" -o "$work/dynopt"

# Without tiers all code is optimized at once, as it would be in a long run. The other two settings let the runtime
# start under emulation, and under that heap limit the command does not start itself again (GcBudget.cs).
on_arm() {
  DOTNET_TieredCompilation=0 DOTNET_EnableWriteXorExecute=0 DOTNET_GCHeapHardLimit=0x20000000 \
    qemu-aarch64 -L /usr/aarch64-linux-gnu "$work/dynopt/dynopt" "$@"
}

# Each id has a file of golden digests, so one that is missed in reading the listing shows.
dynopt list >"$work/list"
ids() { awk '/^    [a-z0-9]/ { print $1 }' | paste -sd,; }
algorithms=$(sed '/^Problems/,$d' "$work/list" | ids)
problems=$(sed -n '/^Problems/,$p' "$work/list" | ids)
diff <(tr , '\n' <<<"$algorithms,$problems" | sort) <(basename -s .txt Dynopt.Properties/Fixtures/digests/*.txt | sort)

# replays NAME ARGUMENT...: makes the runs here, and again on ARM.
replays() {
  local folder="$work/$1"
  shift
  dynopt run "$@" --runs 1 --out "$folder" >/dev/null
  on_arm replay "$folder"
}

# Nine dimensions fill a vector and leave a remainder.
replays algorithms --algorithm "$algorithms" --problem mpb,gmpb --change-every 1000 --environments 3 \
  --set mpb.dimensions=9 --set gmpb.dimensions=2 --set gmpb.peaks=3 --set gmpb.noise=0.5
replays problems --algorithm hmso --problem "$problems" --change-every 50 --environments 10 \
  --set change_type=t1,t2,t3,t4,t5,t6
replays shapes --algorithm hmso --change-every 50 --environments 10 --set shape=gaussian,parabola,root,terraces,ripples \
  --set change_spread=0.5 --set shift_spread=0.5 --set warp=1.5
replays late --algorithm helm,extremum-seeking --problem hill --environments 300 \
  --set hill.dead_time=2 --set hill.lag=3 --set hill.backlash=0.01 --set extremum-seeking.lag=3
