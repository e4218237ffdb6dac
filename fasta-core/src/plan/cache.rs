//! The plans of one search. A file may have queries of several kinds, and with `Scoring::Auto`
//! their lengths choose different matrices.

use std::sync::Arc;

use super::resolved::Plan;
use crate::error::Result;
use crate::options::{Kind, Options, ignored_options};

/// Each plan that was needed so far, with the name of its default matrix.
#[derive(Default)]
pub(crate) struct Plans(Vec<(&'static str, Arc<Plan>)>);

impl Plans {
    /// The plan for a query of `query_len` residues or bases. The first of its kind gets notes.
    pub fn get(
        &mut self,
        options: &Options,
        kind: Kind,
        query_len: usize,
        note: &dyn Fn(&str),
    ) -> Result<Arc<Plan>> {
        let query_len = if kind.translates()[0] { query_len / 3 } else { query_len };
        let key = options.scoring.name_for(query_len);
        if let Some((_, plan)) =
            self.0.iter().find(|(name, plan)| *name == key && plan.kind == kind)
        {
            return Ok(plan.clone());
        }
        let plan = Arc::new(Plan::new(options, kind, query_len)?);
        if self.0.iter().all(|(_, other)| other.kind != kind) {
            if kind != Kind::Protein {
                note(&format!("searching {}", kind.describe()));
            }
            for option in ignored_options(options, kind) {
                note(&format!("{option} has no effect on this search of {}", kind.describe()));
            }
        }
        if !plan.has_evalues() {
            note(&plan.describe_statistics());
        }
        self.0.push((key, plan.clone()));
        Ok(plan)
    }
}
