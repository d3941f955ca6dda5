//! Cytoscape's simple interaction format: `source relation target...`, or a lone vertex.

use std::collections::HashSet;

use super::lists;
use crate::{
    error::{Error, InputFault, Result},
    format::Format,
    ingest::{
        bytes::{
            cursor::{content_lines, is_any_of, is_filler, is_numeric, trim},
            items::{BLANKS, items},
        },
        reading::{Found, Reading},
        spelling::Spelling,
        table::column_names,
    },
    setting::Setting,
    text::quoted,
};

/// The relations that Cytoscape's manual lists.
const USUAL_RELATIONS: &[&str] = &["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"];
/// What header rows call the second column.
const RELATION_HEADINGS: &[&str] = &["interaction", "interaction_type", "relation", "type"];
/// A second column with more values than this is not taken for relations, unless the name says so.
const MAX_RELATIONS: usize = 12;

/// By the format's rule, a file with any tab is separated by tabs, and its names may hold spaces.
fn separator(sample: &[u8]) -> u8 {
    let has_tab = |text: &[u8]| memchr::memchr(b'\t', text).is_some();
    // The look at the whole sample is quick, and spares most files the look at each line.
    if has_tab(sample) && content_lines(sample).any(has_tab) {
        b'\t'
    } else {
        BLANKS
    }
}

fn is_header(line: &[u8], separator: u8) -> bool {
    let heading = items(line, separator).nth(1);
    heading.is_some_and(|heading| is_any_of(heading, RELATION_HEADINGS))
}

/// Whether the first line is like `node1 interaction node2`, and no other has that relation.
fn has_header(sample: &[u8], separator: u8) -> bool {
    let mut lines = content_lines(sample);
    let first = lines.next().unwrap_or_default();
    let [source, _, target, ..] = items(first, separator).collect::<Vec<_>>()[..] else {
        return false;
    };
    let differ_in_last_letter = source.len() > 3 && target.starts_with(&source[..source.len() - 1]);
    let are_names = differ_in_last_letter || column_names::naming(source, target).is_some();
    are_names && is_header(first, separator) && !lines.any(|line| is_header(line, separator))
}

/// Rows of one width may be any table, so without the name `.sif` this asks for ragged rows.
pub fn recognizes(sample: &[u8], is_named_sif: bool) -> bool {
    let separator = separator(sample);
    let lines_above = usize::from(is_named_sif && has_header(sample, separator));
    let first = content_lines(sample).next().unwrap_or_default();
    if lines_above > 0 && items(first, separator).count() > 3 {
        return false;
    }
    let mut sources = HashSet::new();
    let mut relations = HashSet::new();
    let mut targets = HashSet::new();
    let mut widths = HashSet::new();
    let mut interactions = 0;
    let is_relation =
        |word, line| is_named_sif || (!is_numeric(word) && !is_header(line, separator));
    for (index, line) in content_lines(sample).enumerate().skip(lines_above) {
        let row: Vec<&[u8]> = items(line, separator).collect();
        match row[..] {
            [] => continue,
            [_] => {}
            [_, relation, _, ..] if is_relation(relation, line) => {
                relations.insert(relation);
                targets.extend(row[2..].iter().copied());
                interactions += 1;
            }
            _ => return false,
        }
        if relations.len() > MAX_RELATIONS && !is_named_sif {
            return false;
        }
        sources.insert(row[0]);
        // A title above a table is no lone vertex, and may have any number of words.
        if index > 0 && interactions > 0 {
            widths.insert(row.len());
        }
    }
    let relations_are_no_vertices =
        relations.is_disjoint(&sources) && relations.is_disjoint(&targets);
    if interactions == 0 || !relations_are_no_vertices {
        return false;
    }
    let are_usual = relations
        .iter()
        .all(|word| is_any_of(word, USUAL_RELATIONS));
    let recur = interactions >= 3 * relations.len();
    let sources_are_targets = 3 * sources.intersection(&targets).count() >= sources.len();
    // Such as `a binds b 0.5`, where some rows lack the score.
    let has_scores =
        targets.iter().any(|word| is_numeric(word)) && !sources.iter().any(|word| is_numeric(word));
    let is_unmistakable =
        widths.len() > 1 && !has_scores && (are_usual || (recur && sources_are_targets));
    is_named_sif || is_unmistakable
}

pub fn read(reading: &mut Reading<'_, '_>) -> Result<Found> {
    let (sample, _) = reading.stream.sample()?;
    let separator = reading
        .options
        .delimiter
        .unwrap_or_else(|| separator(sample));
    let relations: HashSet<Vec<u8>> = content_lines(sample)
        .filter_map(|line| Some(items(line, separator).nth(1)?.to_vec()))
        .collect();
    // By the format's rule, such a line would be a lone vertex with blanks in its name.
    let is_interaction_in_blanks = |line: &[u8]| {
        let mut words = items(line, BLANKS).skip(1);
        words.next().is_some_and(|word| relations.contains(word)) && words.next().is_some()
    };
    skip_header(reading, separator)?;
    let lists = lists::read(reading, |line, labels| {
        labels.extend(items(line, separator));
        if labels.len() == 2 {
            return Err(format!(
                "expected `SOURCE RELATION TARGET` but found {}; is the file cut off?",
                quoted(line)
            ));
        }
        if labels.len() == 1 && separator != BLANKS && is_interaction_in_blanks(line) {
            return Err(format!(
                "{} is separated by blanks, unlike other lines; separate all lines in one way",
                quoted(line)
            ));
        }
        if labels.len() > 2 {
            labels.remove(1);
        }
        Ok(())
    })?;
    let numbering =
        Spelling::Literal.number(lists.ids, reading.options.bipartite, reading.context)?;
    Ok(Found {
        format: Format::Sif,
        numbering,
        declared: None,
    })
}

/// SIF has no header, but some programs write one.
fn skip_header(reading: &mut Reading<'_, '_>, separator: u8) -> Result<()> {
    reading.stream.skip_lines(is_filler)?;
    let number = reading.stream.line + 1;
    let (sample, _) = reading.stream.sample()?;
    let line = content_lines(sample).next().unwrap_or_default();
    if !has_header(sample, separator) {
        return Ok(());
    }
    if items(line, separator).count() > 3 {
        let cures = [Setting::Format(Format::EdgeList), Setting::Columns([1, 3])];
        let message = format!(
            "this is a table with more columns than SIF has; pass {} and {}",
            cures[0], cures[1]
        );
        let error = Error::refusal(InputFault::Unsupported, message);
        return Err(error.on_line(number).cured_by(cures));
    }
    let message = format!("took {} for a header", quoted(trim(line)));
    reading.notes.assume(number, message);
    reading.stream.next_line()?;
    Ok(())
}
