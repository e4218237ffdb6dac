use super::*;
use crate::random::Random;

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

struct Transposition;

impl Kernel for Transposition {
    type Output = ();
    fn run<S: Vectors>(self) {
        let mut random = Random::new(1);
        let source: Vec<u8> = (0..1000).map(|_| random.below(CODES) as u8).collect();
        let starts = std::array::from_fn(|_| random.below(900) as u32);
        let table = std::array::from_fn(|code| 100 - 7 * code as i16).map(|score| score as i8);
        for (c, column) in
            S::I8::transpose(&source, &Starts::new(starts), 5).into_iter().enumerate()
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
    Backend::available().for_each(|backend| backend.run(Transposition));
}
