//! Times several ways to do one thing, in turns, so that noise hits all alike.

use std::hint::black_box;
use std::time::{Duration, Instant};

const ROUNDS: usize = 41;
/// How long each contender runs in each round.
const TURN: Duration = Duration::from_millis(12);

/// The contenders of one row. The first is ours.
#[derive(Default)]
pub struct Race<'a>(Vec<(&'static str, Box<dyn FnMut() -> Duration + 'a>)>);

/// The median time of each contender.
pub struct Times(Vec<(&'static str, Duration)>);

impl<'a> Race<'a> {
    /// Dropping the result is not timed: it is the same work for all.
    pub fn with<T>(self, name: &'static str, mut work: impl FnMut() -> T + 'a) -> Self {
        self.with_input(name, || (), move |()| work())
    }

    /// Nor is making the input.
    pub fn with_input<I, T>(
        mut self,
        name: &'static str,
        mut input: impl FnMut() -> I + 'a,
        mut work: impl FnMut(&mut I) -> T + 'a,
    ) -> Self {
        let timed = move || {
            let mut input = input();
            let start = Instant::now();
            let _result = black_box(work(black_box(&mut input)));
            start.elapsed()
        };
        self.0.push((name, Box::new(timed)));
        self
    }

    pub fn run(mut self, row: &str) -> Times {
        let mut samples = vec![Vec::new(); self.0.len()];
        for _ in 0..ROUNDS {
            for ((_, timed), samples) in self.0.iter_mut().zip(&mut samples) {
                timed();
                let (mut total, mut runs) = (Duration::ZERO, 0);
                while total < TURN {
                    total += timed();
                    runs += 1;
                }
                samples.push(total / runs);
            }
        }
        samples.iter_mut().for_each(|samples| samples.sort());
        let times = Times(
            self.0
                .iter()
                .zip(samples)
                .map(|((name, _), samples)| (*name, samples[ROUNDS / 2]))
                .collect(),
        );
        println!(
            "{row:<42}{:>10.1?}{}",
            times.0[0].1,
            times.ratios().map(cell).collect::<String>()
        );
        times
    }
}

impl Times {
    /// How many times as fast as each peer we are.
    fn ratios(&self) -> impl Iterator<Item = (&'static str, f64)> {
        self.0[1..]
            .iter()
            .map(|(name, time)| (*name, time.as_secs_f64() / self.0[0].1.as_secs_f64()))
    }
}

fn cell((name, ratio): (&str, f64)) -> String {
    format!("   {ratio:>5.2}x {name}")
}

pub fn print_geometric_mean(row: &str, all: &[Times]) {
    let Some(first) = all.first() else { return };
    let mean = |(index, (name, _)): (usize, (&'static str, f64))| {
        let logarithms =
            all.iter().filter_map(|times| times.ratios().nth(index)).map(|(_, ratio)| ratio.ln());
        (name, (logarithms.sum::<f64>() / all.len() as f64).exp())
    };
    println!("{row:<52}{}\n", first.ratios().enumerate().map(mean).map(cell).collect::<String>());
}
