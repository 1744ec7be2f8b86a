//! The same data gives the same bytes on every machine.
//!
//! The digests are this crate's own. When a drawing changes on purpose, look at it, then renew them.

use psbpg_report::{NetworkPicture, Panel, Sample, Series};

use crate::support::{bare_report, chart, cloud, numbered, pixels, rings};

/// FNV-1a.
fn digest(bytes: impl AsRef<[u8]>) -> u64 {
    bytes
        .as_ref()
        .iter()
        .fold(0xCBF2_9CE4_8422_2325, |digest, &byte| {
            (digest ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3)
        })
}

#[test]
fn figures_and_reports_have_their_digests() {
    let samples = [(0.1, 0.9, 0.05), (3.0, 0.2, 0.1)].map(|(x, y, spread)| Sample {
        band: Some((y - spread, y + spread)),
        ..(x, y).into()
    });
    let panel = Panel {
        x_label: "μ".into(),
        y_label: "NMI".into(),
        log_x: true,
        series: vec![Series::new("p_{in}", samples)],
        ..Panel::default()
    };
    let chart = chart(vec![panel]).draw().unwrap();

    let ((network, cover), ids) = (rings(3, 20), numbered(60));
    let mut picture = NetworkPicture::new(&network, &cover, 0);
    picture.clouds = vec![cloud(0, "Walkers", &[("boots", 0.7), ("maps", 0.3)])];
    let picture = picture.draw().unwrap();
    let report = bare_report(&network, &ids, &cover).to_html().unwrap();

    // Pixels stand for a PNG, whose compressed bytes belong to the locked version of its encoder.
    let digests = [
        digest(chart.to_svg()),
        digest(pixels(&chart).0),
        digest(picture.to_svg()),
        digest(pixels(&picture).0),
        digest(&report[report.find("<main>").unwrap()..report.find("<script>").unwrap()]),
        digest(chart.to_pdf().unwrap()),
    ];
    assert_eq!(
        digests,
        [
            9458178385998807606,
            16286805770248419471,
            18394763705370401014,
            5048622967808895535,
            3951441481015208760,
            2329130301222998493
        ]
    );
}
