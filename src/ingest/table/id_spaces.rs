//! Whether the two ends are one id space, or two kinds of thing that happen to share numbers.
//!
//! Read as one space, user 1 and film 1 become one vertex, and their edge a loop. Three signs
//! suggest two spaces: the nouns in the header, unlike ranges, and as many loops as chance gives.

use super::{
    column_names,
    decision::{Decision, GIVEN},
    profile::Pairing,
};
use crate::{ingest::options::ReadOptions, interpretation::Doubt, setting::Setting, text::quoted};

/// The ranges differ if 1/5 of one end's ids, and at least 4, exceed all of the other's.
const BEYOND_ONE_IN: u64 = 5;
const MIN_IDS_BEYOND: u64 = 4;

/// Whether there are two id spaces. `declared` is the answer of our own heading or CSV header, if
/// there is one.
pub fn decide(declared: Option<bool>, options: &ReadOptions) -> Decision<bool> {
    match (options.bipartite, declared) {
        (true, _) => Decision::sure(true, GIVEN),
        (false, Some(two_spaces)) => Decision::sure(two_spaces, "the file says so"),
        (false, None) if options.no_bipartite => Decision::sure(false, GIVEN),
        (false, None) => Decision::sure(false, "that is the convention"),
    }
}

/// A warning, if ends that were read as one id space look like two.
pub fn doubt(ends: &Pairing, names: Option<[&[u8]; 2]>) -> Option<Doubt> {
    let labels = &ends.labels;
    // Words do not coincide by chance, and without shared ids the two readings color alike.
    let [first, second] = labels.extents?;
    if labels.shared == 0 {
        return None;
    }
    let nouns = names.filter(|[one, other]| column_names::are_two_kinds(one, other));
    let ranges_differ = (0..2).any(|end| {
        let beyond = labels.above_the_other[end];
        beyond >= MIN_IDS_BEYOND && BEYOND_ONE_IN * beyond >= labels.distinct[end]
    });
    let sign = match nouns {
        Some([one, other]) if ranges_differ || !ends.avoids_loops() => {
            format!(
                "{} and {} sound like two kinds of thing",
                quoted(one),
                quoted(other)
            )
        }
        None if ranges_differ && ends.has_loops_by_chance() => format!(
            "the first runs to {} and the second to {}, and some rows have one number in both",
            first.1, second.1
        ),
        _ => return None,
    };
    let cure = Setting::Bipartite(true);
    Some(Doubt {
        line: None,
        message: format!(
            "took equal ids in the two columns for one vertex, but {sign}; if the columns number different things, pass {cure}"
        ),
        summary: "the columns may be two id spaces",
        cure: Some(cure),
        confirmation: Some(Setting::Bipartite(false)),
    })
}
