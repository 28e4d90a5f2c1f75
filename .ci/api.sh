#!/usr/bin/env bash
# Writes docs/api from the XML comments of Dynopt.Core. With --check it only fails if docs/api is out of date.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

dotnet tool restore >/dev/null

# The command's folder has the library beside its dependencies, which the tool needs to resolve the signatures.
dotnet build Dynopt.Shell -c Release -v:q --nologo
dotnet defaultdocumentation --LogLevel Warning --AssemblyFilePath Dynopt.Shell/bin/Release/net10.0/Dynopt.Core.dll \
  --OutputDirectoryPath "$work/api" --AssemblyPageName README --GeneratedPages Types,Namespaces --GeneratedAccessModifiers Api

if [ "${1:-}" = --check ]; then
  diff -ru docs/api "$work/api" || { echo "docs/api is out of date. Run: bash .ci/api.sh" >&2; exit 1; }
else
  rm -rf docs/api
  mv "$work/api" docs/api
fi
