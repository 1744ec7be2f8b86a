#!/usr/bin/env bash
# Regenerates everything under results/, reusing the runs that are stored there.
# Arguments go to psbpg: --force computes every run again.
set -euo pipefail
cd "$(dirname "$0")/.."

# Each config under configs/, and what it gives, in the paper's order.
entries=(
    "lfr_disjoint Figure 1"
    "lfr_overlapping Figure 2"
    "bipartite Figure 3a"
    "disassortative Figure 3b"
    "gn_semantics Figure 4"
    "politics_uk Figure 5"
    "table1_synthetic Table 1"
    "nembp_semantics Figure 6"
    "table2_networks Table 2"
    "table3_real Table 3"
    "convergence Figure 7"
    "lfr_dc_bp Beyond the paper"
    "contextual Beyond the paper"
    "noisy_layer Beyond the paper"
    "robustness_cora Beyond the paper"
    "time_against_size Beyond the paper"
)
for path in configs/ablations/*.toml; do
    entries+=("ablations/$(basename "$path" .toml) Ablation")
done

paths=()
for entry in "${entries[@]}"; do
    paths+=("configs/${entry%% *}.toml")
done
cargo run --quiet -p runner -- "${paths[@]}" "$@"

{
    cat << 'INTRODUCTION'
# Results

Every figure and table of [the paper](https://arxiv.org/abs/1901.08696) from our own runs, then dc-bp and the ablations.
[Reproduction](../docs/reproduction.md) says what they show. `scripts/reproduce.sh` writes this page and
everything beside it.
INTRODUCTION
    for entry in "${entries[@]}"; do
        config=${entry%% *}
        name=${config##*/}
        title=$(sed -n '1s/^# //p' "results/$name/report.md")
        printf '\n## %s: %s\n\n    cargo run -p runner -- configs/%s.toml\n' "${entry#* }" "$title" "$config"
        # A caption that repeats the title, the citation and the command all stand above already.
        # Links start from the sweep's own folder.
        tail -n +2 "results/$name/report.md" | grep -vxF "**$title**" | sed -E \
            -e '/^Made by psbpg /d' -e 's/ ?After (Figure|Table) [0-9a-z]+ of Chang, .*//' \
            -e "s|\]\(([^)/]*)\)|]($name/\1)|g" | cat -s | sed -e '${/^$/d}'
    done
} > results/README.md
