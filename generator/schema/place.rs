//! Where a schema stands, in words that can name its type.
//!
//! A place depends on the path from the owning named schema and on nothing else, so that adding
//! a schema renames no other.

use std::rc::Rc;

use crate::load::{Node, Value};
use crate::spelling::{joined, pascal, recased};

#[derive(Clone)]
pub(crate) struct Place {
    pub(crate) owner: Rc<Owner>,
    /// The words from the last title on.
    pub(crate) by_title: Rc<str>,
    /// The words of the whole path.
    pub(crate) by_path: Rc<str>,
    /// Below the owner, as in a JSON Pointer.
    pub(crate) pointer: Rc<str>,
    pub(crate) role: Role,
}

/// The named schema that a place is in.
pub(crate) struct Owner {
    /// As the spec has it.
    pub(crate) key: Rc<str>,
    /// In `UpperCamelCase`.
    pub(crate) word: String,
    /// Its position in the spec: the file, and the index there.
    pub(crate) rank: (usize, usize),
    /// It is written inside an operation's request, so its types are needed for nothing else.
    pub(crate) is_request: bool,
    /// Its types take no name that another type wants. The first release had no types for such a
    /// place, and every name of that release must stay.
    pub(crate) gives_way: bool,
}

impl Owner {
    pub(crate) fn is_operation(&self) -> bool {
        self.rank.0 == usize::MAX
    }
}

/// What a schema is to its parent.
#[derive(Clone, PartialEq)]
pub(crate) enum Role {
    /// It describes a value of its own: a root, a property, an item.
    Value,
    /// A branch of a union, with the word that tells it from the others.
    Branch(Rc<str>),
    /// One of several things said of a value.
    Aspect,
}

impl Place {
    pub(super) fn root(key: &str, node: &Node, rank: (usize, usize)) -> Self {
        let word = pascal(chosen_name(node).unwrap_or(key));
        Self::of(Owner { key: key.into(), word, rank, is_request: false, gives_way: false })
    }

    /// Operations come after all files, each at its position in the document.
    pub(super) fn of_operation(word: &str, position: usize, is_request: bool) -> Self {
        Self::of(Owner {
            key: word.into(),
            word: word.to_owned(),
            rank: (usize::MAX, position),
            is_request,
            gives_way: false,
        })
    }

    /// The same root, if it must let other types have their names.
    pub(super) fn giving_way_if(self, gives_way: bool) -> Self {
        let Owner { key, word, rank, is_request, gives_way: already } = &*self.owner;
        let (key, word, gives_way) = (Rc::clone(key), word.clone(), gives_way || *already);
        Self::of(Owner { key, word, rank: *rank, is_request: *is_request, gives_way })
    }

    /// The same place in a copy of its owner, which is named with a suffix and gives way.
    pub(crate) fn in_copy(&self, suffix: &str) -> Self {
        let word = joined(&self.owner.word, suffix);
        let (key, rank) = (word.as_str().into(), self.owner.rank);
        let owner = Rc::new(Owner { key, word, rank, is_request: false, gives_way: true });
        Self { owner, ..self.clone() }
    }

    fn of(owner: Owner) -> Self {
        let owner = Rc::new(owner);
        Self {
            owner,
            by_title: "".into(),
            by_path: "".into(),
            pointer: "".into(),
            role: Role::Value,
        }
    }

    /// The place of `parent[keyword]`, or of `parent[keyword][key]`.
    pub(super) fn child(
        &self,
        parent: &Node,
        keyword: &str,
        key: Option<&str>,
        node: &Node,
    ) -> Self {
        let position = || key.and_then(|key| key.parse::<usize>().ok()).unwrap_or(0);
        let (word, role) = match (keyword, key) {
            ("properties", Some(name)) => (recased(name), Role::Value),
            ("prefixItems" | "items", Some(_)) => (format!("Item{}", position() + 1), Role::Value),
            ("items" | "additionalItems" | "unevaluatedItems", _) => {
                ("Item".to_owned(), Role::Value)
            }
            ("additionalProperties" | "patternProperties" | "unevaluatedProperties", _) => {
                ("Entry".to_owned(), Role::Value)
            }
            ("oneOf" | "anyOf", _) => {
                let branches = parent.get(keyword).map(Node::items).unwrap_or_default();
                let word = branch_word(parent, branches, position());
                let is_alone = branches
                    .iter()
                    .filter(|branch| branch.text("type") != Some("null"))
                    .nth(1)
                    .is_none();
                (if is_alone { String::new() } else { word.clone() }, Role::Branch(word.into()))
            }
            ("allOf", _) => (String::new(), Role::Aspect),
            _ => (joined(&recased(keyword), &recased(key.unwrap_or_default())), Role::Aspect),
        };
        let by_title = match title(node).filter(|_| role != Role::Aspect && !word.is_empty()) {
            Some(title) => title
                .strip_prefix(&self.owner.word)
                .filter(|rest| rest.starts_with(char::is_uppercase))
                .unwrap_or(&title)
                .into(),
            None => joined(&self.by_title, &word).into(),
        };
        let slash = if key.is_some() { "/" } else { "" };
        let pointer =
            format!("{}/{keyword}{slash}{}", self.pointer, key.unwrap_or_default()).into();
        Self {
            owner: Rc::clone(&self.owner),
            by_title,
            by_path: joined(&self.by_path, &word).into(),
            pointer,
            role,
        }
    }

