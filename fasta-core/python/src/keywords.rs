//! Keyword arguments as the fields of `Options`. A field's type decides how its value is read.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use fasta_core::{
    Alphabet, ContextModel, FurtherAlignments, Matrix, Method, Mode, Options, RankBy, Scoring,
    Shard, Simd, StartProfile, Strands,
};
use pyo3::exceptions::{PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyTuple};
use serde::Deserialize;
use serde::de::value::{Error as NameError, StrDeserializer};

use crate::error::exception;

macro_rules! keywords {
    ($($field:ident)*) => {
        pub const NAMES: &[&str] = &[$(stringify!($field)),*];

        fn set(options: &mut Options, name: &str, value: &Bound<PyAny>) -> PyResult<()> {
            match name {
                $(stringify!($field) => options.$field = read(name, value)?,)*
                _ => return Err(PyTypeError::new_err(format!("there is no option `{name}`"))),
            }
            Ok(())
        }
    };
}

fasta_core::with_option_names!(keywords);

/// The options that `keywords` name. `None` leaves any of them at its default.
pub fn options(keywords: &Bound<PyDict>) -> PyResult<Options> {
    let mut options = Options::default();
    for (name, value) in keywords.iter().filter(|(_, value)| !value.is_none()) {
        set(&mut options, &name.extract::<String>()?, &value)?;
    }
    if options.library_size == Some(0) || options.iterations == 0 {
        return Err(PyValueError::new_err("`library_size` and `iterations` must be at least 1"));
    }
    if let Some(path) = keywords.get_item("start_profile")?.filter(|path| !path.is_none()) {
        let path: PathBuf = read("start_profile", &path)?;
        StartProfile::with_profiles(&path, &mut options).map_err(exception)?;
    }
    Ok(options)
}

/// The value of the keyword `name`, or an error that names it.
pub fn read<T: Keyword>(name: &str, value: &Bound<PyAny>) -> PyResult<T> {
    let py = value.py();
    T::read(value).map_err(|error| {
        let text = format!("`{name}`: {}", error.value(py));
        if error.is_instance_of::<PyTypeError>(py) {
            PyTypeError::new_err(text)
        } else if error.is_instance_of::<PyOverflowError>(py) {
            PyValueError::new_err(format!("`{name}`: {value} is out of range"))
        } else if error.get_type(py).is(py.get_type::<PyValueError>()) {
            PyValueError::new_err(text)
        } else {
            error
        }
    })
}

pub trait Keyword: Sized {
    fn read(value: &Bound<PyAny>) -> PyResult<Self>;
}

impl<T: Keyword> Keyword for Option<T> {
    fn read(value: &Bound<PyAny>) -> PyResult<Self> {
        (!value.is_none()).then(|| T::read(value)).transpose()
    }
}

/// It depends on the scoring, so [`options`] reads it last.
impl Keyword for Option<StartProfile> {
    fn read(_: &Bound<PyAny>) -> PyResult<Self> {
        Ok(None)
    }
}

macro_rules! as_in_python {
    ($($type:ty),*) => {$(
        impl Keyword for $type {
            fn read(value: &Bound<PyAny>) -> PyResult<Self> {
                value.extract()
            }
        }
    )*};
}

as_in_python!(bool, u8, u16, i32, u64, usize, f64, String, PathBuf);

macro_rules! by_serialised_name {
    ($($type:ty),*) => {$(
        impl Keyword for $type {
            fn read(value: &Bound<PyAny>) -> PyResult<Self> {
                let name = String::read(value)?.to_lowercase();
                Self::deserialize(StrDeserializer::<NameError>::new(&name))
                    .map_err(|error| PyValueError::new_err(error.to_string()))
            }
        }
    )*};
}

by_serialised_name!(Alphabet, Method, RankBy);

fn one_of<T: Copy>(value: &Bound<PyAny>, choices: &[(&str, T)]) -> PyResult<T> {
    let given = String::read(value)?;
    let chosen = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(&given));
    chosen.map(|&(_, choice)| choice).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|&(name, _)| name).collect();
        PyValueError::new_err(format!("{given:?} is not one of {}", names.join(", ")))
    })
}

impl Keyword for Strands {
    fn read(value: &Bound<PyAny>) -> PyResult<Self> {
        one_of(
            value,
            &[("both", Self::Both), ("forward", Self::Forward), ("reverse", Self::Reverse)],
        )
    }
}

impl Keyword for Simd {
    fn read(value: &Bound<PyAny>) -> PyResult<Self> {
        use Simd::{Auto, Avx2, Avx512, Portable};
        one_of(value, &[("auto", Auto), ("avx512", Avx512), ("avx2", Avx2), ("portable", Portable)])
    }
}

impl Keyword for Mode {
    fn read(value: &Bound<PyAny>) -> PyResult<Self> {
        use Mode::{EndsFree, Global, Glocal, Local};
        one_of(
            value,
            &[("local", Local), ("global", Global), ("ends_free", EndsFree), ("glocal", Glocal)],
        )
    }
}

impl Keyword for Scoring {
    fn read(value: &Bound<PyAny>) -> PyResult<Self> {
        if !value.is_instance_of::<PyTuple>() && !value.is_instance_of::<PyList>() {
            return match &*PathBuf::read(value)?.to_string_lossy() {
                name if name.eq_ignore_ascii_case("auto") => Ok(Self::Auto),
                name => Matrix::load(name).map(Self::from).map_err(exception),
            };
        }
        match value.extract::<Vec<i8>>()?[..] {
            [matched, mismatched, ref rest @ ..]
                if rest.len() <= 1
                    && ![matched, mismatched].iter().chain(rest).any(|&score| score == i8::MIN) =>
            {
                Ok(Self::Identity { matched, mismatched, transition: rest.first().copied() })
            }
            _ => Err(PyValueError::new_err("expected two or three scores from -127 to 127")),
        }
    }
}

/// `(shortest, longest)`, either of which may be `None`.
impl Keyword for RangeInclusive<usize> {
    fn read(value: &Bound<PyAny>) -> PyResult<Self> {
        let (low, high): (Option<usize>, Option<usize>) = value.extract()?;
        Some(low.unwrap_or(0)..=high.unwrap_or(usize::MAX))
            .filter(|range| !range.is_empty())
            .ok_or_else(|| PyValueError::new_err("the shortest length is above the longest"))
    }
}

/// As the second number of the command's `-E`.
impl Keyword for FurtherAlignments {
    fn read(value: &Bound<PyAny>) -> PyResult<Self> {
        match f64::read(value)? {
            by if by > 1.0 => Ok(Self::Divided(by)),
            evalue if evalue >= 0.0 => Ok(Self::UpTo(evalue)),
            _ => Err(PyValueError::new_err("expected a number that is zero or more")),
        }
    }
}

impl Keyword for Shard {
    fn read(value: &Bound<PyAny>) -> PyResult<Self> {
        value.extract().map(|(number, of)| Self { number, of })
    }
}

impl Keyword for ContextModel {
    fn read(value: &Bound<PyAny>) -> PyResult<Self> {
        Self::load(PathBuf::read(value)?).map_err(exception)
    }
}
