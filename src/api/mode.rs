//! The role of randomness in a question: its answer is exact, estimated, sampled, or compared with random graphs.
//!
//! The builder methods of `Question` can be called in any order, so they only record their arguments in
//! [`RandomSettings`]. [`RandomSettings::mode`] then turns those into exactly one [`AnswerMode`], or rejects the
//! combination. Whether the mode suits the kind of answer is checked afterwards, in `validation.rs`.
//!
//! A *draw* is one random attempt to pick a graphlet (a small connected subgraph). A *shuffle* is one random graph
//! of a null model. A *census* is the number of graphlets of each shape.

use super::error::{Error, reject_if};
use crate::diagnostic::{Message, message};
use crate::random::Null;

/// The unvalidated arguments of the `Question` methods with the same names. `None` means that it was not called.
#[derive(Clone, Copy, Debug, Default)]
pub struct RandomSettings {
    /// Whether to estimate counts from draws.
    pub estimate: bool,
    /// The number of draws for each size in an estimate.
    pub draws: Option<u64>,
    /// The number of random graphlets to list for each size.
    pub sample: Option<u64>,
    /// The number of shuffles to compare with.
    pub shuffles: Option<u64>,
    /// Whether the caller supplies the random graphs to compare with.
    pub against: bool,
    /// The null model of the shuffles.
    pub null: Option<Null>,
    /// The false discovery rate by which the rows of a census are filtered.
    pub fdr: Option<f64>,
}

/// How a question is answered.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AnswerMode {
    /// Every graphlet is listed or counted.
    Exact,
    /// Counts are estimated from `draws` draws for each size; with `None`, from as many as it takes to know the total
    /// to within 1%.
    Estimated { draws: Option<u64> },
    /// For each size, `sample_size` uniformly random graphlets are listed.
    Sampled { sample_size: u64 },
    /// Exact counts are compared with the counts in random graphs. `fdr` is the false discovery rate in (0, 1] by which the
    /// rows of a census are filtered, if they are.
    Compared { source: RandomSource, fdr: Option<f64> },
}

/// Where the random graphs of a comparison come from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RandomSource {
    /// `count` shuffles, at least 1, of the null model `null`.
    Shuffles { count: u64, null: Null },
    /// The caller supplies them.
    Supplied,
}

impl RandomSource {
    /// Returns the option that selects this source, for messages.
    pub fn option(self) -> Message {
        match self {
            Self::Shuffles { .. } => message!("{--shuffles}"),
            Self::Supplied => message!("{--against}"),
        }
    }
}

pub const FDR_NEEDS_SHUFFLED_CENSUS: Message = message!(
    "{--fdr} corrects the p-values of a census for the number of its shapes, so it needs {--census} and \
     {--shuffles} or {--against}"
);
pub const SAMPLE_NEEDS_LISTING: Message =
    message!("{--sample} lists graphlets; for a table from random draws, use {--estimate}");

impl RandomSettings {
    /// Returns the mode that the settings select, or a usage error for the first rule that they break.
    pub fn mode(self) -> Result<AnswerMode, Error> {
        let Self { estimate, draws, sample, shuffles, against, null, fdr } = self;

        // Values out of range. The test of the rate also rejects NaN.
        reject_if(shuffles == Some(0), message!("{--shuffles} must be at least 1"))?;
        reject_if(draws == Some(0), message!("{--draws} must be at least 1"))?;
        reject_if(
            fdr.is_some_and(|rate| !(rate > 0.0 && rate <= 1.0)),
            message!("{--fdr} is a rate above 0 and at most 1, such as 0.05"),
        )?;

        reject_if(
            against && (shuffles.is_some() || null.is_some()),
            message!("{--against} supplies the random graphs, so it takes no {--shuffles} or {--null}"),
        )?;
        let source = match shuffles {
            Some(count) => Some(RandomSource::Shuffles { count, null: null.unwrap_or_default() }),
            None => against.then_some(RandomSource::Supplied),
        };

        // Settings that refine a mode which was not selected.
        reject_if(
            null.is_some() && shuffles.is_none(),
            message!("{--null} says what a shuffle moves, so it needs {--shuffles}"),
        )?;
        reject_if(fdr.is_some() && source.is_none(), FDR_NEEDS_SHUFFLED_CENSUS)?;
        reject_if(
            draws.is_some() && !estimate,
            message!("{--draws} is the effort of an estimate, so it needs {--estimate}"),
        )?;

        match (estimate, sample, source) {
            (false, None, None) => Ok(AnswerMode::Exact),
            (true, None, None) => Ok(AnswerMode::Estimated { draws }),
            (false, Some(sample_size), None) => Ok(AnswerMode::Sampled { sample_size }),
            (false, None, Some(source)) => Ok(AnswerMode::Compared { source, fdr }),
            (true, _, Some(source)) => Err(Error::usage(message!(
                "{option} needs exact censuses: the error of each estimate would pass for variation among the \
                 random graphs",
                option = source.option(),
            ))),
            (true, Some(_), None) | (false, Some(_), Some(_)) => Err(Error::usage(SAMPLE_NEEDS_LISTING)),
        }
    }
}

impl AnswerMode {
    /// Returns whether the mode draws graphlets at random, for an estimate or for a sample.
    pub fn draws_graphlets(self) -> bool {
        matches!(self, Self::Estimated { .. } | Self::Sampled { .. })
    }

    /// Returns the number of graphlets to list for each size, if the mode is `Sampled`.
    pub fn sample_size(self) -> Option<u64> {
        if let Self::Sampled { sample_size } = self { Some(sample_size) } else { None }
    }
}
