//! The paper's seven networks: whose they are, and where a copy of each file is pinned.

/// One of the paper's real networks. Its files sit in a data folder as `<name>/<file>`.
#[derive(Debug, PartialEq, Eq)]
pub struct NamedDataset {
    pub(super) name: &'static str,
    pub(super) credit: &'static str,
    pub(super) terms: &'static str,
    pub(super) mirror_folder: &'static str,
    pub(super) files: &'static [DataFile],
}

/// One file of a [`NamedDataset`].
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DataFile {
    /// Its name.
    pub name: &'static str,
    /// Its size.
    pub bytes: u64,
    /// Its SHA-256, in lower-case hexadecimal.
    pub sha256: &'static str,
}

const fn file(name: &'static str, bytes: u64, sha256: &'static str) -> DataFile {
    DataFile {
        name,
        bytes,
        sha256,
    }
}

const WEBKB: &str = "the WebKB project, as distributed by the LINQS group";
const NO_LICENCE: &str = "no licence stated";
const WEBKB_MIRROR: &str = "PanShi2016/Community_Detection/d348af339f0eea4a2225ad74ff191f506289510f/Datasets/Real_Data/Original_Data/WebKB";

pub(super) const POLITICS_UK: &str = "politicsuk";

#[rustfmt::skip]
pub(super) static CATALOGUE: [NamedDataset; 7] = [
    NamedDataset {
        name: "cornell",
        credit: WEBKB,
        terms: NO_LICENCE,
        mirror_folder: WEBKB_MIRROR,
        files: &[
            file("cornell.cites", 30_824, "9b553733f8621bde1e149b2570da31701d6c41ac1263a4d1e94bc9fd08054a13"),
            file("cornell.content", 676_692, "28d1a6593981e47859965341735b2b9e1b42ea96502dad3c0857b3bf8967e960"),
        ],
    },
    NamedDataset {
        name: "texas",
        credit: WEBKB,
        terms: NO_LICENCE,
        mirror_folder: WEBKB_MIRROR,
        files: &[
            file("texas.cites", 24_174, "c7b6cc42170870e4470dafd9ad9330422d42ae2a1f3a746aba93039dc8b41710"),
            file("texas.content", 645_878, "b56017ff6e0097218f238c6dafa5265e0bbe70c0cae39b3a5a4d862611d36b98"),
        ],
    },
    NamedDataset {
        name: "washington",
        credit: WEBKB,
        terms: NO_LICENCE,
        mirror_folder: WEBKB_MIRROR,
        files: &[
            file("washington.cites", 40_624, "7aa0e59b0dcba44f63fe2248671bb4c551e7322ecb512284732a08a968759223"),
            file("washington.content", 796_102, "89a63171f394529849da1319b3d55426582c04dc9cdb196c29c5335931269e60"),
        ],
    },
    NamedDataset {
        name: "wisconsin",
        credit: WEBKB,
        terms: NO_LICENCE,
        mirror_folder: WEBKB_MIRROR,
        files: &[
            file("wisconsin.cites", 41_900, "f5b60f45a277d93f4e883d8845b4e81fda632818ba0fe8ab8d118d9d2a9e9c73"),
            file("wisconsin.content", 915_830, "bca4574c8f77db5bda3ad9fc734f67ea87b06c43e239b9bb77725ea58d0315d6"),
        ],
    },
    NamedDataset {
        name: "cora",
        credit: "the Cora project, as distributed by the LINQS group",
        terms: NO_LICENCE,
        mirror_folder: "tkipf/pygcn/1600b5b748b3976413d1e307540ccc62605b4d6d/data/cora",
        files: &[
            file("cora.cites", 69_928, "ec1a372391b7f0f60a6aff0084e8abd8f19f0faa7e1f2441a41c492042d5945e"),
            file("cora.content", 7_823_427, "b8ebed0fd45e53995abafd1b70cf6a9fcc8f86abc5826d69b97fe6ca46e9c8ee"),
        ],
    },
    NamedDataset {
        name: "citeseer",
        credit: "the CiteSeer project, as distributed by the LINQS group",
        terms: NO_LICENCE,
        mirror_folder: "PanShi2016/Community_Detection/d348af339f0eea4a2225ad74ff191f506289510f/Datasets/Real_Data/Original_Data/citeseer",
        files: &[
            file("citeseer.cites", 137_062, "cd9730630eaaa745058c2cd2cce6b9afb79ca71278a479aebec55f4cf5eb7f30"),
            file("citeseer.content", 24_589_190, "de4a3ca98626d77193f27af5c976b981a56080e6273c4e1c05764a95d2143ff8"),
        ],
    },
    NamedDataset {
        name: POLITICS_UK,
        credit: "D. Greene and P. Cunningham (2013), mlg.ucd.ie/aggregation",
        terms: "for non-commercial and research use only",
        mirror_folder: "wdan/territories/b964022b27a49a383796c22e6ac02d393fe44b0d/territories/data",
        files: &[
            file("politicsuk-follows.mtx", 574_121, "f3db133748605f60f86aa8c4e975eab36407ba19dca5a7646d516f48756d9c05"),
            file("politicsuk-listmerged500.features", 24_701, "a61fd2022922c5a5051b6084c7537a901bb02e2cc3955edd557d879aaa394592"),
            file("politicsuk-listmerged500.mtx", 1_596_908, "36087f81d41ffb2fb615ae7e3d1fbf7608e4daf9396adc563985a8f590f094b2"),
            file("politicsuk.communities", 4_050, "66de68ccd9a362015dfd37b8b3cc938adeea147bf44b88536add986b65a115da"),
            file("politicsuk.ids", 4_008, "e1d2c5956e0f610d446ceec428c89a83584dbf7447e006a446db9af302305a52"),
        ],
    },
];
