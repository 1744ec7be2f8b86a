//! Holding Ctrl-C back for a moment.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

/// Whether a signal ends the process at once, and the last one that did not.
static STATE: LazyLock<(Arc<AtomicBool>, Arc<AtomicUsize>)> = LazyLock::new(|| {
    let (is_fatal, held) = (Arc::new(AtomicBool::new(true)), Arc::default());
    for signal in [SIGINT, SIGTERM] {
        // Without a handler the signal acts at once, as it does at any other time.
        let _ = flag::register_conditional_default(signal, Arc::clone(&is_fatal))
            .and_then(|_| flag::register_usize(signal, Arc::clone(&held), signal as usize));
    }
    (is_fatal, held)
});

/// Does `work` to its end. A signal that came meanwhile then ends the process.
pub(crate) fn uninterrupted(work: &mut dyn FnMut()) {
    let (is_fatal, held) = &*STATE;
    is_fatal.store(false, SeqCst);
    work();
    is_fatal.store(true, SeqCst);
    if let signal @ 1.. = held.load(SeqCst) {
        let _ = low_level::emulate_default_handler(signal as i32);
    }
}
