//! Links between the pages.

use crate::pages::{Page, manual, repository};

/// What the page's links and images point to in the repository.
fn targets(page: &Page) -> Vec<&str> {
    let after = |opening: &'static str, closing: char| {
        let rests = (page.prose.iter()).flat_map(move |line| line.split(opening).skip(1));
        rests.filter_map(move |rest| Some(rest.split_once(closing)?.0))
    };
    let all = after("](", ')').chain(after("src=\"", '"'));
    all.filter(|target| !target.contains("://")).collect()
}

/// The anchor that GitHub gives a heading.
fn anchor(line: &str) -> Option<String> {
    let title = line.strip_prefix('#')?.trim_start_matches('#').trim();
    let is_kept = |c: char| c.is_alphanumeric() || "-_ ".contains(c);
    Some((title.to_lowercase().replace(|c| !is_kept(c), "")).replace(' ', "-"))
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let others = ["CHANGELOG.md", "results/README.md"];
    let others = others.map(|name| Page::read(repository().join(name)));
    let (mut count, mut broken) = (0, Vec::new());
    for page in manual().iter().chain(&others) {
        for target in targets(page) {
            let (file, heading) = target.split_once('#').unwrap_or((target, ""));
            let path = match file {
                "" => page.path.clone(),
                _ => page.path.parent().unwrap().join(file),
            };
            let has_heading = || {
                let lines = Page::read(path.clone()).prose;
                (lines.iter().filter_map(|line| anchor(line))).any(|anchor| anchor == heading)
            };
            if !(path.exists() && (heading.is_empty() || has_heading())) {
                broken.push(format!("{}: {target}", page.path.display()));
            }
            count += 1;
        }
    }
    assert!(count > 100 && broken.is_empty(), "{count} {broken:#?}");
}

#[test]
fn the_readme_lists_every_page() {
    let readme = Page::read(repository().join("README.md"));
    for page in manual().iter().filter(|page| page.path != readme.path) {
        let is_page = |target: &&str| repository().join(target) == page.path;
        assert!(targets(&readme).iter().any(is_page), "{:?}", page.path);
    }
}
