//! Locks that are shared by the workers.

/// A lock that outlives another worker's panic, which is raised again when the workers are joined.
pub(crate) fn lock<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}
