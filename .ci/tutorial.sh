#!/usr/bin/env bash
# Runs the commands of the researcher's tutorial, and checks that they print what the page says.
set -euo pipefail
root=$PWD
page=$root/docs/tutorial-researcher.md
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

blocks() { sed -n "/^\`\`\`$1/,/^\`\`\`/p" "$page" | grep -v '^```'; }

cd "$work"
blocks sh | grep '^dynopt ' | bash -e >printed
dotnet run "$root/docs/examples/exclusion.cs" >>printed
if dotnet run "$root/docs/examples/exclusion.cs" 1.01 >>printed; then
  echo "The false property passed." >&2
  exit 1
fi

blocks text | while IFS= read -r line; do
  grep -qF -- "$line" printed || { echo "The tutorial shows a line that was not printed: $line" >&2; exit 1; }
done
