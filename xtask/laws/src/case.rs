//! One spec to try, and the choice of which to try.

use std::fmt;

use clap::ValueEnum;

use crate::key::Key;
use crate::position::Position;
use crate::setting::{Owner, Setting};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Model {
    /// The generated type is the model.
    Plain,
    Own,
    /// The user's own, with a constructor, getters and setters.
    Accessors,
}

impl Model {
    const ALL: [Self; 3] = [Self::Plain, Self::Own, Self::Accessors];

    pub fn is_own(self) -> bool {
        self != Self::Plain
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Edition {
    First,
    Second,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Case {
    pub settings: Vec<Setting>,
    /// What stands between the property `x` and its text.
    pub around_value: Option<Position>,
    /// From the leaf outward. The last one ends in the object that requests are for.
    pub positions: Vec<Position>,
    pub model: Model,
    pub key: Key,
    pub edition: Edition,
}

impl Case {
    /// Adds a property wherever an object is needed and there is none.
    fn new(settings: &[Setting], wanted: &[Position], model: Model) -> Self {
        let (mut positions, mut is_object) = (Vec::new(), true);
        for &position in wanted {
            if position.holds_an_object() && !is_object {
                positions.push(Position::Property);
            }
            positions.push(position);
            is_object = position.makes_an_object() || position == Position::Recursion;
        }
        positions.extend((!is_object).then_some(Position::Property));
        Self {
            settings: settings.to_vec(),
            around_value: None,
            positions,
            model,
            key: Key::Integer,
            edition: Edition::Second,
        }
    }

    /// The same settings on a top-level property.
    pub fn control(&self) -> Self {
        Self { around_value: None, positions: Vec::new(), ..self.clone() }
    }

    pub fn has(&self, setting: Setting) -> bool {
        self.settings.contains(&setting)
    }

    pub fn any_setting(&self, test: impl Fn(Setting) -> bool) -> bool {
        self.settings.iter().copied().any(test)
    }

    pub fn any_position(&self, test: impl Fn(Position) -> bool) -> bool {
        self.positions.iter().copied().any(test)
    }

    /// Whether a second spec gives the types of its models.
    pub fn has_storage(&self) -> bool {
        self.model.is_own() || self.positions.contains(&Position::JsonColumn)
    }

    /// Whether the outermost object lists a changeset, which has a field for each of its own.
    pub fn has_changeset(&self) -> bool {
        self.model.is_own() && !self.any_position(|own| own == Position::ParentWithoutModel)
    }

    /// Whether requests reach the leaf.
    pub fn takes_input(&self) -> bool {
        !self.positions.contains(&Position::ExpandedRelation)
    }

    /// Whether neither a request nor a default gives `x` to a new model.
    pub fn is_x_the_servers(&self) -> bool {
        use Setting::*;
        let has = |settings: &[Setting]| self.any_setting(|setting| settings.contains(&setting));
        let is_read_only =
            has(&[ReadOnly]) || (has(&[Visible]) && !has(&[Writable, VisibleAndWritable]));
        has(&[NotStored, Computed]) || (is_read_only && !has(&[Hidden, DefaultHook]))
    }

    /// A plain type has no field for a write-only property. In edition 1 it has one for a property
    /// that only holds something write-only. A JSON column keeps whatever it has.
    pub fn holds_what_its_control_cannot(&self) -> bool {
        let is_write_only = self.has(Setting::WriteOnly) || self.has(Setting::Password);
        let holds_it_inside = is_write_only
            && self.around_value.is_some()
            && self.model == Model::Plain
            && self.edition == Edition::First;
        holds_it_inside
            || (self.has(Setting::NotStored) && self.positions.contains(&Position::JsonColumn))
    }

    /// The level whose property names the view of the leaf.
    pub fn level_with_view(&self) -> Option<usize> {
        let first = self.positions.iter().position(|position| {
            position.makes_an_object()
                || matches!(position, Position::TaggedVariant | Position::Recursion)
        });
        first.map(|index| index + 1).filter(|_| self.has(Setting::NestedView))
    }

    /// Whether the spec means anything.
    fn is_meaningful(&self) -> bool {
        let needs_own = self.any_setting(Setting::needs_own_model)
            || self.any_position(Position::needs_own_model)
            || self.key == Key::Converted;
        let fits_model = match self.model {
            Model::Plain => !needs_own,
            Model::Own => !self.any_position(Position::needs_plain_model),
            Model::Accessors => {
                !self.any_position(|own| own.needs_plain_model() || own.merges_models())
            }
        };
        let has_place_for_view = self.level_with_view().is_none_or(|level| {
            let position = self.positions[level - 1];
            position.is_property()
                || matches!(position, Position::TaggedVariant | Position::Recursion)
        });
        let clashes = [
            // The declared default is one string.
            self.has(Setting::DefaultValue) && self.any_setting(Setting::is_about_a_list),
            // A property that is declared only under a condition has no type to split.
            self.has(Setting::Separator) && self.any_position(Position::is_conditional),
            // Under a condition, `default` is only an annotation.
            self.has(Setting::DefaultValue) && self.any_position(Position::is_conditional),
            // Both use one key, or one hook.
            self.has(Setting::Prepare) && self.has(Setting::ChosenView),
            self.has(Setting::Computed)
                && (self.has(Setting::Hidden) || self.has(Setting::DefaultHook)),
            // Edition 2 does not fill the field of a new object with its `Default`.
            self.has(Setting::NeverEmpty) && self.edition == Edition::Second,
            // `prepare` borrows its models, and a `Value` has none to lend.
            self.has(Setting::Prepare) && self.positions.contains(&Position::JsonColumn),
            // Two objects would get the same default, which is then rightly not unique.
            self.any_setting(|own| {
                matches!(own, Setting::Unique | Setting::UniqueTogether | Setting::Connection)
            }) && self.any_setting(|own| {
                matches!(own, Setting::Hidden | Setting::DefaultHook | Setting::DefaultValue)
            }) && self.any_position(|own| !own.makes_an_object()),
            // A model with a setter is made by its constructor.
            self.has(Setting::Setter) && self.model != Model::Accessors,
            // The relation and the key would have to name one type of the application's.
            !self.key.is_plain() && !self.takes_input(),
            // No hook would wait.
            self.has(Setting::Connection) && !self.takes_input(),
            // The programs can load and dump such an object only at the top.
            self.positions.iter().rev().skip(1).any(|position| position.changes_the_model()),
            // A group is a part of its parent's model, and so no model that could hold another.
            self.positions.windows(2).any(|pair| pair == [Position::Recursion, Position::Group]),
            // Both would have a property of the same name.
            self.positions.windows(2).any(|pair| pair == [Position::Recursion; 2]),
        ];
        fits_model && has_place_for_view && !clashes.contains(&true)
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { settings, positions, model, key, edition, .. } = self;
        write!(f, "{settings:?}")?;
        if let Some(position) = self.around_value {
            write!(f, " on its {position:?}")?;
        }
        write!(f, " at {positions:?}, {model:?} model, {key:?} key, {edition:?} edition")
    }
}

/// Every setting at every position on each kind of model, and each kind of key wherever one counts.
pub fn singles() -> Vec<Case> {
    let mut cases = Vec::new();
    for model in Model::ALL {
        for &setting in Setting::value_variants() {
            let at = |position: &Position| Case::new(&[setting], &[*position], model);
            cases.extend(Position::value_variants().iter().map(at));
            if setting.keywords().0 == Owner::Value {
                let top = Case::new(&[setting], &[], model);
                cases.extend(
                    Position::OF_VALUES
                        .map(|around| Case { around_value: Some(around), ..top.clone() }),
                );
            }
        }
        for &key in Key::value_variants() {
            for position in [Position::KeyedItem, Position::LinkedObject, Position::Recursion] {
                let with = |setting| Case { key, ..Case::new(&[setting], &[position], model) };
                cases.extend([Setting::Nothing, Setting::Password, Setting::Writable].map(with));
            }
        }
    }
    // Edition 2 does not fill the field of a new object with its `Default`.
    for case in cases.iter_mut().filter(|case| case.has(Setting::NeverEmpty)) {
        case.edition = Edition::First;
    }
    cases.retain(Case::is_meaningful);
    cases
}

/// The combinations that have broken a law before, whatever the seed.
pub fn regressions() -> Vec<Case> {
    use Position::TupleSlot;
    use Setting::{DefaultHook, Filter, Messages, Password, Separator, Setter, Validate};
    let in_tuple = |setting, model| Case {
        around_value: Some(Position::Item),
        ..Case::new(&[setting], &[TupleSlot], model)
    };
    let keyed = |key| Case { key, ..Case::new(&[Password], &[Position::KeyedItem], Model::Own) };
    vec![
        Case::new(&[Filter, DefaultHook], &[], Model::Plain),
        Case::new(&[Filter, DefaultHook], &[], Model::Own),
        Case::new(&[Separator, Validate], &[TupleSlot], Model::Plain),
        in_tuple(Validate, Model::Plain),
        in_tuple(Messages, Model::Plain),
        Case::new(&[Setter], &[], Model::Accessors),
        keyed(Key::Cleaned),
        keyed(Key::Converted),
        keyed(Key::Validated),
    ]
}

/// Cases that have by turns two positions and two settings.
pub fn pairs(count: usize, random: &mut fastrand::Rng) -> Vec<Case> {
    fn some<T: Copy>(all: &[T], count: usize, random: &mut fastrand::Rng) -> Vec<T> {
        (0..count).map(|_| all[random.usize(..all.len())]).collect()
    }
    let mut cases = Vec::new();
    while cases.len() < count {
        let (settings, positions) = if cases.len() % 2 == 0 { (1, 2) } else { (2, 1) };
        let mut settings = some(Setting::value_variants(), settings, random);
        settings.dedup();
        let positions = some(Position::value_variants(), positions, random);
        let model = some(&Model::ALL, 1, random)[0];
        let case = Case {
            key: some(Key::value_variants(), 1, random)[0],
            edition: some(&[Edition::First, Edition::Second], 1, random)[0],
            ..Case::new(&settings, &positions, model)
        };
        cases.extend(Some(case).filter(Case::is_meaningful));
    }
    cases
}
