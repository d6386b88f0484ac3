//! Values that a model is given from outside: a JSON object, or single values as a `let` would write them.
//!
//! JSON has no sets and no tuples, and a list serves as either. A key that is a whole number is that number, so
//! that a map can be indexed by one.

use std::fmt;
use std::io::Read;

use indexmap::IndexMap;
use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use unicode_normalization::UnicodeNormalization;
use verdict_cnf::input;

use super::GROUND_LIMIT;
use super::expression::Expressions;
use super::fault::{Fault, Mistake};
use super::scope::Scope;
use super::value::{Kind, Value};
use super::value_parser::ValueParser;
use crate::syntax::cursor::Cursor;
use crate::syntax::lexer::Lexer;
use crate::syntax::{Dialect, Error};

/// Values by name. Each takes the place of a model's `let` of that name, or stands for one that it lacks.
#[derive(Clone, Debug, Default)]
pub struct Data(IndexMap<String, Value>);

impl Data {
    /// Adds the members of a JSON object, in any supported compression and encoding.
    pub fn read_json(&mut self, source: impl Read) -> Result<(), Error> {
        input::parse(source, |text| {
            let mut cursor = Cursor::streaming(text);
            let text = cursor.take_while(|_| true).to_owned();
            self.add_json(&text).map_err(|fault| fault.placed(&mut cursor))
        })
    }

    /// Adds one value from a text such as `n=20` or `S = {a, b}`, and gives its name.
    pub fn set(&mut self, assignment: &str) -> Result<String, Error> {
        let (mut lexer, mut expressions) =
            (Lexer::new(Cursor::new(assignment), Dialect::default()), Expressions::default());
        lexer.restart(true);
        let mut parser = ValueParser::new(&mut lexer, &mut expressions, true);
        let read = parser.assignment().and_then(|read| {
            let is_over = parser.start() == assignment.len();
            if is_over { Ok(read) } else { Err(parser.unexpected("the end of the value")) }
        });
        let computed = read.and_then(|(name, value)| {
            Ok((
                expressions.name(name).to_string(),
                Scope::new(&expressions, self, GROUND_LIMIT).value(value)?,
            ))
        });
        let (name, value) = computed.map_err(|fault| fault.placed(&mut lexer.cursor))?;
        self.0.insert(name.clone(), value);
        Ok(name)
    }

    /// Whether it has no value.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.names().zip(self.0.values())
    }

    fn add_json(&mut self, text: &str) -> Result<(), Fault> {
        let json = text.trim_start_matches('\u{feff}');
        let start = text.len() - json.trim_start().len();
        let Json(value) = serde_json::from_str(json).map_err(|error| {
            let lines: usize =
                json.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
            let end = text.ceil_char_boundary(text.len() - json.len() + lines + error.column());
            let message = error.to_string();
            let message = message.rsplit_once(" at line ").map_or(&*message, |(message, _)| message);
            Fault::new(
                text.floor_char_boundary(end.saturating_sub(1))..end,
                Mistake::Json(message.to_owned()),
            )
        })?;
        match value {
            Value::Collection(object) if object.kind == Kind::Map => {
                let name = |key: &Value| {
                    if let Value::Word(word) = key { word.to_string() } else { key.to_string() }
                };
                self.0.extend(object.members.iter().map(name).zip(object.values.iter().cloned()));
                Ok(())
            }
            _ => Err(Fault::new(start..start + 1, Mistake::Json("it is no object".to_owned()))),
        }
    }
}

struct Json(Value);

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(JsonVisitor).map(Self)
    }
}

struct JsonVisitor;

impl<'de> Visitor<'de> for JsonVisitor {
    type Value = Value;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a value")
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value, E> {
        Ok(Value::Truth(value))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Value, E> {
        Ok(Value::Integer(number))
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Value, E> {
        number.try_into().map(Value::Integer).map_err(|_| E::custom(Mistake::Overflow))
    }

    /// Many programs write 3 as `3.0`. Beyond 2⁵³, that no longer names one whole number.
    fn visit_f64<E: de::Error>(self, number: f64) -> Result<Value, E> {
        match number {
            _ if number.fract() != 0.0 => Err(E::custom(Mistake::Decimal)),
            _ if number.abs() >= (1_u64 << f64::MANTISSA_DIGITS) as f64 => Err(E::custom(Mistake::Overflow)),
            _ => Ok(Value::Integer(number as i64)),
        }
    }

    fn visit_unit<E: de::Error>(self) -> Result<Value, E> {
        Err(E::custom("a model has no value for `null`"))
    }

    fn visit_str<E>(self, word: &str) -> Result<Value, E> {
        Ok(Value::Word(word.nfc().collect::<String>().into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Value, A::Error> {
        let members =
            std::iter::from_fn(|| list.next_element().transpose()).map(|member| member.map(|Json(it)| it));
        Ok(Value::collection(Kind::List, members.collect::<Result<_, _>>()?))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<Value, A::Error> {
        let mut entries = Vec::new();
        while let Some((key, Json(value))) = object.next_entry::<String, _>()? {
            let number = key.parse().ok().filter(|number: &i64| number.to_string() == key);
            entries.push((
                number.map_or_else(|| Self.visit_str::<A::Error>(&key), |it| Ok(Value::Integer(it)))?,
                value,
            ));
        }
        Value::map(entries).map_err(|key| de::Error::custom(Mistake::KeyTwice(key.to_string())))
    }
}
