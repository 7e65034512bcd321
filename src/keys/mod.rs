//! How an option is declared: once, as a field that is both a long option and a key of a project file.

mod value;
mod visit;

use std::any::Any;
use std::path::PathBuf;

use serde::de::{DeserializeSeed, Deserializer};
use toml::de::{Error as TomlError, ValueDeserializer};

pub use value::{NameOrNumber, OptionValue};
use visit::{Many, One, Switch};

/// Declares a group of options. Each has its help text, its name, and what clap must know besides.
macro_rules! options {
    (
        $(#[$attribute:meta])*
        pub struct $group:ident {
            $($(#[doc = $help:literal])+ $key:literal $(($($argument:tt)+))? => $field:ident: $kind:ty,)+
        }
        $(besides { $($(#[doc = $about:literal])* $other:ident: $other_kind:ty,)+ })?
    ) => {
        $(#[$attribute])*
        #[derive(Debug, Clone, Default)]
        #[cfg_attr(feature = "cli", derive(clap::Args), command(about = None, long_about = None))]
        pub struct $group {
            $(
                $(#[doc = $help])+
                #[cfg_attr(feature = "cli", arg(id = $key, long = $key $(, $($argument)+)?))]
                pub $field: $kind,
            )+
            $($(
                $(#[doc = $about])*
                #[cfg_attr(feature = "cli", arg(skip))]
                pub $other: $other_kind,
            )+)?
        }

        impl $crate::keys::Keys for $group {
            fn keys(&mut self) -> Vec<$crate::keys::KeyedOption<'_>> {
                vec![$(($key, &mut self.$field)),+]
            }
        }
    };
}
pub(crate) use options;

pub type KeyedOption<'a> = (&'static str, &'a mut dyn Slot);

/// A group of options.
pub trait Keys {
    fn keys(&mut self) -> Vec<KeyedOption<'_>>;
}

/// Where an option's value is kept: a switch, one value, or a list.
pub trait Slot: Any {
    fn is_given(&self) -> bool;

    fn read(&mut self, value: ValueDeserializer<'_>) -> Result<(), TomlError>;

    fn written(&self) -> toml::Value;

    /// Takes the value of `later`, which is the same option from a place that wins.
    fn override_with(&mut self, later: &dyn Slot);

    fn paths(&mut self) -> Vec<&mut PathBuf>;
}

fn same_kind<T: Slot>(slot: &dyn Slot) -> Option<&T> {
    (slot as &dyn Any).downcast_ref()
}

impl Slot for bool {
    fn is_given(&self) -> bool {
        *self
    }

    fn read(&mut self, value: ValueDeserializer<'_>) -> Result<(), TomlError> {
        *self = value.deserialize_any(Switch)?;
        Ok(())
    }

    fn written(&self) -> toml::Value {
        (*self).into()
    }

    fn override_with(&mut self, later: &dyn Slot) {
        if let Some(later) = same_kind(later) {
            *self = *later;
        }
    }

    fn paths(&mut self) -> Vec<&mut PathBuf> {
        Vec::new()
    }
}

impl<T: OptionValue> Slot for Option<T> {
    fn is_given(&self) -> bool {
        self.is_some()
    }

    fn read(&mut self, value: ValueDeserializer<'_>) -> Result<(), TomlError> {
        *self = Some(One::new(None).deserialize(value)?);
        Ok(())
    }

    fn written(&self) -> toml::Value {
        self.as_ref().map(T::text).unwrap_or_default().into()
    }

    fn override_with(&mut self, later: &dyn Slot) {
        if let Some(later) = same_kind(later) {
            self.clone_from(later);
        }
    }

    fn paths(&mut self) -> Vec<&mut PathBuf> {
        self.iter_mut().filter_map(T::as_path).collect()
    }
}

impl<T: OptionValue> Slot for Vec<T> {
    fn is_given(&self) -> bool {
        !self.is_empty()
    }

    fn read(&mut self, value: ValueDeserializer<'_>) -> Result<(), TomlError> {
        *self = value.deserialize_any(Many::new())?;
        Ok(())
    }

    fn written(&self) -> toml::Value {
        match (pairs(self), self.as_slice()) {
            (Some(pairs), _) => {
                toml::Table::from_iter(pairs.into_iter().map(|(name, value)| (name, value.into()))).into()
            }
            (None, [only]) => only.text().into(),
            (None, several) => Vec::from_iter(several.iter().map(T::text)).into(),
        }
    }

    /// A list replaces the earlier one, and a table is merged with it name by name.
    fn override_with(&mut self, later: &dyn Slot) {
        let Some(later) = same_kind::<Self>(later) else { return };
        match pairs(later) {
            Some(named) => self.retain(|earlier| {
                let name = earlier.pair().map(|(name, _)| name);
                named.iter().all(|(own, _)| Some(own) != name.as_ref())
            }),
            None => self.clear(),
        }
        self.extend_from_slice(later);
    }

    fn paths(&mut self) -> Vec<&mut PathBuf> {
        self.iter_mut().filter_map(T::as_path).collect()
    }
}

/// The values as a table, if there are some and each is `NAME=VALUE`.
fn pairs<T: OptionValue>(values: &[T]) -> Option<Vec<(String, String)>> {
    if values.is_empty() { None } else { values.iter().map(T::pair).collect() }
}
