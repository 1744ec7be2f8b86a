//! Refusing a small file that would unpack to more than memory holds.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use crate::error::Step;
use crate::limits::WORKBOOK_BYTES;

pub(super) fn check_size(bytes: u64) -> Step {
    if bytes > WORKBOOK_BYTES {
        refuse!(
            "found a workbook that unpacks to more than the limit of {} GiB; save the sheet as CSV",
            WORKBOOK_BYTES >> 30
        );
    }
    Ok(())
}

/// Unpacks an archive without keeping it, as the sizes that it states may be false. Damage is left
/// for the reader proper to report.
pub(super) fn check_archive(content: &[u8]) -> Step {
    let Ok(mut archive) = ZipArchive::new(Cursor::new(content)) else {
        return Ok(());
    };
    let mut left = WORKBOOK_BYTES + 1;
    for position in 0..archive.len() {
        if let Ok(entry) = archive.by_index(position) {
            let mut entry = entry.take(left);
            let _ = io::copy(&mut entry, &mut io::sink());
            left = entry.limit();
            check_size(WORKBOOK_BYTES + 1 - left)?;
        }
    }
    Ok(())
}
