//! Well-known kinds of file that are not read, and what to do with each.

/// How each starts.
#[rustfmt::skip]
const KINDS: &[(&[u8], &str)] = &[
    (b"PK\x03\x04", "a zip archive; unpack it first"),
    (b"\xfd7zXZ", "an xz archive; unpack it first"),
    (b"BZh91AY", "a bzip2 archive; unpack it first"),
    (b"\x28\xb5\x2f\xfd", "a Zstandard archive; unpack it first"),
    (b"7z\xbc\xaf", "a 7-Zip archive; unpack it first"),
    (b"Rar!\x1a", "a RAR archive; unpack it first"),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook; save the sheet as CSV"),
    (b"\x93NUMPY", "a single NumPy array; save it as text"),
    (b"MATLAB 5", "a MATLAB file; load it with scipy.io.loadmat, or save it as Matrix Market"),
    (b"MATLAB 7", "a MATLAB file; save it as Matrix Market or CSV"),
    (b"\x89HDF", "an HDF5 file, such as AnnData's .h5ad; load it in Python, for psbpg.annotate"),
    (b"PAR1\x15", "a Parquet file; load it with pandas for psbpg.fit, or save it as CSV"),
    (b"ARROW1\0", "a Feather file; load it with pandas for psbpg.fit, or save it as CSV"),
    (b"\x80\x02", PICKLE), (b"\x80\x03", PICKLE), (b"\x80\x04", PICKLE), (b"\x80\x05", PICKLE),
    (b"X\n\0\0\0", R), (b"RDX2\n", R), (b"RDX3\n", R),
    (b"SQLite format 3\0", "an SQLite database; export the table as CSV"),
    (b"$FL2@", "an SPSS file; save it as CSV"),
    (b"<stata_dta>", "a Stata file; save it as CSV with `export delimited`"),
    (b"\xe2\x9b\xbe gt", "a graph-tool file; save it as GraphML"),
    (b"%PDF-", "a PDF document; save its table as CSV"),
    (b"\x89PNG", "a PNG picture"), (b"\xff\xd8\xff", "a JPEG picture"),
    (b"version https://git-lfs", "a Git LFS pointer; fetch the file with `git lfs pull`"),
    (b"nodedef>", "a GDF file; export it from Gephi as GEXF"),
    (b"digraph ", DOT), (b"strict digraph", DOT), (b"strict graph", DOT), (b"graph {", DOT),
];
const PICKLE: &str = "a Python pickle, which is never loaded; load it yourself, for psbpg.fit";
const R: &str = "a file of R's; save it with write.csv, or igraph's write_graph as GraphML";
const DOT: &str = "Graphviz's DOT; convert it with gv2gml";

/// What a file that has this `start` is, and the way to read it.
pub(super) fn kind(start: &[u8]) -> Option<&'static str> {
    let text = String::from_utf8_lossy(start).to_lowercase();
    let has_line = |heads: &[&str]| text.lines().any(|line| heads.contains(&line.trim()));
    if has_line(&["*node data", "*tie data"]) {
        return Some("NetDraw's VNA; export it from Gephi as GEXF");
    } else if start.get(257..262) == Some(b"ustar") {
        return Some("a tar archive; unpack it first");
    }
    let known = KINDS.iter().find(|(magic, _)| start.starts_with(magic));
    known.map(|&(_, kind)| kind)
}
