//! Settings that another setting leaves without effect.

use psbpg_network::settings::Settings;

/// A sentence that says why `key` has no effect among a method's `settings`, if it has none.
pub fn idle_setting(settings: &Settings, key: &str) -> Option<String> {
    let overlaps = settings.is("overlap", true);
    let has_pilot =
        settings.is("start", "pilot") && settings.changed().all(|(key, _)| key != "start_blocks");
    let reason = match key {
        "threshold" | "overlap_rule" if !overlaps => "without `overlap = true`",
        "threshold" if settings.is("overlap_rule", "literal") => "under the literal `overlap_rule`",
        "read_out" if overlaps => "with `overlap = true`",
        "max_communities" if !settings.is("communities", "auto") => {
            "unless `communities` is \"auto\""
        }
        "pilot_runs" | "pilot_iterations" if !has_pilot => "when the start is given",
        _ => return None,
    };
    Some(format!("`{key}` has no effect {reason}."))
}

/// A sentence for each setting that was changed to no effect.
pub(super) fn idle_settings(settings: &Settings) -> Vec<String> {
    let changed = settings.changed();
    changed
        .filter_map(|(key, _)| idle_setting(settings, key))
        .collect()
}
