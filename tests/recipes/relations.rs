//! Relations on output.

#[path = "../../generated/recipes/relations.rs"]
mod api;

use std::cell::OnceCell;
use std::fmt;
use std::rc::{Rc, Weak};

use api::{CategorySerializer, CommentSerializer, PostSerializer};

pub struct Tag {
    id: i64,
    slug: &'static str,
}

impl fmt::Display for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.slug)
    }
}

pub struct Post {
    id: i64,
    topic: Tag,
    tags: Vec<Tag>,
}

pub struct Category {
    id: i64,
    parent: OnceCell<Weak<Category>>,
}

impl Category {
    fn parent(&self) -> Option<Rc<Self>> {
        self.parent.get()?.upgrade()
    }
}

pub struct Comment {
    post_id: i64,
    post: Option<Post>,
}

fn post() -> Post {
    Post { id: 1, topic: Tag { id: 2, slug: "é/b" }, tags: vec![Tag { id: 3, slug: "c" }] }
}

/// Two categories, each the parent of the other.
fn cycle() -> [Rc<Category>; 2] {
    let pair = [1, 2].map(|id| Rc::new(Category { id, parent: OnceCell::new() }));
    pair[0].parent.set(Rc::downgrade(&pair[1])).unwrap();
    pair[1].parent.set(Rc::downgrade(&pair[0])).unwrap();
    pair
}

#[test]
fn r15_relations_as_key_slug_text_link_and_object() {
    let expected = concat!(
        r##"{"url":"https://example.com/posts/1","key":2,"slug":"é/b","text":"#é/b","##,
        r#""link":"https://example.com/tags/%C3%A9%2Fb/","nested":{"id":2,"slug":"é/b"},"tags":[3]}"#,
    );
    assert_eq!(PostSerializer::new("https://example.com").to_string(post()).unwrap(), expected);
}

#[test]
fn r15_many_related_objects() {
    let selection = PostSerializer::select("fields=tags.slug&expand=tags").unwrap();
    assert_eq!(
        PostSerializer::new("").selection(&selection).to_string(post()).unwrap(),
        r#"{"tags":[{"slug":"c"}]}"#
    );
}

#[test]
fn r16_depth() {
    let [category, _parent] = cycle();
    assert_eq!(
        CategorySerializer::new().to_string(&category).unwrap(),
        r#"{"id":1,"parent":{"id":2,"parent":1}}"#
    );
    assert_eq!(
        CategorySerializer::new().depth(0).to_string(&category).unwrap(),
        r#"{"id":1,"parent":2}"#
    );
}

#[test]
fn r16_past_ten_if_asked_and_cyclic_data_ends() {
    let [category, _parent] = cycle();
    assert_eq!(
        CategorySerializer::new().depth(25).to_string(&category).unwrap().matches('{').count(),
        26
    );
    assert!(CategorySerializer::new().depth(u32::MAX).to_vec(&category).is_err());
    let root = Category { id: 9, parent: OnceCell::new() };
    assert_eq!(
        CategorySerializer::new().depth(3).to_string(root).unwrap(),
        r#"{"id":9,"parent":null}"#
    );
}

#[test]
fn r17_a_selection_says_which_relations_to_load() {
    let relations = |query| {
        CommentSerializer::new("").selection(&CommentSerializer::select(query).unwrap()).relations()
    };
    assert_eq!(relations(""), [""; 0]);
    assert_eq!(relations("expand=post&fields=post.id,post.tags"), ["post", "post.tags"]);
    assert_eq!(relations("fields=topic"), ["post"]);
}

#[test]
fn r17_keys_alone_load_nothing_and_what_was_not_loaded_is_an_error() {
    let comment = Comment { post_id: 1, post: None };
    assert_eq!(CommentSerializer::new("").to_string(&comment).unwrap(), r#"{"post":1}"#);
    let selection = CommentSerializer::select("expand=post&fields=post.id").unwrap();
    let serializer = CommentSerializer::new("").selection(&selection);
    assert_eq!(
        serializer.to_vec(&comment).unwrap_err().to_string(),
        "cannot write /post: the relation is expanded, but was not loaded"
    );
    assert_eq!(
        serializer.to_string(Comment { post: Some(post()), ..comment }).unwrap(),
        r#"{"post":{"id":1}}"#
    );
}
