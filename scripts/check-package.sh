#!/usr/bin/env bash
# Installs edls from its packaged crate and from a git URL, then uses each binary away from any source.
# The git install is of the last commit.
set -euo pipefail

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# Both installs share one build of the dependencies.
export CARGO_TARGET_DIR=$scratch/target

cargo package --quiet --locked --allow-dirty --no-verify --workspace --manifest-path "$checkout/Cargo.toml"
mkdir -p "$scratch/source/macros"
tar -xzf "$CARGO_TARGET_DIR"/package/edls-[0-9]*.crate -C "$scratch/source" --strip-components 1
tar -xzf "$CARGO_TARGET_DIR"/package/edls-macros-*.crate -C "$scratch/source/macros" --strip-components 1
# The packaged macros stand in for the published ones, which changes their line of the lock file.
cargo install --quiet --root "$scratch/crate" --path "$scratch/source" \
    --config "patch.crates-io.edls-macros.path='$scratch/source/macros'"
cargo install --quiet --locked --root "$scratch/git" --git "file://$checkout" edls
rm -rf "$scratch/source" "$CARGO_TARGET_DIR"

for origin in crate git; do
    cd "$scratch/$origin"
    # An empty cache makes `simulate` build from what the binary carries.
    export XDG_CACHE_HOME=$PWD/cache
    bin/edls generate --preset paper -o core
    diff -r core "$checkout/generated/paper"
    bin/edls simulate --preset paper
    bin/edls synth --preset paper --target spartan2 -o synth
    echo "edls installed from $origin works outside the checkout"
done
