//! The system calls that outputs need on Unix: for signals, and for inherited file descriptors.
#![allow(unsafe_code)]

use std::ffi::{OsStr, c_int};
use std::fs::File;
use std::io;
use std::os::fd::{BorrowedFd, RawFd};
use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::iterator::Signals;

/// The number of the fatal signal that has arrived, or 0.
static RECEIVED: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// Has a thread call `handler` after SIGINT, SIGTERM or SIGHUP. Only the first call has an effect.
///
/// A signal that the process was started to ignore, as under `nohup`, stays ignored.
pub fn on_fatal_signal(handler: fn()) -> io::Result<()> {
    static IS_INSTALLED: AtomicBool = AtomicBool::new(false);
    if IS_INSTALLED.swap(true, Ordering::SeqCst) {
        return Ok(());
    }
    let fatal: Vec<_> =
        [SIGINT, SIGTERM, SIGHUP].into_iter().filter(|&signal| !is_ignored(signal)).collect();
    for &signal in &fatal {
        signal_hook::flag::register_usize(signal, Arc::clone(&RECEIVED), signal as usize)?;
    }
    let mut signals = Signals::new(fatal)?;
    std::thread::Builder::new().spawn(move || signals.forever().for_each(|_| handler())).map(drop)
}

/// The fatal signal that has arrived, if any.
pub fn fatal_signal() -> Option<c_int> {
    Some(RECEIVED.load(Ordering::SeqCst) as c_int).filter(|&signal| signal != 0)
}

/// Ends the process as `signal` would have, so that a shell or a scheduler sees why it ended.
pub fn die_by(signal: c_int) -> ! {
    // A container's first process cannot be killed by its own signal.
    if std::process::id() != 1 {
        _ = signal_hook::low_level::emulate_default_handler(signal);
    }
    std::process::exit(128 + signal)
}

fn is_ignored(signal: c_int) -> bool {
    // SAFETY: all zeros is a valid `sigaction`. Given no new action, the call only fills in `action`.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

/// The file descriptor of this process that `name` stands for in the canonical `folder`, if any.
pub fn descriptor_named(folder: &Path, name: &OsStr) -> Option<RawFd> {
    let descriptor = name.to_str()?.parse().ok()?;
    let is_folder = |known: &str| Path::new(known).canonicalize().is_ok_and(|path| path == folder);
    ["/dev/fd", "/proc/self/fd"].into_iter().any(is_folder).then_some(descriptor)
}

/// A copy of a descriptor that the process was started with.
///
/// The copy shares its position with the shell's. A file that is opened again by name does not, so
/// the shell's next write would overwrite ours.
pub fn duplicate_inherited(descriptor: RawFd) -> io::Result<File> {
    // SAFETY: these two requests only read flags, and give -1 for a descriptor that is not open.
    let [descriptor_flags, file_flags] =
        [libc::F_GETFD, libc::F_GETFL].map(|request| unsafe { libc::fcntl(descriptor, request) });
    // Every file that this program opens itself is close-on-exec, and no inherited one can be.
    let is_inherited = descriptor_flags != -1 && descriptor_flags & libc::FD_CLOEXEC == 0;
    if !is_inherited || file_flags & libc::O_ACCMODE == libc::O_RDONLY {
        return Err(io::Error::other(format!(
            "file descriptor {descriptor} is not open for writing"
        )));
    }
    // SAFETY: the descriptor is open, and nothing in this program closes an inherited one.
    let inherited = unsafe { BorrowedFd::borrow_raw(descriptor) };
    inherited.try_clone_to_owned().map(File::from)
}
