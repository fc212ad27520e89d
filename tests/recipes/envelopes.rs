//! Objects around a model: envelopes and pages.

#[path = "../../generated/recipes/envelopes.rs"]
mod api;

use std::collections::HashMap;
use std::sync::Mutex;

use api::{
    ArticleHooks, ArticleSerializer, ArticleServerFields, DigestModel, DigestSerializer,
    ManyArticlesInput, ManyArticlesOf, OneArticleInput, OneArticleOf, PageOf, ReplyInput, ReplyOf,
};
use proptest::prelude::*;
use serde_json::json;
use specwire_runtime::{HookError, Paging, Position, Value, block_on};

use crate::{faults, valid, verdicts};

#[derive(Debug, Clone, PartialEq)]
pub struct Article {
    id: i64,
    title: String,
}

fn articles(count: i64) -> Vec<Article> {
    (1..=count).map(|id| Article { id, title: id.to_string() }).collect()
}

/// It notes the number of articles in each query.
#[derive(Default)]
struct Likes(Mutex<Vec<usize>>);

impl ArticleHooks for Likes {
    async fn likes_by_id(&self, articles: &[&Article]) -> Result<HashMap<i64, i64>, HookError> {
        self.0.lock().unwrap().push(articles.len());
        Ok(articles.iter().map(|article| (article.id, article.id * 10)).collect())
    }

    fn likes(&self, article: &Article, likes_by_id: &HashMap<i64, i64>) -> i64 {
        likes_by_id[&article.id]
    }
}

