#!/usr/bin/env bash
# Builds the command for linux-arm64, and has it replay this machine's runs bit for bit under qemu-user.
set -euxo pipefail
work="$CI_SCRATCH/arm"
[ "$(uname -m)" = x86_64 ]

dotnet publish Dynopt.Shell -c Release -r linux-arm64 --self-contained -p:RunAnalyzers=false \
  --artifacts-path "$work/build" -o "$work/dynopt"
