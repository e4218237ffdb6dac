//! The ways in which the programs of the FASTA package differ from `fasta search`, and what only
//! the command may ask for.

/// What a search does differently under a linked name, such as `ssearch36`. All are off by default.
/// They are no part of the API.
#[derive(Clone, Debug, Default)]
pub struct Habits {
    /// Report no further alignment that is new only in the query.
    pub no_query_copies: bool,
    /// Trim no alignment unless an option asks for it.
    pub reports_optimum: bool,
    /// How many subjects are reported where there are no E-values, if not the usual number.
    pub hits_without_statistics: Option<usize>,
    /// Mask no DNA subject that is all in lower case.
    pub spares_lower_case_dna: bool,
    /// In a global search, pass over subjects of quite another length than the query.
    pub similar_lengths: bool,
    /// Do lalign36's job: list at most this many alignments that share no pair.
    pub lalign_max_alignments: Option<usize>,
    /// Among those, list a sequence's whole alignment with itself too.
    pub with_identity: bool,
    /// Leave very many hits of a query in a temporary file. Only a `Report` can read them there.
    pub stores_hits: bool,
    /// Leave out the residues of alignments. Only a format without [rows](crate::Format::has_rows)
    /// can write them then.
    pub omits_rows: bool,
    /// Work out E-values as if the library had this many residues, as under BLAST's `-dbsize`.
    pub library_residues: Option<u64>,
    /// Trim by an X-drop of this many bits alone, as BLAST does.
    pub x_drop_bits: Option<f64>,
    /// Refuse several queries, since the format holds one.
    pub takes_one_query: bool,
    /// How many bars the histogram has, if their number is fixed.
    pub histogram_bars: Option<u8>,
}
