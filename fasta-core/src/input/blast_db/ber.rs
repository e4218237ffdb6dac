//! Binary ASN.1 (BER) as NCBI writes it.
//!
//! A string or an integer is a tag, a length and the content. Any other value is a tag, the byte
//! 0x80, its members, and two zero bytes. Each field of a structure, and each case of a choice, is
//! wrapped in a value whose tag has its number. Every method gives None for malformed input.

const SEQUENCE: u8 = 0x30;
const FIELD: u8 = 0xa0;
const CONSTRUCTED: u8 = 0x20;
const INDEFINITE: u8 = 0x80;

/// The bytes that are still to be read.
pub(super) struct Cursor<'a>(pub &'a [u8]);

impl<'a> Cursor<'a> {
    /// Passes over these two bytes, if they come next.
    #[inline]
    fn accept(&mut self, bytes: [u8; 2]) -> bool {
        self.0.strip_prefix(&bytes).map(|rest| self.0 = rest).is_some()
    }

    /// Passes over the end of a value, if it comes next.
    #[inline]
    fn accept_end(&mut self) -> bool {
        self.accept([0, 0])
    }

    /// The tag and the content of a value that has a length.
    #[inline]
    fn primitive(&mut self) -> Option<(u8, &'a [u8])> {
        let (&[tag, first], mut rest) = self.0.split_first_chunk()?;
        let mut len = usize::from(first);
        if first >= INDEFINITE {
            let digits;
            (digits, rest) =
                rest.split_at_checked(len - 0x80).filter(|_| matches!(len, 0x81..=0x84))?;
            len = digits.iter().fold(0, |len, &digit| len << 8 | usize::from(digit));
        }
        let content;
        (content, self.0) = rest.split_at_checked(len)?;
        Some((tag, content))
    }

    /// A VisibleString or a UTF8String.
    #[inline]
    pub fn string(&mut self) -> Option<&'a [u8]> {
        self.primitive().filter(|(tag, _)| matches!(tag, 0x1a | 0x0c)).map(|(_, text)| text)
    }

    /// An INTEGER, or NCBI's BigInt.
    #[inline]
    pub fn integer(&mut self) -> Option<i64> {
        let (0x02 | 0x42, [first, rest @ ..]) = self.primitive()? else { return None };
        let push = |number: i64, &digit: &u8| number << 8 | i64::from(digit);
        (rest.len() < 8).then(|| rest.iter().fold(i64::from(*first as i8), push))
    }

    /// A list, each of whose items is read by `read`.
    #[inline]
    pub fn list(&mut self, mut read: impl FnMut(&mut Self) -> Option<()>) -> Option<()> {
        self.accept([SEQUENCE, INDEFINITE]).then_some(())?;
        while !self.accept_end() {
            read(self)?;
        }
        Some(())
    }

    /// A choice. `read` gets the number of the case, and reads its value.
    #[inline]
    pub fn choice<T>(&mut self, read: impl FnOnce(&mut Self, u8) -> Option<T>) -> Option<T> {
        let [tag @ FIELD..0xbf, INDEFINITE, rest @ ..] = self.0 else { return None };
        self.0 = rest;
        read(self, tag - FIELD).filter(|_| self.accept_end())
    }

    /// A structure. `read` gets the number of each field that is there, and reads its value.
    #[inline]
    pub fn structure(&mut self, mut read: impl FnMut(&mut Self, u8) -> Option<()>) -> Option<()> {
        let mut next_field = 0;
        self.list(|cursor| {
            cursor.choice(|cursor, field| {
                (field >= next_field).then_some(())?;
                next_field = field + 1;
                read(cursor, field)
            })
        })
    }

    /// Passes over one value of any type.
    pub fn skip(&mut self) -> Option<()> {
        let mut depth = 0_usize;
        loop {
            match self.0 {
                [0, ..] => depth = depth.checked_sub(1).filter(|_| self.accept_end())?,
                [tag, INDEFINITE, rest @ ..] if tag & CONSTRUCTED != 0 => {
                    self.0 = rest;
                    depth += 1;
                }
                _ => _ = self.primitive()?,
            }
            if depth == 0 {
                return Some(());
            }
        }
    }
}
