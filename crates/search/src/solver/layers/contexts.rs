//! What the bound remembers of a layer, as it reads the lifts from the last slot to the first.
//!
//! A context is a run of lifts, and every slot beyond it counts as raised. That can only
//! overrate a step, so any set of contexts gives a true bound. The set is an Aho–Corasick
//! automaton, which is always in the longest context that fits what it has read.

use std::collections::VecDeque;

use super::layer::Lift;

/// The index of the context that remembers nothing.
pub(super) const EMPTY: usize = 0;

#[derive(Debug, Clone)]
pub(super) struct LiftContext {
    /// The lift that was read last.
    pub(super) lift: Lift,
    /// The context of the lifts before that one.
    pub(super) parent: usize,
    pub(super) length: usize,
    /// The context after each lift.
    pub(super) next: [usize; 4],
    children: [Option<usize>; 4],
}

#[derive(Debug)]
pub(super) struct Contexts(Vec<LiftContext>);

impl Contexts {
    /// Every context of one lift, which is what the constraints need to know.
    pub(super) fn new() -> Self {
        let mut children = [None; 4];
        children[Lift::Both as usize] = Some(EMPTY);
        let empty =
            LiftContext { lift: Lift::Both, parent: EMPTY, length: 0, next: [0; 4], children };
        let mut contexts = Self(vec![empty]);
        contexts.learn(&Lift::ALL.map(|lift| vec![lift]));
        contexts
    }

    pub(super) fn all(&self) -> &[LiftContext] {
        &self.0
    }

    pub(super) fn after(&self, context: usize, lift: Lift) -> usize {
        self.0[context].next[lift as usize]
    }

    /// The contexts from `first` on and all that they are built from, in order.
    pub(super) fn with_ancestors(&self, first: usize) -> Vec<usize> {
        let mut needed = vec![false; self.0.len()];
        for (index, context) in self.0.iter().enumerate().rev() {
            needed[index] |= index >= first;
            needed[context.parent] |= needed[index];
        }
        (0..needed.len()).filter(|&index| needed[index]).collect()
    }

    /// Adds `runs`, each in the order of its slots, and says whether any is new.
    pub(super) fn learn(&mut self, runs: &[Vec<Lift>]) -> bool {
        let known = self.0.len();
        for run in runs {
            run.iter().rev().fold(EMPTY, |parent, &lift| self.child(parent, lift));
        }
        self.link();
        self.0.len() > known
    }

    fn child(&mut self, parent: usize, lift: Lift) -> usize {
        let (new, length) = (self.0.len(), self.0[parent].length + 1);
        let child = *self.0[parent].children[lift as usize].get_or_insert(new);
        if child == new {
            self.0.push(LiftContext {
                lift,
                parent,
                length,
                next: [EMPTY; 4],
                children: [None; 4],
            });
        }
        child
    }

    /// Where a context has no child, it goes on as the longest shorter one would.
    fn link(&mut self) {
        let mut queue = VecDeque::from([(EMPTY, None)]);
        while let Some((context, shorter)) = queue.pop_front() {
            let children = self.0[context].children;
            let shorter = shorter.map_or([EMPTY; 4], |shorter: usize| self.0[shorter].next);
            self.0[context].next = core::array::from_fn(|at| children[at].unwrap_or(shorter[at]));
            for (child, shorter) in children.into_iter().zip(shorter) {
                if let Some(child) = child.filter(|&child| child != EMPTY) {
                    queue.push_back((child, Some(shorter)));
                }
            }
        }
    }
}
