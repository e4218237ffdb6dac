//! The pairs that earlier paths have, as an extension sees them.

use crate::align::{Block, Coverage, Path, Step};

/// Tells extensions which pairs are taken, and remembers those that it told were free.
pub(super) struct Taken<'a> {
    coverage: &'a Coverage,
    pub free: Vec<Block>,
}

impl<'a> Taken<'a> {
    pub fn new(coverage: &'a Coverage) -> Self {
        Self { coverage, free: Vec::new() }
    }

    /// How many pairs of `block` are free before one is taken, from its start or from its end.
    pub fn free_pairs(&mut self, block: Block, is_backwards: bool) -> usize {
        let len = self.coverage.free_pairs(&block, is_backwards);
        self.free.push(block.map(|side| match is_backwards {
            true => side.end - len..side.end,
            false => side.start..side.start + len,
        }));
        len
    }

    /// The number of steps before the first pair that is taken, of a path that leads away from `point`.
    pub fn first_on(
        &mut self,
        path: &Path,
        point: [usize; 2],
        is_backwards: bool,
    ) -> Option<usize> {
        let (mut passed, mut moved) = (0, [0, 0]);
        for run in path.steps.chunk_by(|a, b| a == b) {
            if run[0] == Step::Pair {
                let block = [0, 1].map(|axis| match is_backwards {
                    true => point[axis] - moved[axis] - run.len()..point[axis] - moved[axis],
                    false => point[axis] + moved[axis]..point[axis] + moved[axis] + run.len(),
                });
                let free = self.free_pairs(block, is_backwards);
                if free < run.len() {
                    return Some(passed + free);
                }
            }
            passed += run.len();
            moved[0] += if run[0] == Step::Subject { 0 } else { run.len() };
            moved[1] += if run[0] == Step::Query { 0 } else { run.len() };
        }
        None
    }
}
