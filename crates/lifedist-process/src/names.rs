//! The names by which choices are read and shown.

/// Gives an enum `ALL`, `name`, `Display` and `FromStr` from one list.
macro_rules! names {
    ($choice:ident, $kind:literal, { $($variant:ident => $name:literal),+ $(,)? }) => {
        impl $choice {
            /// Every choice.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// The name that it is displayed as and parsed from.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name),+
                }
            }
        }

        impl std::fmt::Display for $choice {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::str::FromStr for $choice {
            type Err = crate::Error;

            fn from_str(name: &str) -> crate::Result<Self> {
                let found = Self::ALL.iter().copied().find(|choice| choice.name() == name);
                Ok(found.ok_or_else(|| lifedist_core::Error::unknown_name($kind, name, [$($name),+]))?)
            }
        }
    };
}

pub(crate) use names;
