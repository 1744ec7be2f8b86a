//! Hashes that name runs, seed their random streams and guard stored records. Stored sweeps and
//! published results depend on them, so they never change.

use sha2::{Digest, Sha256};

/// The first 128 bits of the SHA-256 of `text`, in hexadecimal.
pub fn digest(text: &str) -> String {
    hexadecimal(&Sha256::digest(text)[..16])
}

pub(crate) fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The seed of the random stream called `stream`, in the run with `seed`.
pub fn derive_seed(stream: &str, seed: u64) -> u64 {
    let hash = Sha256::digest(format!("{stream} seed={seed}"));
    u64::from_be_bytes(std::array::from_fn(|position| hash[position]))
}

/// The seed of a method's random stream. Its settings have no say, so that an ablation compares
/// like with like. `link_stream` is empty for a network that is read.
pub fn method_seed(method: &str, link_stream: &str, seed: u64) -> u64 {
    derive_seed(&format!("{method} on {link_stream}"), seed)
}

#[test]
fn a_digest_is_the_start_of_the_standard_test_vector() {
    assert_eq!(digest("abc"), "ba7816bf8f01cfea414140de5dae2223");
}
