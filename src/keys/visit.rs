//! Serde's visitors for the values of keys.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Unexpected, Visitor};

use super::value::OptionValue;

pub struct Switch;

impl Visitor<'_> for Switch {
    type Value = bool;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("true or false, without quotes")
    }

    fn visit_bool<E: Error>(self, value: bool) -> Result<bool, E> {
        Ok(value)
    }
}

/// A single value. In a table it has a `name`.
pub struct One<T> {
    name: Option<String>,
    kind: PhantomData<T>,
}

impl<T: OptionValue> One<T> {
    pub fn new(name: Option<String>) -> Self {
        Self { name, kind: PhantomData }
    }

    fn bare<E: Error>(self, text: &str, found: Unexpected<'_>) -> Result<T, E> {
        if T::MAY_BE_BARE || self.name.is_some() {
            self.visit_str(text)
        } else {
            Err(E::invalid_type(found, &self))
        }
    }
}

impl<'de, T: OptionValue> DeserializeSeed<'de> for One<T> {
    type Value = T;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<T: OptionValue> Visitor<'_> for One<T> {
    type Value = T;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("one text in quotes")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<T, E> {
        match &self.name {
            Some(name) => T::from_pair(name, text).map_err(E::custom),
            None => T::parse(text).map_err(E::custom),
        }
    }

    fn visit_bool<E: Error>(self, value: bool) -> Result<T, E> {
        self.bare(&value.to_string(), Unexpected::Bool(value))
    }

    fn visit_i64<E: Error>(self, value: i64) -> Result<T, E> {
        self.bare(&value.to_string(), Unexpected::Signed(value))
    }

    fn visit_f64<E: Error>(self, value: f64) -> Result<T, E> {
        self.bare(&value.to_string(), Unexpected::Float(value))
    }
}

/// The values of a repeatable option: one, a list, or a table.
pub struct Many<T>(PhantomData<T>);

impl<T> Many<T> {
    pub fn new() -> Self {
        Self(PhantomData)
    }
}

impl<'de, T: OptionValue> Visitor<'de> for Many<T> {
    type Value = Vec<T>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(if T::IS_NAMED {
            "a table, or a list of texts in quotes"
        } else {
            "a text in quotes, or a list of them"
        })
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Vec<T>, E> {
        Ok(vec![One::new(None).visit_str(text)?])
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Vec<T>, A::Error> {
        let mut values = Vec::new();
        while let Some(value) = list.next_element_seed(One::new(None))? {
            values.push(value);
        }
        Ok(values)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut table: A) -> Result<Vec<T>, A::Error> {
        if !T::IS_NAMED {
            return Err(A::Error::invalid_type(Unexpected::Other("table"), &self));
        }
        let mut values = Vec::new();
        while let Some(name) = table.next_key()? {
            values.push(table.next_value_seed(One::new(Some(name)))?);
        }
        Ok(values)
    }
}
