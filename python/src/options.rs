//! Keyword arguments as the library's options, by the rules of the command's flags.

use std::path::PathBuf;

use clap::ValueEnum;
use pyo3::{exceptions::PyValueError, prelude::*};
use vizing::{
    ColorOptions, Column, ReadOptions, Setting,
    cli::{
        flags::{parse_delimiter, parse_size},
        formats::InputFormat,
        method::MethodFlags,
    },
};

use crate::errors::raise;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct MethodKeywords {
    algorithm: Option<String>,
    seed: u64,
    max_colors: Option<u32>,
    balance: bool,
    group: bool,
    effort: Option<u32>,
    time_limit: Option<f64>,
    epsilon: Option<f64>,
    kappa: Option<u64>,
    ell: Option<u64>,
    paper_constants: bool,
    warm_start: bool,
    memory: Option<String>,
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct ReadKeywords {
    format: Option<String>,
    columns: Option<(ColumnKeyword, ColumnKeyword)>,
    delimiter: Option<String>,
    header: Option<bool>,
    encoding: Option<String>,
    pick: Option<u64>,
    pick_name: Option<String>,
    multigraph: bool,
    directed: bool,
    count: Option<ColumnKeyword>,
    bipartite: Option<bool>,
    no_guess: bool,
    strict: bool,
    ignore_counts: bool,
    memory: Option<String>,
    temp_dir: Option<PathBuf>,
    pub mmap: bool,
}

/// How to read colored rows: what applies of the graph's keywords, and their own.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct RowKeywords {
    columns: Option<(ColumnKeyword, ColumnKeyword)>,
    count: Option<ColumnKeyword>,
    delimiter: Option<String>,
    encoding: Option<String>,
    color_column: Option<ColumnKeyword>,
    first_color: u32,
    no_guess: bool,
}

#[derive(FromPyObject)]
enum ColumnKeyword {
    Number(usize),
    Name(String),
}

impl MethodKeywords {
    pub fn into_options(self, py: Python<'_>) -> PyResult<ColorOptions> {
        let flags = MethodFlags {
            algorithm: choice("algorithm", self.algorithm)?,
            seed: self.seed,
            max_colors: self.max_colors,
            balance: self.balance,
            group: self.group,
            effort: self.effort,
            time_limit: self.time_limit,
            epsilon: self.epsilon,
            kappa: self.kappa,
            ell: self.ell,
            paper_constants: self.paper_constants,
            warm_start: self.warm_start,
        };
        let mut options = flags.into_options().map_err(|error| raise(py, error))?;
        options.memory = parsed("memory", self.memory, parse_size)?;
        Ok(options)
    }
}

impl ReadKeywords {
    pub fn into_options(self) -> PyResult<ReadOptions> {
        let mut options = ReadOptions::default();
        options.format = choice::<InputFormat>("format", self.format)?.map(Into::into);
        options.columns = self.columns.map(two_columns);
        options.delimiter = parsed("delimiter", self.delimiter, parse_delimiter)?;
        options.header = self.header;
        options.encoding = self.encoding;
        options.pick = self.pick;
        options.pick_name = self.pick_name;
        options.multigraph = self.multigraph;
        options.directed = self.directed;
        options.count = self.count.map(Into::into);
        if let Some(two_spaces) = self.bipartite {
            options.set(Setting::Bipartite(two_spaces));
        }
        options.no_guess = self.no_guess;
        options.strict = self.strict;
        options.ignore_counts = self.ignore_counts;
        options.memory = parsed("memory", self.memory, parse_size)?;
        options.temp_dir = self.temp_dir;
        Ok(options)
    }
}

impl RowKeywords {
    pub fn into_options(self) -> PyResult<ReadOptions> {
        let mut options = ReadOptions::default();
        options.columns = self.columns.map(two_columns);
        options.count = self.count.map(Into::into);
        options.delimiter = parsed("delimiter", self.delimiter, parse_delimiter)?;
        options.encoding = self.encoding;
        options.color_column = self.color_column.map(Into::into);
        options.first_color = self.first_color;
        options.no_guess = self.no_guess;
        Ok(options)
    }
}

fn two_columns((first, second): (ColumnKeyword, ColumnKeyword)) -> [Column; 2] {
    [first.into(), second.into()]
}

impl From<ColumnKeyword> for Column {
    fn from(column: ColumnKeyword) -> Self {
        match column {
            ColumnKeyword::Number(number) => Self::Number(number),
            ColumnKeyword::Name(name) => Self::Name(name),
        }
    }
}

/// One of the names that the flag `keyword` takes, with `_` or `-` between its words.
pub fn choice<T: ValueEnum>(keyword: &str, name: Option<String>) -> PyResult<Option<T>> {
    parsed(keyword, name, |name| {
        T::from_str(&name.replace('_', "-"), true).map_err(|_| {
            let values = T::value_variants().iter().filter_map(T::to_possible_value);
            let names: Vec<String> = values.map(|value| value.get_name().to_owned()).collect();
            format!("expected one of {}", names.join(", "))
        })
    })
}

fn parsed<T>(
    keyword: &str,
    text: Option<String>,
    parse: impl Fn(&str) -> Result<T, String>,
) -> PyResult<Option<T>> {
    let Some(text) = text else {
        return Ok(None);
    };
    let value = parse(&text)
        .map_err(|expected| PyValueError::new_err(format!("{keyword}={text:?}: {expected}")))?;
    Ok(Some(value))
}
