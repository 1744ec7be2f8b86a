//! The `.npz` file that a program is given, in the layout that `psbpg fit` reads.

use std::io::{self, BufWriter, Write};

use npyz::{AutoSerialize, DType, Serialize, WriterBuilder};
use psbpg_network::{Layer, SparseMatrix};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::disguise::Disguise;

/// Numbers stand as themselves, so their bins are left out.
pub(super) fn write(out: impl Write + io::Seek, disguise: &Disguise<'_>) -> io::Result<()> {
    let (network, nodes) = (disguise.network, &disguise.nodes);
    let mut archive = Archive(ZipWriter::new(out));
    archive.matrix("adj", &disguise.renumbered(network.links(), nodes))?;
    if let Some(arcs) = network.arcs() {
        archive.matrix("arc", &disguise.renumbered(arcs, nodes))?;
    }
    match network.layers() {
        [only] if only.has_signs() => {
            archive.matrix("weight", &disguise.renumbered(only.links(), nodes))?;
        }
        [_] => {}
        layers => {
            for (number, layer) in layers.iter().enumerate() {
                let links = disguise.renumbered(layer.links(), nodes);
                archive.matrix(&format!("layer{number}"), &links)?;
            }
            archive.texts(
                "layer_names",
                &Vec::from_iter(layers.iter().map(Layer::name)),
            )?;
            let are_directed = layers.iter().map(Layer::is_directed);
            archive.array("layer_directed", &[layers.len()], are_directed)?;
        }
    }
    let counted = disguise.attributes.without(network.stand_ins());
    if !counted.originals.is_empty() {
        archive.matrix("attr", &disguise.renumbered(network.attributes(), &counted))?;
    }
    let numbers = network.numbers();
    if !numbers.is_empty() {
        let rows = (nodes.originals.iter()).flat_map(|&node| numbers.row(node as usize));
        archive.array("attr_matrix", numbers.shape(), rows)?;
    }
    archive.0.finish()?.flush()
}

struct Archive<W: Write + io::Seek>(ZipWriter<W>);

impl<W: Write + io::Seek> Archive<W> {
    fn matrix(&mut self, name: &str, matrix: &SparseMatrix) -> io::Result<()> {
        self.array(&format!("{name}_data"), &[matrix.nnz()], matrix.data())?;
        let indices: Vec<usize> = matrix.indices().iter().map(|&at| at as usize).collect();
        let (starts, shape) = (matrix.proper_indptr(), [matrix.rows(), matrix.cols()]);
        for (part, values) in [
            ("indices", &*indices),
            ("indptr", &starts),
            ("shape", &shape),
        ] {
            let whole = values.iter().map(|&value| value as i64);
            self.array(&format!("{name}_{part}"), &[values.len()], whole)?;
        }
        Ok(())
    }

    fn array<T: AutoSerialize>(
        &mut self,
        name: &str,
        shape: &[usize],
        values: impl IntoIterator<Item = T>,
    ) -> io::Result<()> {
        self.typed(name, T::default_dtype(), shape, values)
    }

    fn texts(&mut self, name: &str, texts: &[&str]) -> io::Result<()> {
        let longest = texts
            .iter()
            .map(|text| text.chars().count())
            .fold(1, usize::max);
        let kind = format!("<U{longest}").parse().map_err(io::Error::other)?;
        self.typed(
            name,
            DType::Plain(kind),
            &[texts.len()],
            texts.iter().copied(),
        )
    }

    fn typed<T: Serialize>(
        &mut self,
        name: &str,
        kind: DType,
        shape: &[usize],
        values: impl IntoIterator<Item = T>,
    ) -> io::Result<()> {
        let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        self.0
            .start_file(format!("{name}.npy"), options.large_file(true))?;
        let shape: Vec<u64> = shape.iter().map(|&size| size as u64).collect();
        let array = npyz::WriteOptions::new().dtype(kind).shape(&shape);
        let mut array = array.writer(BufWriter::new(&mut self.0)).begin_nd()?;
        array.extend(values)?;
        array.finish()
    }
}
