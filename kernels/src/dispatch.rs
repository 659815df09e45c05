//! Turns one generic algorithm into a safe function over every back end.

/// Declares a function that takes a [`crate::Backend`] and runs `$generic` compiled for it.
///
/// `$generic` takes an [`crate::isa::Isa`] token and then the listed parameters. It and all that it
/// calls must be `#[inline(always)]`, because only the entry point carries the target features. A
/// closure does not inherit them, so vector code uses plain loops.
macro_rules! dispatch {
    ($($functions:tt)*) => { dispatched_functions!(by_features $($functions)*); };
}

/// [`dispatch!`] for code that needs no more of `Widest` than SSE2 has, and no carry-less multiply.
/// It has vectors on every x86-64, and back ends of one width share its machine code.
macro_rules! dispatch_by_width {
    ($($functions:tt)*) => { dispatched_functions!(by_width $($functions)*); };
}

macro_rules! dispatched_functions {
    ($by:ident $(
        $(#[$attribute:meta])*
        $visibility:vis fn $name:ident(backend, $($parameter:ident: $kind:ty),* $(,)?)
            $(-> $output:ty)? = $generic:expr;
    )*) => {$(
        $(#[$attribute])*
        #[inline]
        $visibility fn $name(backend: $crate::Backend, $($parameter: $kind),*) $(-> $output)? {
            type Entry = unsafe fn($($kind),*) $(-> $output)?;
            const ENTRIES: &[Entry] = with_backends!(entry_points {
                $by ($($parameter: $kind),*) ($($output)?) isa { $generic(isa, $($parameter),*) }
            });
            // SAFETY: a `Backend` exists only once its features were detected, and the entry point
            // at its index enables no others.
            unsafe { ENTRIES[backend.index()]($($parameter),*) }
        }
    )*};
}

macro_rules! entry_points {
    (
        { $by:ident $parameters:tt $output:tt $isa:ident $body:block }
        $(#[cfg($built:meta)] $token:ident $name:tt $types:tt $features:tt $kernels:tt)*
    ) => {{
        $(
            #[cfg($built)]
            entry_point!($by $kernels $token $features $parameters $output $isa $body);
        )*
        &[$(#[cfg($built)] $token,)*]
    }};
}

/// Declares one back end's entry point. It is named after the back end, which a profile then shows.
macro_rules! entry_point {
    (by_features ($owner:ident, $_:ident) $($rest:tt)*) => { entry_point!($owner $($rest)*); };
    (by_width ($_:ident, $owner:ident) $($rest:tt)*) => { entry_point!($owner $($rest)*); };
    (own $token:ident [$($feature:tt)*] $parameters:tt $output:tt $isa:ident $body:block) => {
        #[allow(non_snake_case, unused_parens, clippy::unused_unit)]
        $(#[target_feature(enable = $feature)])*
        unsafe fn $token $parameters -> $output {
            // SAFETY: the caller promises these features.
            let $isa = unsafe { $crate::isa::$token::assume() };
            $body
        }
    };
    ($owner:ident $token:ident $($rest:tt)*) => {
        #[allow(non_upper_case_globals)]
        const $token: Entry = {
            assert!($crate::isa::covers::<$crate::isa::$token, $crate::isa::$owner>());
            $owner
        };
    };
}
