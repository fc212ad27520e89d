//! The time and the memory that a command takes.

use std::fmt;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::ensure;
use wait4::Wait4;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cost {
    time: Duration,
    /// The most that one process held.
    bytes: u64,
}

impl Cost {
    pub fn of(command: &mut Command) -> anyhow::Result<Self> {
        let start = Instant::now();
        let usage = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn()?.wait4()?;
        ensure!(usage.status.success(), "{command:?} failed");
        Ok(Self { time: start.elapsed(), bytes: usage.rusage.maxrss })
    }

    /// The median of each of two contenders, which are measured in turns.
    pub fn in_turns<T>(
        mut contenders: [T; 2],
        measure: impl Fn(&mut T) -> anyhow::Result<Self>,
    ) -> anyhow::Result<[Self; 2]> {
        const ROUNDS: usize = 5;
        let mut samples = [Vec::new(), Vec::new()];
        for _ in 0..ROUNDS {
            for (contender, samples) in contenders.iter_mut().zip(&mut samples) {
                samples.push(measure(contender)?);
            }
        }
        Ok(samples.map(|mut samples| *samples.select_nth_unstable(ROUNDS / 2).1))
    }

    /// Of this, and then another.
    pub fn then(self, other: Self) -> Self {
        Self { time: self.time + other.time, bytes: self.bytes.max(other.bytes) }
    }

    /// Prints a row with this cost, and how another compares.
    pub fn print(self, row: &str, other_name: &str, other: Self) {
        let time = other.time.div_duration_f64(self.time);
        let memory = other.bytes as f64 / self.bytes as f64;
        println!(
            "{row:<42}{self}   {other_name}: {other}, {time:.2}x the time, {memory:.2}x the memory"
        );
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.2} s, {} MB", self.time.as_secs_f64(), self.bytes / 1_000_000)
    }
}
