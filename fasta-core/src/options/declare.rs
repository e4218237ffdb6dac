//! What follows from the declaration of an option: its field, its default, its check, its flag, its
//! Python keyword, and its place in a part's fingerprint.
//!
//! An entry is `name: Type = default => "flag"`, and then any of these, in this order:
//!
//! | part | meaning |
//! | --- | --- |
//! | `[Filter]` | It only narrows what is reported, so the rounds of an iterated search go without it. |
//! | `[OwnToAShard]` | It shapes no result, so it may differ between the shards of one search. |
//! | `in(low, high)` | Its value must be in this range. |
//! | `help(heading, value)` | The command gets the flag from here. Without it, the command has its own syntax for it. |

use crate::error::{Error, Result};

/// One option, for code that treats all alike.
#[derive(Debug)]
pub struct Declared {
    /// The name of its field, and of its Python keyword.
    pub name: &'static str,
    /// How the command spells it.
    pub flag: &'static str,
    /// Its documentation, line by line.
    pub doc: &'static [&'static str],
    /// If the flag comes from the declaration: its heading in the help, and its value's name if it has one.
    pub help: Option<(&'static str, &'static str)>,
}

#[derive(PartialEq)]
pub(super) enum Role {
    Filter,
    OwnToAShard,
}

/// A value that can be checked against a range and read from a command line.
pub(super) trait Plain: Sized {
    fn read(text: &str) -> Option<Self>;
    fn number(&self) -> Option<f64>;

    fn check(&self, name: &str, low: f64, high: f64) -> Result<()> {
        match self.number() {
            Some(number) if !(low..=high).contains(&number) => Err(Error::usage(match high {
                f64::INFINITY => format!("`{name}` must be at least {low}"),
                _ => format!("`{name}` must be from {low} to {high}"),
            })),
            _ => Ok(()),
        }
    }
}

macro_rules! plain {
    ($($type:ty: $number:expr;)*) => {$(
        impl Plain for $type {
            fn read(text: &str) -> Option<Self> {
                text.trim_end_matches('%').parse().ok()
            }
            fn number(&self) -> Option<f64> {
                Some($number(*self))
            }
        }
    )*};
}

plain! {
    bool: f64::from;
    u16: f64::from;
    i32: f64::from;
    f64: f64::from;
    usize: |count| count as f64;
}

impl<T: Plain> Plain for Option<T> {
    fn read(text: &str) -> Option<Self> {
        T::read(text).map(Some)
    }

    fn number(&self) -> Option<f64> {
        self.as_ref()?.number()
    }
}

macro_rules! declare_options {
    ($(
        $(#[doc = $doc:literal])*
        $name:ident: $type:ty = $default:expr => $flag:literal
        $([$role:ident])? $(in($low:expr, $high:expr))? $(help($heading:expr, $value:expr))?;
    )*) => {
        use super::declare::{Declared, Plain, Role};

        /// The settings of a search. Start from `Options::default()` and set the fields you need;
        /// `None` stands for the default that suits the sequences.
        #[derive(Clone, Debug)]
        #[non_exhaustive]
        pub struct Options {
            $($(#[doc = $doc])* pub $name: $type,)*
            #[doc(hidden)]
            pub habits: Habits,
        }

        impl Default for Options {
            fn default() -> Self {
                Self { $($name: $default,)* habits: Habits::default() }
            }
        }

        /// Calls a macro with the name of every option.
        #[doc(hidden)]
        #[macro_export]
        macro_rules! with_option_names {
            ($then:ident) => { $then! { $($name)* } };
        }

        impl Options {
            #[doc(hidden)]
            pub const DECLARED: &[Declared] = &[$(Declared {
                name: stringify!($name),
                flag: $flag,
                doc: &[$($doc),*],
                help: [$(Some(($heading, $value)),)? None][0],
            }),*];

            /// Sets an option whose flag is declared. None if `text` is no value for it.
            #[doc(hidden)]
            pub fn set(&mut self, name: &str, text: &str) -> Option<()> {
                $($(if name == stringify!($name) {
                    _ = $heading;
                    self.$name = Plain::read(text)?;
                })?)*
                Some(())
            }

            pub(super) fn check_ranges(&self) -> crate::error::Result<()> {
                $($(self.$name.check(stringify!($name), $low, $high)?;)?)*
                Ok(())
            }

            /// The same, with all that has this role at its default.
            fn without(&self, role: Role) -> Self {
                let mut options = self.clone();
                $($(if Role::$role == role {
                    options.$name = $default;
                })?)*
                options
            }

            pub(crate) fn without_filters(&self) -> Self {
                self.without(Role::Filter)
            }

            /// The name and the value of each option that shapes results.
            pub(crate) fn shaping_values(&self) -> Vec<(&'static str, String)> {
                let options = self.without(Role::OwnToAShard);
                vec![$((stringify!($name), format!("{:?}", options.$name))),*]
            }
        }
    };
}

pub(super) use declare_options;