    /// A place for something that is made from the schema here.
    pub(crate) fn with_suffix(&self, word: &str) -> Self {
        Self {
            by_title: joined(&self.by_title, word).into(),
            by_path: joined(&self.by_path, word).into(),
            pointer: format!("{}/{word}", self.pointer).into(),
            ..self.clone()
        }
    }

    /// For messages: `Book/properties/title`.
    pub(crate) fn describe(&self) -> String {
        format!("{}{}", self.owner.key, self.pointer)
    }
}

fn chosen_name(node: &Node) -> Option<&str> {
    node.get("x-serializer")?.text("name")
}

/// A title that is a name, and not a sentence.
pub(super) fn title(node: &Node) -> Option<String> {
    let title = node
        .text("title")
        .filter(|title| title.split_whitespace().count() <= 5 && title.len() <= 60);
    chosen_name(node).or(title).map(pascal).filter(|word| !word.is_empty())
}

/// The only string that a schema admits.
fn constant(node: &Node) -> Option<&str> {
    match node.get("enum").map(Node::items) {
        Some([only]) => only.as_str(),
        _ => node.text("const"),
    }
}

/// The first of several descriptions that no other branch shares.
fn branch_word(parent: &Node, branches: &[Node], index: usize) -> String {
    let Some(branch) = branches.get(index) else { return String::new() };
    if let Some(target) = branch.text("$ref").filter(|_| chosen_name(branch).is_none()) {
        let last = target.rsplit(['/', '#']).find(|token| !token.is_empty()).unwrap_or("Root");
        return pascal(last.trim_end_matches(".json").trim_end_matches(".yaml"));
    }
    let tag_of =
        |node: &Node, property: &str| constant(node.get("properties")?.get(property)?).map(recased);
    let declared =
        parent.get("discriminator").and_then(|discriminator| discriminator.text("propertyName"));
    let constants = branch
        .get("properties")
        .into_iter()
        .flat_map(Node::entries)
        .filter(|(_, entry)| constant(&entry.node).is_some());
    let only_key = |node: &Node| match (
        node.get("required").map(Node::items),
        node.get("properties").and_then(Node::as_mapping),
    ) {
        (Some([only]), _) => only.as_str().map(recased),
        (_, Some(properties)) if properties.len() == 1 => {
            properties.keys().next().map(|key| recased(key))
        }
        _ => None,
    };
    let kind = |node: &Node| match node.get("type").map(|kind| &kind.value) {
        Some(Value::String(kind)) if node.get("enum").is_none() => Some(recased(kind)),
        _ if node.get("enum").is_some() => Some("Choice".to_owned()),
        _ => node.get("properties").map(|_| "Object".to_owned()),
    };
    let list = |node: &Node| {
        let item = node.get("items")?;
        let item =
            item.text("$ref").and_then(|target| target.rsplit('/').next()).or(item.text("type"))?;
        Some(format!("{}List", pascal(item)))
    };
    // Comparing each branch with each other is not worth it in a huge union.
    let rivals = if branches.len() > 200 { &branches[..0] } else { branches };
    let distinct = |describe: &dyn Fn(&Node) -> Option<String>| {
        describe(branch).filter(|word| {
            !word.is_empty()
                && rivals
                    .iter()
                    .filter(|rival| describe(rival).as_ref() == Some(word))
                    .nth(1)
                    .is_none()
        })
    };
    let mut tags = declared.into_iter().chain(constants.map(|(property, _)| property));
    distinct(&title)
        .or_else(|| tags.find_map(|property| distinct(&|node| tag_of(node, property))))
        .or_else(|| distinct(&|node| constant(node).map(recased)))
        .or_else(|| distinct(&kind))
        .or_else(|| distinct(&only_key))
        .or_else(|| distinct(&|node| node.text("format").map(recased)))
        .or_else(|| distinct(&list))
        .unwrap_or_else(|| format!("Variant{}", index + 1))
}
