//! Whether a question is exact, estimated, sampled or held against shuffles. It is always just one of these.

use crate::random::Null;

/// What the setters of a question were given. They come in any order, so only together do they make a [`Manner`].
#[derive(Clone, Copy, Debug, Default)]
pub struct ChanceSettings {
    pub estimate: bool,
    pub draws: Option<u64>,
    pub sample: Option<u64>,
    pub shuffles: Option<u64>,
    pub null: Option<Null>,
    pub fdr: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Manner {
    Exact,
    /// From this many draws, or from enough.
    Estimated(Option<u64>),
    /// This many graphlets of each size.
    Sampled(u64),
    Shuffled(Shuffling),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shuffling {
    pub count: u64,
    pub null: Null,
    pub fdr: Option<f64>,
}

pub const FDR_NEEDS: &str = "--fdr corrects the p-values of a census for the number of its shapes, so it needs --census and --shuffles";
pub const ESTIMATE_NEEDS: &str =
    "--estimate gives a count or a census, so it needs --count or --census; --sample lists random graphlets";
pub const SAMPLE_NEEDS: &str = "--sample lists graphlets; for a table from random draws, use --estimate";

impl ChanceSettings {
    /// The manner that they choose, or why they choose none.
    pub fn manner(self) -> Result<Manner, &'static str> {
        let Self { estimate, draws, sample, shuffles, null, fdr } = self;
        match (estimate, sample, shuffles) {
            (.., Some(0)) => Err("--shuffles must be at least 1"),
            _ if draws == Some(0) => Err("--draws must be at least 1"),
            _ if fdr.is_some_and(|rate| !(rate > 0.0 && rate <= 1.0)) => {
                Err("--fdr is a rate above 0 and at most 1, such as 0.05")
            }
            (.., None) if null.is_some() => Err("--null says what a shuffle moves, so it needs --shuffles"),
            (.., None) if fdr.is_some() => Err(FDR_NEEDS),
            (false, ..) if draws.is_some() => {
                Err("--draws is the effort of an estimate, so it needs --estimate")
            }
            (true, _, Some(_)) => Err(
                "--shuffles needs exact censuses: the error of each estimate would pass for variation among the shuffled graphs",
            ),
            (true, Some(_), _) | (_, Some(_), Some(_)) => Err(SAMPLE_NEEDS),
            (true, None, None) => Ok(Manner::Estimated(draws)),
            (false, Some(size), None) => Ok(Manner::Sampled(size)),
            (false, None, Some(count)) => {
                Ok(Manner::Shuffled(Shuffling { count, null: null.unwrap_or_default(), fdr }))
            }
            (false, None, None) => Ok(Manner::Exact),
        }
    }
}

impl Manner {
    /// Whether it draws graphlets at random.
    pub fn draws(self) -> bool {
        matches!(self, Self::Estimated(_) | Self::Sampled(_))
    }

    pub fn sample(self) -> Option<u64> {
        if let Self::Sampled(size) = self { Some(size) } else { None }
    }

    pub fn shuffling(self) -> Option<Shuffling> {
        if let Self::Shuffled(shuffling) = self { Some(shuffling) } else { None }
    }
}
