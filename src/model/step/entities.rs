//! The entities of an ISO 10303-21 file, as names and values.

use rustc_hash::FxHashMap;

/// Lists within lists: a rational surface's weights are four deep.
const DEEPEST: usize = 16;

pub enum Value {
    Number(f64),
    Reference(usize),
    /// An enumeration's name, such as the T of `.T.`.
    Word(String),
    /// The name is empty for a plain list.
    List(String, Vec<Value>),
    /// Text, or a value that is left out.
    Other,
}

pub type Fallible<T> = Result<T, String>;

struct Parser<'a>(&'a [u8]);

impl Parser<'_> {
    fn take(&mut self, is_part: impl Fn(u8) -> bool) -> String {
        let (word, rest) = self.0.split_at(self.0.iter().take_while(|&&byte| is_part(byte)).count());
        self.0 = rest;
        String::from_utf8_lossy(word).into()
    }

    /// The next byte that is no space or comment.
    fn peek(&mut self) -> Option<u8> {
        self.0 = self.0.trim_ascii_start();
        while let Some(comment) = self.0.strip_prefix(b"/*") {
            self.0 = comment[comment.windows(2).position(|pair| pair == b"*/")? + 2..].trim_ascii_start();
        }
        self.0.first().copied()
    }

    fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        self.0 = &self.0[usize::from(is_next)..];
        is_next
    }

    fn value(&mut self, depth: usize) -> Option<Value> {
        let is_name = |byte: u8| byte.is_ascii_alphanumeric() || b"_-".contains(&byte);
        if self.eat(b'#') {
            self.take(|byte| byte.is_ascii_digit()).parse().ok().map(Value::Reference)
        } else if self.eat(b'\'') {
            // A doubled quote reads as two texts, one after the other.
            while {
                self.take(|byte| byte != b'\'');
                self.eat(b'\'').then_some(())?;
                self.0.first() == Some(&b'\'') && self.eat(b'\'')
            } {}
            Some(Value::Other)
        } else if self.eat(b'$') || self.eat(b'*') {
            Some(Value::Other)
        } else if self.eat(b'.') {
            let word = self.take(is_name);
            self.eat(b'.').then_some(Value::Word(word))
        } else if matches!(self.peek()?, b'0'..=b'9' | b'-' | b'+') {
            let number = self.take(|byte| byte.is_ascii_digit() || b"+-.Ee".contains(&byte));
            number.parse().ok().filter(|number: &f64| number.is_finite()).map(Value::Number)
        } else {
            let (name, mut items) = (self.take(is_name), Vec::new());
            if self.eat(b'(') {
                while !self.eat(b')') {
                    items.push(self.value(Some(depth + 1).filter(|&depth| depth < DEEPEST)?)?);
                    self.eat(b',');
                }
            } else if name.is_empty() {
                return None;
            }
            Some(Value::List(name, items))
        }
    }
}

pub struct Entities(FxHashMap<usize, Value>);

/// A value, with the file that its references lead into.
#[derive(Clone, Copy)]
pub struct Item<'a> {
    file: &'a Entities,
    value: &'a Value,
    /// The entity that it is, or is within.
    pub id: usize,
}

impl Entities {
    pub fn parse(bytes: &[u8]) -> Fallible<Self> {
        let (mut parser, mut entities) = (Parser(bytes), FxHashMap::default());
        let damaged = |parser: &Parser| {
            let line = bytes[..bytes.len() - parser.0.len()].iter().filter(|&&byte| byte == b'\n').count() + 1;
            format!("the STEP file is damaged or cut short at line {line}")
        };
        loop {
            match parser.value(0).ok_or_else(|| damaged(&parser))? {
                Value::Reference(id) if parser.eat(b'=') => {
                    entities.insert(id, parser.value(0).ok_or_else(|| damaged(&parser))?);
                }
                Value::List(name, _) if name == "END-ISO-10303-21" => return Ok(Self(entities)),
                _ => {}
            }
            parser.eat(b';').then_some(()).ok_or_else(|| damaged(&parser))?;
        }
    }

    /// The entities of a kind, or with a part of that kind, by number.
    pub fn all(&self, kind: &str) -> Vec<Item<'_>> {
        let items = self.0.iter().map(|(&id, value)| Item { file: self, value, id });
        let mut found: Vec<Item> = items.filter(|item| item.part(kind).is_some()).collect();
        found.sort_by_key(|item| item.id);
        found
    }
}

impl<'a> Item<'a> {
    pub fn fault(&self) -> String {
        format!("the STEP entity #{} is damaged", self.id)
    }

    /// Empty for a list, or an entity of several parts.
    pub fn kind(&self) -> &'a str {
        if let Value::List(name, _) = self.value { name } else { "" }
    }

    fn values(&self) -> &'a [Value] {
        if let Value::List(_, values) = self.value { values } else { &[] }
    }

    /// Itself, or the one of its parts, that is of a kind.
    pub fn part(self, kind: &str) -> Option<Self> {
        let parts = self.values().iter().filter(|_| self.kind().is_empty()).map(|value| Self { value, ..self });
        [self].into_iter().chain(parts).find(|part| part.kind() == kind)
    }

    /// One of its values, or the entity that that refers to.
    pub fn at(self, index: usize) -> Fallible<Self> {
        match self.values().get(index).ok_or_else(|| self.fault())? {
            &Value::Reference(id) => Ok(Self { value: self.file.0.get(&id).ok_or_else(|| self.fault())?, id, ..self }),
            value => Ok(Self { value, ..self }),
        }
    }

    pub fn each<T>(self, read: impl FnMut(Self) -> Fallible<T>) -> Fallible<Vec<T>> {
        (0..self.values().len()).map(|i| self.at(i)).collect::<Fallible<Vec<_>>>()?.into_iter().map(read).collect()
    }

    /// Also of a typed value, such as `LENGTH_MEASURE(25.4)`.
    pub fn number(self) -> Fallible<f64> {
        match (self.value, self.values()) {
            (Value::Number(number), _) | (_, [Value::Number(number)]) => Ok(*number),
            _ => Err(self.fault()),
        }
    }

    pub fn word(self) -> &'a str {
        if let Value::Word(word) = self.value { word } else { "" }
    }

    pub fn is_true(self) -> bool {
        self.word() == "T"
    }
}