#[test]
fn r45_replies_in_envelopes() {
    let (likes, articles) = (Likes::default(), articles(2));
    let serializer = ArticleSerializer::new(&likes);

    let one = block_on(serializer.to_string(OneArticleOf { article: &articles[0] }));
    assert_eq!(one.unwrap(), r#"{"article":{"title":"1","likes":10}}"#);
    let many = ManyArticlesOf { articles: &articles[1..], articles_count: 2 };
    assert_eq!(
        block_on(serializer.to_string(many)).unwrap(),
        r#"{"articles":[{"title":"2","likes":20}],"articlesCount":2}"#
    );

    let nested = ReplyOf { data: OneArticleOf { article: &articles[0] }, notice: Some("n".into()) };
    assert_eq!(
        block_on(serializer.to_string(nested)).unwrap(),
        r#"{"data":{"article":{"title":"1","likes":10}},"notice":"n"}"#
    );
}

#[test]
fn r45_requests_in_envelopes() {
    let likes = Likes::default();

    let serializer = ArticleSerializer::new(&likes).in_envelope::<OneArticleInput>();
    let creation = valid(serializer.read_create(br#"{"article":{"title":"new"}}"#));
    let mut article = creation.create(ArticleServerFields { id: 1 });
    assert_eq!(faults(serializer.read_create(br#"{"article":{}}"#)), ["/article/title required"]);

    valid(serializer.read_update(&article, br#"{"article":{}}"#)).apply(&mut article);
    assert_eq!(article.title, "new");
    assert_eq!(faults(serializer.read_create(br#"{"title":"new"}"#)), ["/article required"]);
    assert_eq!(faults(serializer.read_create(br#"{"article":null}"#)), ["/article null"]);
}

/// The plain decoder of the envelope is the second opinion.
#[test]
fn r45_an_envelope_has_the_faults_that_its_schema_gives() {
    fn sorted(mut faults: Vec<String>) -> Vec<String> {
        faults.sort();
        faults
    }
    let likes = Likes::default();
    let many = ArticleSerializer::new(&likes).in_envelope::<ManyArticlesInput>();
    for json in [
        r#"{"articles":[{"title":1},{}],"articlesCount":"2"}"#,
        r#"{"articles":[{"title":""},{"title":""},{"title":""}],"articlesCount":3}"#,
        r#"{"articles":[],"articles":[],"articlesCount":0}"#,
        r#"{"articles":{},"articlesCount":0}"#,
        r#"{"articles":[]}"#,
        r#"{"articles":[}"#,
        "[]",
    ] {
        let expected = specwire_runtime::from_str::<ManyArticlesInput>(json).unwrap_err();
        assert_eq!(
            sorted(faults(many.read_many(json.as_bytes()))),
            sorted(verdicts::faults(&expected)),
            "{json}"
        );
    }
    let nested = ArticleSerializer::new(&likes).in_envelope::<ReplyInput>();
    for json in [r#"{"data":{"article":{}},"notice":1}"#, r#"{"data":{}}"#, r#"{"data":7}"#] {
        let expected = specwire_runtime::from_str::<ReplyInput>(json).unwrap_err();
        assert_eq!(
            sorted(faults(nested.read_create(json.as_bytes()))),
            sorted(verdicts::faults(&expected)),
            "{json}"
        );
    }
}

#[test]
fn a_schema_with_settings_and_no_model_holds_models_at_any_depth() {
    let (likes, mut articles) = (Likes::default(), articles(2));
    let lead = articles.remove(0);
    let digest = DigestModel { lead, sections: [("news".to_owned(), articles)].into() };
    assert_eq!(
        block_on(DigestSerializer::new(&likes).to_string(&digest)).unwrap(),
        r#"{"lead":{"title":"1","likes":10},"sections":{"news":[{"title":"2","likes":20}]}}"#
    );
    assert_eq!(*likes.0.lock().unwrap(), [2]);
}

#[test]
fn r46_a_page_with_a_selection_and_one_query() {
    let (likes, all) = (Likes::default(), articles(5));
    let (url, query) = ("/articles?fields=likes&page=2", "fields=likes&page=2");

    let page = Paging::new(2).by_number(url).unwrap();
    let rows = all.iter().skip(page.offset() as usize).take(page.limit() as usize);
    let reply = PageOf { next: page.next(5), previous: page.previous(), results: rows };

    let selection = ArticleSerializer::select(query).unwrap();
    let json =
        block_on(ArticleSerializer::new(&likes).selection(&selection).to_vec(reply)).unwrap();
    let expected = json!({
        "next": "/articles?fields=likes&page=3",
        "previous": "/articles?fields=likes",
        "results": [{"likes": 30}, {"likes": 40}],
    });
    assert_eq!(serde_json::from_slice::<Value>(&json).unwrap(), expected);
    assert_eq!(*likes.0.lock().unwrap(), [2]);
}

#[test]
fn r46_a_page_that_cannot_be_is_a_fault_of_its_parameter() {
    let paging = Paging::new(2).max_size(10);
    let by_offset = |url| verdicts::faults(&paging.by_offset(url).unwrap_err());
    assert_eq!(by_offset("/?offset=-1&limit=11"), ["/offset min_value", "/limit max_value"]);
    assert_eq!(
        by_offset("/?offset=1&offset=2&limit=x"),
        ["/offset duplicate_key", "/limit invalid"]
    );
    assert_eq!(verdicts::faults(&paging.by_number("/?page=0").unwrap_err()), ["/page min_value"]);
    let by_cursor = paging.by_cursor::<i64>("/?cursor=after-x");
    assert_eq!(verdicts::faults(&by_cursor.unwrap_err()), ["/cursor invalid"]);
}

/// The ids of a page, and its links to the next and the previous one.
type Served = (Vec<i64>, Option<String>, Option<String>);

fn by_cursor(all: &[i64], url: &str) -> Served {
    let page = Paging::new(20).by_cursor::<i64>(url).unwrap();
    let mut rows: Vec<i64> = match *page.position() {
        Position::Start => all.to_vec(),
        Position::After(key) => all.iter().copied().filter(|&id| id > key).collect(),
        Position::Before(key) => all.iter().copied().filter(|&id| id < key).rev().collect(),
    };
    rows.truncate(page.limit() as usize);
    let (next, previous) = page.finish(&mut rows, |&id| id).unwrap();
    (rows, next, previous)
}

fn by_place(all: &[i64], page: &specwire_runtime::Page) -> Served {
    let rows = all.iter().copied().skip(page.offset() as usize).take(page.limit() as usize);
    (rows.collect(), page.next(all.len() as u64), page.previous())
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn r46_the_links_lead_through_every_row_and_back_and_keep_the_query(
        all in prop::collection::btree_set(-50..50_i64, 0..30),
        size in 1..8_u32,
        search in "\\PC{0,8}",
        kind in 0..3,
    ) {
        let all: Vec<i64> = all.into_iter().collect();
        let serve = |url: &str| match kind {
            0 => by_cursor(&all, url),
            1 => by_place(&all, &Paging::new(20).by_offset(url).unwrap()),
            _ => by_place(&all, &Paging::new(20).parameters("p", "limit").by_number(url).unwrap()),
        };
        let query = form_urlencoded::Serializer::new(String::new()).append_pair("q", &search).finish();
        let mut pages = vec![serve(&format!("/rows?{query}&limit={size}"))];
        while let Some((_, Some(next), _)) = pages.last() {
            prop_assert!(next.contains(&query) && pages.len() < 30, "{}", next);
            pages.push(serve(next));
        }
        prop_assert_eq!(pages.iter().flat_map(|page| page.0.clone()).collect::<Vec<_>>(), all.clone());
        prop_assert_eq!(&pages[0].2, &None);
        for pair in pages.windows(2) {
            prop_assert_eq!(&serve(pair[1].2.as_ref().unwrap()), &pair[0]);
        }
    }
}
