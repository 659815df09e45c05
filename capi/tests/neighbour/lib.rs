//! Another Rust library in the same C program, with a runtime of its own.

/// Whether a panic can still be caught, which takes the runtime's personality routine.
#[unsafe(no_mangle)]
pub extern "C" fn neighbour_catches_a_panic() -> bool {
    std::panic::catch_unwind(|| std::panic::resume_unwind(Box::new(()))).is_err()
}
