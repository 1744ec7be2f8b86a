//! Files in a scratch folder, and networks spelled out for comparison.

use std::fs;
use std::io::{Cursor, Write};
use std::path::PathBuf;

use psbpg_formats::{Dataset, Error, Grouping, Reader, Sources};
use psbpg_network::{Layer, Names};
use tempfile::TempDir;

pub(crate) struct Case {
    folder: TempDir,
    pub(crate) sources: Sources,
    pub(crate) reader: Reader,
}

/// A case whose file of links has this name and content.
pub(crate) fn file(name: &str, content: impl AsRef<[u8]>) -> Case {
    let folder = tempfile::tempdir().unwrap();
    let sources = Sources::new(folder.path().join(name));
    Case {
        folder,
        sources,
        reader: Reader::new(),
    }
    .beside(name, content)
}

pub(crate) fn csv(content: impl AsRef<[u8]>) -> Case {
    file("links.csv", content)
}

impl Case {
    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub(crate) fn beside(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub(crate) fn attributes(mut self, content: impl AsRef<[u8]>) -> Self {
        self.sources = self.sources.clone().attributes(self.path("nodes"));
        self.beside("nodes", content)
    }

    pub(crate) fn truth(mut self, content: impl AsRef<[u8]>) -> Self {
        self.sources = self.sources.clone().truth(self.path("truth"));
        self.beside("truth", content)
    }

    pub(crate) fn set(mut self, name: &str, value: &str) -> Self {
        self.reader.set(name, value).unwrap();
        self
    }

    pub(crate) fn try_read(&self) -> Result<Dataset, Error> {
        self.reader.read(&self.sources)
    }

    #[track_caller]
    pub(crate) fn read(&self) -> Dataset {
        self.try_read().unwrap()
    }

    /// Such as `a-b a-c:2 d`: the links, any weights, and the nodes without links.
    #[track_caller]
    pub(crate) fn links(&self) -> String {
        links(&self.read())
    }

    /// Such as `work[a-b a-c:-2] advice[b>a]`.
    #[track_caller]
    pub(crate) fn layers(&self) -> String {
        layers(&self.read())
    }

    /// Such as `a[x y:2] b[x]`.
    #[track_caller]
    pub(crate) fn profiles(&self) -> String {
        profiles(&self.read())
    }

    /// Such as `red[a b] blue[c]`.
    #[track_caller]
    pub(crate) fn groups(&self) -> String {
        let dataset = self.read();
        groups(&dataset.truth.unwrap(), &dataset.node_ids)
    }

    #[track_caller]
    pub(crate) fn fails(&self, parts: &[&str]) {
        let message = self.try_read().unwrap_err().to_string();
        assert!(parts.iter().all(|part| message.contains(part)), "{message}");
    }

    #[track_caller]
    pub(crate) fn notes(&self, part: &str) {
        let notices = self.read().notices;
        assert!(
            notices
                .iter()
                .any(|notice| notice.to_string().contains(part)),
            "{notices:?}"
        );
    }
}

fn weighed(name: &str, weight: f64) -> String {
    if weight == 1.0 {
        name.into()
    } else {
        format!("{name}:{weight}")
    }
}

fn sorted(mut parts: Vec<String>) -> String {
    parts.sort();
    parts.join(" ")
}

pub(crate) fn links(
    Dataset {
        network, node_ids, ..
    }: &Dataset,
) -> String {
    let mut parts = Vec::new();
    for (node, id) in node_ids.iter().enumerate() {
        parts.extend(network.neighbours(node).is_empty().then(|| id.to_owned()));
        for (other, weight) in network.neighbours(node).iter() {
            let (weight, other) = (
                if other == node { weight / 2.0 } else { weight },
                node_ids.get(other).unwrap(),
            );
            parts.extend((id <= other).then(|| weighed(&format!("{id}-{other}"), weight)));
        }
    }
    sorted(parts)
}

pub(crate) fn layers(dataset: &Dataset) -> String {
    let layer = |layer: &Layer| {
        let link = |(source, target, weight)| {
            let [a, b] = [source, target].map(|end| dataset.node_ids.get(end as usize).unwrap());
            match layer.is_directed() {
                true => weighed(&format!("{a}>{b}"), weight),
                false => weighed(&format!("{}-{}", a.min(b), a.max(b)), weight),
            }
        };
        format!(
            "{}[{}]",
            layer.name(),
            sorted(layer.records().map(link).collect())
        )
    };
    Vec::from_iter(dataset.network.layers().iter().map(layer)).join(" ")
}

pub(crate) fn profiles(dataset: &Dataset) -> String {
    let profile = |(node, id)| {
        let row = dataset.network.attributes_of(node);
        let names = row
            .iter()
            .map(|(at, count)| weighed(dataset.attribute_names.get(at).unwrap(), count));
        (!row.is_empty()).then(|| format!("{id}[{}]", sorted(names.collect())))
    };
    sorted(
        dataset
            .node_ids
            .iter()
            .enumerate()
            .filter_map(profile)
            .collect(),
    )
}

pub(crate) fn groups(grouping: &Grouping, ids: &Names) -> String {
    let group = |(name, members): (&str, &Vec<u32>)| {
        let members = members
            .iter()
            .map(|&node| ids.get(node as usize).unwrap().into());
        format!("{name}[{}]", sorted(members.collect()))
    };
    sorted(
        grouping
            .names
            .iter()
            .zip(grouping.cover.communities())
            .map(group)
            .collect(),
    )
}

pub(crate) fn gzip(content: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(content.as_ref()).unwrap();
    encoder.finish().unwrap()
}

/// A `.npy` file, as NumPy's description of the format lays it out.
pub(crate) fn npy(kind: &str, shape: &str, data: impl IntoIterator<Item = u8>) -> Vec<u8> {
    let header = format!("{{'descr': '{kind}', 'fortran_order': False, 'shape': ({shape}), }}\n");
    let mut bytes = b"\x93NUMPY\x01\x00".to_vec();
    bytes.extend((header.len() as u16).to_le_bytes());
    bytes.extend(header.bytes().chain(data));
    bytes
}

pub(crate) fn integers(values: &[i32]) -> Vec<u8> {
    npy(
        "<i4",
        &format!("{},", values.len()),
        values.iter().flat_map(|value| value.to_le_bytes()),
    )
}

pub(crate) fn npz(arrays: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in arrays {
        zip.start_file(
            format!("{name}.npy"),
            zip::write::SimpleFileOptions::default(),
        )
        .unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}
