//! The names of the vertices, and the order they are written in.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::hash::Hasher;

use super::ids::Vertex;

/// Whether `label` is an integer of any length with an optional minus and no leading zero.
pub fn is_plain_integer(label: &str) -> bool {
    match label.strip_prefix('-').unwrap_or(label).as_bytes() {
        [b'0'] => label == "0",
        [b'1'..=b'9', rest @ ..] => rest.iter().all(u8::is_ascii_digit),
        _ => false,
    }
}

/// The value of a plain integer from 0 to 2^31 - 1.
#[inline]
pub fn small_number(text: &[u8]) -> Option<u32> {
    if !(1..=10).contains(&text.len()) || (text[0] == b'0' && text.len() > 1) {
        return None;
    }
    let value = text
        .iter()
        .try_fold(0u64, |value, &byte| byte.is_ascii_digit().then(|| value * 10 + u64::from(byte - b'0')))?;
    (value < 1 << 31).then_some(value as u32)
}

/// Compares by value if the graph's labels are all plain integers, and by bytes otherwise.
pub fn compare(by_value: bool, a: &str, b: &str) -> Ordering {
    if !by_value {
        return a.cmp(b);
    }
    match (a.strip_prefix('-'), b.strip_prefix('-')) {
        (None, None) => (a.len(), a).cmp(&(b.len(), b)),
        (Some(a), Some(b)) => (b.len(), b).cmp(&(a.len(), a)),
        (Some(_), None) => Ordering::Less,
        (None, Some(_)) => Ordering::Greater,
    }
}

/// The stored labels in ascending order, then the numbers that were only declared.
#[derive(Debug, Default)]
pub struct Labels {
    text: String,
    ends: Vec<usize>,
    by_value: bool,
    spare: Spare,
}

impl Labels {
    pub(super) fn new(by_value: bool, spare: Spare) -> Self {
        Self { by_value, spare, ..Self::default() }
    }

    /// Those of some ascending `numbers`.
    pub(super) fn of_numbers(numbers: &[u32], spare: Spare) -> Self {
        let (mut labels, mut digits) = (Self::new(true, spare), itoa::Buffer::new());
        let longest = numbers.last().map_or(0, |&last| digits.format(last).len());
        labels.reserve(numbers.len(), longest * numbers.len());
        numbers.iter().for_each(|&number| labels.push(digits.format(number)));
        labels
    }

    pub(super) fn reserve(&mut self, labels: usize, bytes: usize) {
        self.ends.reserve(labels);
        self.text.reserve(bytes);
    }

    pub(super) fn push(&mut self, label: &str) {
        self.text.push_str(label);
        self.ends.push(self.text.len());
    }

    /// The labels of some stored vertices, which ascend.
    pub(super) fn subset(&self, vertices: &[Vertex]) -> Self {
        let mut subset = Self::new(self.by_value, Spare::default());
        vertices.iter().for_each(|&vertex| subset.push(self.stored(vertex as usize)));
        subset
    }

    /// The number of vertices.
    pub fn count(&self) -> usize {
        self.ends.len() + self.spare.count()
    }

    /// The label of `vertex`.
    pub fn get(&self, vertex: Vertex) -> Cow<'_, str> {
        match (vertex as usize).checked_sub(self.ends.len()) {
            None => Cow::Borrowed(self.stored(vertex as usize)),
            Some(nth) => Cow::Owned(self.spare.get(nth).to_string()),
        }
    }

    /// The vertex with this label.
    pub fn find(&self, label: &str) -> Option<Vertex> {
        let stored = self.ends.len();
        let at = first_where(stored, |at| compare(self.by_value, self.stored(at), label).is_ge());
        if at < stored && self.stored(at) == label {
            return Some(at as Vertex);
        }
        let nth = self.spare.find(small_number(label.as_bytes())?)?;
        Some((stored + nth) as Vertex)
    }

    /// Every vertex by ascending label. Among names, the numbers that were only declared come last.
    pub fn in_order(&self) -> impl Iterator<Item = Vertex> + '_ {
        let mut stored = (0..self.ends.len() as Vertex).peekable();
        let mut spare = (self.ends.len() as Vertex..self.count() as Vertex).peekable();
        std::iter::from_fn(move || match (stored.peek(), spare.peek()) {
            (Some(&a), Some(&b)) if self.by_value && compare(true, &self.get(b), &self.get(a)).is_lt() => {
                spare.next()
            }
            _ => stored.next().or_else(|| spare.next()),
        })
    }

    /// Gives `hasher` bytes that tell these labels from any others.
    pub(super) fn write_to(&self, hasher: &mut impl Hasher) {
        hasher.write(self.text.as_bytes());
        let spare = [self.spare.declared.start, self.spare.declared.end]
            .into_iter()
            .chain(self.spare.taken.iter().copied());
        let numbers = self
            .ends
            .iter()
            .map(|&end| end as u64)
            .chain(spare.filter(|_| self.spare.count() > 0).map(u64::from));
        numbers.for_each(|number| hasher.write(&number.to_le_bytes()));
    }

    /// The label of the stored vertex with this id.
    pub fn stored(&self, at: usize) -> &str {
        let start = at.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start..self.ends[at]]
    }
}

/// The numbers of a declared range that no stored vertex stands for. They take no memory, so a
/// header that claims a billion vertices allocates nothing.
#[derive(Debug, Default)]
pub(super) struct Spare {
    pub declared: std::ops::Range<u32>,
    /// The declared numbers that are stored, ascending.
    pub taken: Vec<u32>,
}

impl Spare {
    pub fn count(&self) -> usize {
        self.declared.len() - self.taken.len()
    }

    fn get(&self, nth: usize) -> usize {
        let first = self.declared.start as usize;
        let skipped = first_where(self.taken.len(), |at| self.taken[at] as usize - first - at > nth);
        first + nth + skipped
    }

    fn find(&self, number: u32) -> Option<usize> {
        let skipped = self.taken.binary_search(&number).err()?;
        self.declared.contains(&number).then(|| (number - self.declared.start) as usize - skipped)
    }
}

/// The first index below `count` at which the monotone `holds` is true, or `count`.
fn first_where(count: usize, holds: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut high) = (0, count);
    while low < high {
        let middle = low.midpoint(high);
        if holds(middle) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    low
}
