//! The wanted values of one edge or vertex.

/// Whose value it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Of {
    Edge,
    Vertex,
}

/// Where a wanted value goes in a [`Record`].
#[derive(Clone, Copy)]
pub struct Slot {
    pub nth: usize,
    /// Whether the file has the name in the same letter case.
    pub(super) is_exact: bool,
}

/// The wanted values of one edge or vertex.
#[derive(Clone, Default)]
pub struct Record(Vec<Option<(bool, Vec<u8>)>>);

impl Record {
    /// Fills a `slot`, unless that was done under as good a name.
    pub fn set(&mut self, slot: Option<Slot>, text: &[u8]) {
        let Some(Slot { nth, is_exact }) = slot else { return };
        self.0.resize(self.0.len().max(nth + 1), None);
        if self.0[nth].as_ref().is_none_or(|&(was_exact, _)| is_exact && !was_exact) {
            self.0[nth] = Some((is_exact, text.trim_ascii().to_vec()));
        }
    }

    /// The same for a value that may come again. It tells whether the slot held another text under as good a name.
    pub fn set_again(&mut self, slot: Option<Slot>, text: &[u8]) -> bool {
        let known = slot.and_then(|slot| {
            self.0.get(slot.nth)?.as_ref().filter(|(is_exact, _)| *is_exact == slot.is_exact)
        });
        let differs = known.is_some_and(|(_, own)| own != text.trim_ascii());
        self.set(slot, text);
        differs
    }

    /// Fills the slots that are still empty.
    pub fn fall_back_on(&mut self, defaults: &Self) {
        for (nth, (is_exact, text)) in
            defaults.0.iter().enumerate().filter_map(|(nth, cell)| Some((nth, cell.as_ref()?)))
        {
            if self.get(nth).is_none() {
                self.set(Some(Slot { nth, is_exact: *is_exact }), text);
            }
        }
    }

    pub fn get(&self, nth: usize) -> Option<&[u8]> {
        Some(&self.0.get(nth)?.as_ref()?.1)
    }
}
