//! A fit's picture as a file of its own.
//!
//! It may lie in any folder, where no record says who wrote it. So it carries its own checksum, by
//! which an earlier figure is told from a user's file and from a figure that was edited.

use std::path::{Path, PathBuf};
use std::{fs, io};

use psbpg_formats::write_atomically;
use psbpg_network::{Notice, notice};
use sha2::{Digest, Sha256};

use super::page;
use super::result::Fit;
use crate::error::{Error, Result};

#[derive(Debug, Clone, Copy)]
enum Format {
    Svg,
    Png,
    Pdf,
}

impl Format {
    /// How many bytes must stay last: a PNG's closing chunk, and a PDF's `%%EOF`.
    fn tail(self) -> usize {
        match self {
            Self::Svg => 0,
            Self::Png => 12,
            Self::Pdf => 5,
        }
    }

    /// The checksum of `content`, as a comment of this format.
    fn seal(self, content: &[u8]) -> Vec<u8> {
        let hash = Sha256::digest(content);
        let hash = String::from_iter(hash.iter().map(|byte| format!("{byte:02x}")));
        match self {
            Self::Svg => format!("<!-- psbpg {hash} -->\n").into(),
            Self::Pdf => format!("% psbpg {hash}\n").into(),
            Self::Png => {
                let chunk = format!("tEXtpsbpg\0{hash}").into_bytes();
                let length = chunk.len() as u32 - 4;
                let check = crc32fast::hash(&chunk);
                [&length.to_be_bytes()[..], &chunk, &check.to_be_bytes()].concat()
            }
        }
    }

    fn sealed(self, content: &[u8]) -> Vec<u8> {
        let (head, tail) = content.split_at(content.len().saturating_sub(self.tail()));
        [head, &self.seal(content), tail].concat()
    }

    fn is_sealed(self, file: &[u8]) -> bool {
        let end = file.len().saturating_sub(self.tail());
        let start = end.saturating_sub(self.seal(&[]).len());
        self.sealed(&[&file[..start], &file[end..]].concat()) == file
    }
}

/// Where a figure goes, as `--figure`.
#[derive(Debug, Clone)]
pub struct FigureFile {
    path: PathBuf,
    format: Format,
    overwrites: bool,
}

impl FigureFile {
    /// The file at `path`. It replaces an earlier figure, and any other file only if it `overwrites`.
    ///
    /// # Errors
    /// If the name does not end in `.svg`, `.png` or `.pdf`.
    pub fn new(path: impl AsRef<Path>, overwrites: bool) -> Result<Self> {
        let path = path.as_ref().to_owned();
        let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
        let format = match ending.to_str() {
            Some("svg") => Format::Svg,
            Some("png") => Format::Png,
            Some("pdf") => Format::Pdf,
            _ => {
                return Err(Error::Setting(format!(
                    "found the figure {path:?}, expected a name that ends in .svg, .png or .pdf"
                )));
            }
        };
        Ok(Self {
            path,
            format,
            overwrites,
        })
    }

    /// Makes the file's folder and tries it, so that whatever would stop the writing shows before
    /// the work.
    ///
    /// # Errors
    /// If it cannot be written, or would replace one of the `inputs` or a file that must stay.
    pub fn prepare(&self, inputs: &[PathBuf]) -> Result<()> {
        let failure = |cause| Error::Io {
            action: format!("cannot write the figure {}", self.path.display()),
            cause,
        };
        if let Some(reason) = self.obstacle(inputs) {
            return Err(failure(io::Error::new(
                io::ErrorKind::AlreadyExists,
                reason,
            )));
        }
        let folder = Path::new(".").join(self.path.parent().unwrap_or(Path::new("")));
        let trial = fs::create_dir_all(&folder).and_then(|()| tempfile::tempfile_in(folder));
        trial.map(drop).map_err(failure)
    }

    fn obstacle(&self, inputs: &[PathBuf]) -> Option<&'static str> {
        let path = self.path.canonicalize().ok()?;
        let is_ours = |file: Vec<u8>| file.is_empty() || self.format.is_sealed(&file);
        if !path.is_file() {
            Some("it is a folder or a device; choose another name")
        } else if (inputs.iter()).any(|input| input.canonicalize().is_ok_and(|it| it == path)) {
            Some("it is an input; choose another name")
        } else if self.overwrites || fs::read(&path).is_ok_and(is_ours) {
            None
        } else {
            Some(
                "psbpg did not write that file, or it has changed since; choose another name, or \
                 allow it with --overwrite",
            )
        }
    }
}

impl Fit {
    /// Writes the network with its communities labelled, counting from 1, and its key. It gives a
    /// warning if no font has some of the letters.
    ///
    /// # Errors
    /// As for [`FigureFile::prepare`].
    pub fn figure(&self, file: &FigureFile) -> Result<Option<Notice>> {
        file.prepare(&self.dataset.files)?;
        let figure = page::picture(self, 1).draw()?;
        let (content, letters) = match file.format {
            Format::Svg => (figure.to_svg().into(), String::new()),
            Format::Png => (figure.to_png()?, figure.missing_letters()),
            Format::Pdf => (figure.to_pdf()?, figure.missing_letters()),
        };
        write_atomically(&file.path, |out| {
            out.write_all(&file.format.sealed(&content))
        })?;
        Ok((!letters.is_empty()).then(|| {
            notice!(
                "missing-letters",
                "No font on this system has the letters {letters}, so the figure shows boxes for \
                 them. Install one, such as Noto Sans, or write an SVG.",
                letters
            )
        }))
    }
}
