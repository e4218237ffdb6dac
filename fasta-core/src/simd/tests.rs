use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::sequence::CODES;
use crate::testing::check;

struct Shifts;

fn check_shift<V: Lanes, const BY: usize>() {
    if BY < V::LANES {
        let cells: Vec<_> = (0..64).map(V::Cell::clip).collect();
        let shifted = V::load(&cells).shift_up::<BY>(V::splat(V::Cell::clip(-1))).to_array();
        for (lane, &cell) in shifted[..V::LANES].iter().enumerate() {
            assert_eq!(cell.into(), (lane as i32 - BY as i32).max(-1), "by {BY}");
        }
    }
}

fn check_shifts<V: Lanes>() {
    check_shift::<V, 1>();
    check_shift::<V, 2>();
    check_shift::<V, 4>();
    check_shift::<V, 8>();
    check_shift::<V, 16>();
    check_shift::<V, 32>();
}

impl Kernel for Shifts {
    type Output = ();
    fn run<S: Vectors>(self) {
        check_shifts::<S::I8>();
        check_shifts::<S::I16>();
        check_shifts::<S::I32>();
    }
}

#[test]
fn shifts_move_cells_across_the_whole_vector() {
    Backend::available().for_each(|backend| backend.run(Shifts));
}

#[derive(Clone, Copy)]
struct Transposition<'a> {
    source: &'a [u8],
    starts: [u32; MAX_LANES],
    table: [i8; CODES],
}

impl Kernel for Transposition<'_> {
    type Output = ();
    fn run<S: Vectors>(self) {
        let Self { source, starts, table } = self;
        for (c, column) in S::I8::transpose(source, &Starts::new(starts), 5).into_iter().enumerate()
        {
            let scores = column.lookup(&table).to_array();
            for lane in 0..S::I8::LANES {
                assert_eq!(scores[lane], table[usize::from(source[starts[lane] as usize + 5 + c])]);
            }
        }
    }
}

#[test]
fn transposed_columns_look_up_the_right_scores() {
    let cases = (vec(0..CODES as u8, 300), vec(0..280u32, MAX_LANES), any::<[i8; CODES]>());
    check(20, cases, |(source, starts, table)| {
        let kernel = Transposition { source: &source, starts: starts.try_into().unwrap(), table };
        Backend::available().for_each(|backend| backend.run(kernel));
    });
}
