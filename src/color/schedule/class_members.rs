//! The movable edges of each color, and which colors have no room for more.

use super::{
    color_sets::{bit_of, word_of},
    rules::Rules,
};
use crate::{error::Result, support::memory};

pub struct Classes<'a> {
    rules: &'a Rules,
    members: Vec<Vec<u32>>,
    /// Each edge's place among the members of its class.
    places: Vec<u32>,
    /// A bit for each color that has reached its quota.
    full: Vec<u64>,
}

impl<'a> Classes<'a> {
    pub fn new(rules: &'a Rules) -> Result<Self> {
        let mut classes = Self {
            rules,
            members: Vec::new(),
            places: memory::zeroed(rules.ends.len())?,
            full: Vec::new(),
        };
        for (color, &quota) in (0..).zip(&rules.quotas) {
            if quota == 0 {
                classes.mark_full(color)?;
            }
        }
        Ok(classes)
    }

    pub fn members(&self, color: u32) -> &[u32] {
        self.members.get(color as usize).map_or(&[], Vec::as_slice)
    }

    /// The highest color of a movable edge, plus one.
    pub fn span(&mut self) -> u32 {
        while self.members.last().is_some_and(Vec::is_empty) {
            self.members.pop();
        }
        self.members.len() as u32
    }

    #[inline]
    pub fn full_word(&self, index: usize) -> u64 {
        self.full.get(index).copied().unwrap_or(0)
    }

    #[inline]
    pub fn is_full(&self, color: u32) -> bool {
        self.full_word(word_of(color)) & bit_of(color) != 0
    }

    pub fn insert(&mut self, edge: u32, color: u32) -> Result<()> {
        if self.members.len() <= color as usize {
            memory::resize(&mut self.members, color as usize + 1, Vec::new())?;
        }
        let members = &mut self.members[color as usize];
        self.places[edge as usize] = members.len() as u32;
        memory::push(members, edge)?;
        if members.len() as u32 == self.rules.quota(color) {
            self.mark_full(color)?;
        }
        Ok(())
    }

    pub fn remove(&mut self, edge: u32, color: u32) {
        let members = &mut self.members[color as usize];
        let place = self.places[edge as usize];
        members.swap_remove(place as usize);
        if let Some(&moved) = members.get(place as usize) {
            self.places[moved as usize] = place;
        }
        if let Some(word) = self.full.get_mut(word_of(color)) {
            *word &= !bit_of(color);
        }
    }

    fn mark_full(&mut self, color: u32) -> Result<()> {
        if self.full.len() <= word_of(color) {
            memory::resize(&mut self.full, word_of(color) + 1, 0)?;
        }
        self.full[word_of(color)] |= bit_of(color);
        Ok(())
    }
}
