#!/usr/bin/env bash
# Installs psbpg from git (the last commit) and from the packaged crates, and uses each copy in an
# empty folder after its sources are gone.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# CI's own profile and build folder spare compiling every dependency twice more.
build=(--debug --config "$root/.ci/checked.toml" --target-dir "${CARGO_TARGET_DIR:-$root/target}" --quiet)
# Our own crates are compiled anew from each source, and these short runs need none optimised.
for crate in runner psbpg psbpg-{baselines,formats,kernels,metrics,model,network,report,synth}; do
    build+=(--config "profile.dev.package.$crate.opt-level=0")
done

use_installed() {
    mkdir "$scratch/$1-work"
    (
        cd "$scratch/$1-work"
        export PATH="$scratch/$1/bin:$PATH"
        psbpg init
        psbpg configs/bipartite.toml --seeds 1 --set p_er=0.05
        psbpg fit example/links.csv --attributes example/people.csv --out out
        test -s results/bipartite/figure3a.png
        test -s out/report.html
        diff <(awk -F, 'NR == 1 || $2 == 0.05 && $5 == 0' "$root/results/bipartite/runs.csv") results/bipartite/runs.csv
    ) > /dev/null
    echo "The install from $1 works."
}

git init --quiet "$scratch/repository"
git -C "$root" archive HEAD | tar -x -C "$scratch/repository"
git -C "$scratch/repository" add --all
git -C "$scratch/repository" -c user.name=check -c user.email=check@localhost commit --quiet -m "Copy the sources"
cargo install --git "file://$scratch/repository" runner --locked --root "$scratch/git" "${build[@]}"

(cd "$scratch/repository" && cargo package --workspace --exclude psbpg-python --no-verify --quiet --target-dir "$scratch/packaging")
mkdir "$scratch/unpacked"
for archive in "$scratch"/packaging/package/*.crate; do
    tar -xzf "$archive" -C "$scratch/unpacked"
done
rm -rf "$scratch/repository"

# The libraries come from their archives, as they would from a registry.
{
    sed -n '/^\[profile\.dev\]/,$p' "$root/Cargo.toml"
    echo "[patch.crates-io]"
    for library in "$scratch"/unpacked/psbpg-*; do
        name=$(basename "$library")
        echo "${name%-*} = { path = \"$library\" }"
    done
} > "$scratch/archives.toml"
cargo install --path "$scratch"/unpacked/runner-* --locked --config "$scratch/archives.toml" --root "$scratch/archives" "${build[@]}"
rm -rf "$scratch/unpacked"

use_installed git
use_installed archives
