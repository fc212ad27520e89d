//! Which features of the runtime does the code need?

use std::collections::BTreeSet;

use super::{Body, Format, Module, Step, Type};
use crate::config::Dates;
use crate::schema::{Engine, Pattern};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Feature {
    Backtracking,
    Base64,
    Chrono,
    Client,
    Compact,
    Decimal,
    File,
    Regex,
    Serde,
    Server,
    Time,
    TimeRs,
    Uri,
    Uuid,
}

impl Feature {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Backtracking => "backtracking",
            Self::Base64 => "base64",
            Self::Chrono => "chrono",
            Self::Client => "client",
            Self::Compact => "compact",
            Self::Decimal => "decimal",
            Self::File => "file",
            Self::Regex => "regex",
            Self::Serde => "serde",
            Self::Server => "server",
            Self::Time => "time",
            Self::TimeRs => "time-rs",
            Self::Uri => "uri",
            Self::Uuid => "uuid",
        }
    }

    fn of_pattern(pattern: &Pattern) -> Option<Self> {
        match pattern.engine() {
            Engine::Runs(_) => None,
            Engine::Linear(_) => Some(Self::Regex),
            Engine::Backtracking(_) => Some(Self::Backtracking),
        }
    }
}

impl Module {
    pub(crate) fn features(&self, options: &crate::config::Options) -> BTreeSet<Feature> {
        let mut features = BTreeSet::from_iter(options.serde.then_some(Feature::Serde));
        features.extend((options.server || options.webhooks).then_some(Feature::Server));
        features.extend((options.client || options.webhooks).then_some(Feature::Client));
        let mut steps: Vec<&Step> =
            self.checks.iter().flat_map(|function| &function.steps).collect();
        for def in &self.types {
            steps.extend(&def.steps);
            if let Body::Struct(body) = &def.body {
                features.extend(
                    body.maps.iter().filter_map(|map| Feature::of_pattern(map.pattern.as_ref()?)),
                );
            }
            for layer in def.body.types().into_iter().flat_map(Type::layers) {
                match layer {
                    Type::Format(Format::Date | Format::DateTime) => {
                        features.extend([match self.dates {
                            Dates::Jiff => Feature::Time,
                            Dates::Chrono => Feature::Chrono,
                            Dates::Time => Feature::TimeRs,
                        }])
                    }
                    Type::Own(rust) if rust.has_crate("chrono") => {
                        features.extend([Feature::Chrono])
                    }
                    Type::Own(rust) if rust.has_crate("time") => features.extend([Feature::TimeRs]),
                    Type::Format(format) => features.extend(format.feature()),
                    Type::CompactString => features.extend([Feature::Compact]),
                    Type::DecimalNumber => features.extend([Feature::Decimal]),
                    Type::Checked(_, own) => steps.extend(own),
                    _ => {}
                }
            }
        }
        while let Some(step) = steps.pop() {
            match step {
                Step::File { .. } => features.extend([Feature::File]),
                Step::Format(format) => features.extend(format.feature()),
                _ => {}
            }
            features.extend(step.patterns().iter().filter_map(Feature::of_pattern));
            steps.extend(step.nested());
        }
        features
    }
}
