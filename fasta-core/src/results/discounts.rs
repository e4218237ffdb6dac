//! The note on queries whose only hits the correction for composition took away.

use super::result::QueryResult;

/// Gathers those queries, so that a whole search gets one line.
#[derive(Default)]
pub(crate) struct DiscountNote {
    first: Option<String>,
    queries: usize,
    subjects: usize,
}

impl DiscountNote {
    pub fn add(&mut self, result: &QueryResult) {
        if result.hit_count() == 0 && !result.discounted.is_empty() {
            self.first.get_or_insert_with(|| result.query.id().into());
            self.queries += 1;
            self.subjects += result.discounted.len();
        }
    }

    pub fn text(&self) -> Option<String> {
        let first = self.first.as_ref()?;
        let (who, whose) = match self.queries {
            1 => (format!("query {first} has"), "its"),
            count => (format!("{count} queries, of which {first} is the first, have"), "their"),
        };
        Some(format!(
            "{who} no hit: the correction for composition took away {} that shared {whose} bias; \
             `bias_correction` turns the correction off",
            self.subjects
        ))
    }
}
