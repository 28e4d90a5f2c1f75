#!/usr/bin/env bash
# Runs every example, and then each `dynopt` command in the manual's shell blocks at a small size.
set -euxo pipefail
root=$PWD
work="$CI_SCRATCH/examples"
mkdir -p "$work/bin"

# Debian's numpy and DEAP are for Debian's Python, which need not be the first on the path.
ln -s /usr/bin/python3 "$work/bin"
PATH="$work/bin:$PATH"

dotnet run -c Release docs/examples/track.cs
dotnet fsi docs/examples/track.fsx
dotnet run -c Release docs/examples/solar.cs -- "$work/solar.svg"
dotnet run -c Release docs/examples/functions.cs 2
dotnet build -c Release docs/examples/extend.cs -o "$work/plugin"
dotnet "$work/plugin/extend.dll"
dotnet build -c Release docs/examples/herds -o "$work/plugin"
dotnet fsi docs/examples/herds/check.fsx | tee "$work/herds.log"
grep -A1 '^Shrunk' "$work/herds.log" | grep 'Herds = 3$'
python3 docs/examples/deap_check.py 4 5
python3 docs/examples/deap_speed.py 1
python3 -B docs/examples/ask_tell.py
python3 docs/examples/swarms_speed.py 1 2 1
octave=(--external swarms -- octave-cli --quiet --no-history docs/examples/swarms.m)
dynopt run --algorithm swarms,mqso --environments 2 --runs 2 --out "$work/octave" "${octave[@]}"
dynopt replay "$work/octave" "${octave[@]}"

cd "$work"
ln -s "$root/docs" "$root/reports" .
cat "$root/README.md" "$root"/docs/*.md | sed -n '/^```sh/,/^```/p' | grep '^dynopt ' | sed 's/ *#.*//' |
  grep -v -e --slurm -e '^dynopt bench' -e ' reports/' | while read -r -a command; do
  case "${command[1]} ${command[*]}" in
    run*--runs* | reproduce*--runs*) "${command[@]}" ;;
    run* | reproduce*) dynopt "${command[1]}" --runs 2 "${command[@]:2}" ;;
    *) "${command[@]}" ;;
  esac </dev/null
done
dynopt bench --algorithm hmso --rounds 1

# The committed results must still replay.
for runs in "$root"/reports/*/runs.csv; do
  dynopt replay "$(dirname "$runs")" --run c1-r1
done
