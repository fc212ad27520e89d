//! The rows, and the statements. In each, `?1` is the id of the user who is looking, if there is one.

use chrono::{DateTime, Utc};
use sqlx::sqlite::SqlitePoolOptions;
use sqlx::types::Json;
use sqlx::{FromRow, Result, SqliteConnection, SqlitePool, query, query_as, query_scalar};

#[derive(FromRow)]
pub struct User {
    pub id: i64,
    pub email: String,
    pub username: String,
    /// Its hash.
    pub password: String,
    pub bio: String,
    pub image: String,
    pub token: String,
}

#[derive(Default)]
pub struct UserColumns {
    pub email: Option<String>,
    pub username: Option<String>,
    pub password: Option<String>,
}

#[derive(FromRow)]
pub struct Profile {
    pub user_id: i64,
    pub username: String,
    pub bio: String,
    pub image: String,
    pub following: bool,
}

#[derive(FromRow)]
pub struct Article {
    pub id: i64,
    pub slug: String,
    pub title: String,
    pub description: String,
    pub body: String,
    pub tag_list: Json<Vec<String>>,
    pub created_at: DateTime<Utc>,
    pub updated_at: DateTime<Utc>,
    pub favorited: bool,
    pub favorites_count: i64,
    #[sqlx(flatten)]
    pub author: Profile,
}

#[derive(Default)]
pub struct ArticleColumns {
    pub title: Option<String>,
    pub description: Option<String>,
    pub body: Option<String>,
    pub tag_list: Option<Json<Vec<String>>>,
}

#[derive(FromRow)]
pub struct Comment {
    pub id: i64,
    pub body: String,
    pub created_at: DateTime<Utc>,
    pub updated_at: DateTime<Utc>,
    #[sqlx(flatten)]
    pub author: Profile,
}

/// Which articles are wanted.
#[derive(Default)]
pub struct Filter<'a> {
    pub viewer: Option<i64>,
    pub slug: Option<&'a str>,
    pub tag: Option<&'a str>,
    pub author: Option<&'a str>,
    pub favorited_by: Option<&'a str>,
    pub only_followed: bool,
}

macro_rules! profiles {
    () => {
        "(SELECT id AS user_id, username, bio, image,
            EXISTS (SELECT 1 FROM follow WHERE follower = ?1 AND followed = id) AS following FROM user)"
    };
}

macro_rules! filtered_articles {
    () => {
        concat!(
            " FROM article JOIN ", profiles!(), " AS author ON author.user_id = author_id
            WHERE (?2 IS NULL OR slug = ?2)
            AND (?3 IS NULL OR ?3 IN (SELECT value FROM json_each(tag_list)))
            AND (?4 IS NULL OR username = ?4)
            AND (?5 IS NULL OR id IN (SELECT article_id FROM favorite JOIN user ON user.id = favorite.user_id WHERE user.username = ?5))
            AND (NOT ?6 OR following)"
        )
    };
}

macro_rules! bind_filter {
    ($query:expr, $filter:ident) => {
        $query
            .bind($filter.viewer)
            .bind($filter.slug)
            .bind($filter.tag)
            .bind($filter.author)
            .bind($filter.favorited_by)
            .bind($filter.only_followed)
    };
}

/// The database lives as long as its one connection.
pub async fn open() -> Result<SqlitePool> {
    let options = SqlitePoolOptions::new().max_connections(1).idle_timeout(None).max_lifetime(None);
    let pool = options.connect("sqlite::memory:").await?;
    sqlx::raw_sql(include_str!("schema.sql")).execute(&pool).await?;
    Ok(pool)
}

pub async fn user_by_token(db: &SqlitePool, token: &str) -> Result<Option<User>> {
    query_as("SELECT * FROM user WHERE token = ?").bind(token).fetch_optional(db).await
}

pub async fn user_by_email(db: &SqlitePool, email: &str) -> Result<Option<User>> {
    query_as("SELECT * FROM user WHERE email = ?").bind(email).fetch_optional(db).await
}

pub async fn known_emails(db: &mut SqliteConnection, emails: &[String]) -> Result<Vec<String>> {
    let sql = "SELECT email FROM user WHERE email IN (SELECT value FROM json_each(?))";
    query_scalar(sql).bind(Json(emails)).fetch_all(db).await
}

pub async fn known_usernames(db: &mut SqliteConnection, names: &[String]) -> Result<Vec<String>> {
    let sql = "SELECT username FROM user WHERE username IN (SELECT value FROM json_each(?))";
    query_scalar(sql).bind(Json(names)).fetch_all(db).await
}

pub async fn add_user(db: &mut SqliteConnection, new: UserColumns) -> Result<User> {
    let sql = "INSERT INTO user (email, username, password) VALUES (?, ?, ?) RETURNING *";
    query_as(sql).bind(new.email).bind(new.username).bind(new.password).fetch_one(db).await
}

pub async fn save_user(db: &mut SqliteConnection, user: &User) -> Result<()> {
    let sql =
        "UPDATE user SET email = ?, username = ?, password = ?, bio = ?, image = ? WHERE id = ?";
    let update = query(sql).bind(&user.email).bind(&user.username).bind(&user.password);
    update.bind(&user.bio).bind(&user.image).bind(user.id).execute(db).await.map(drop)
}

pub async fn profile(
    db: &SqlitePool,
    viewer: Option<i64>,
    username: &str,
) -> Result<Option<Profile>> {
    let sql = concat!("SELECT * FROM ", profiles!(), " WHERE username = ?2");
    query_as(sql).bind(viewer).bind(username).fetch_optional(db).await
}

pub async fn set_following(
    db: &SqlitePool,
    viewer: i64,
    username: &str,
    is_on: bool,
) -> Result<Option<Profile>> {
    let sql = match is_on {
        true => "INSERT OR IGNORE INTO follow SELECT ?1, id FROM user WHERE username = ?2",
        false => {
            "DELETE FROM follow WHERE follower = ?1 AND followed IN (SELECT id FROM user WHERE username = ?2)"
        }
    };
    query(sql).bind(viewer).bind(username).execute(db).await?;
    profile(db, Some(viewer), username).await
}

/// The newest first.
pub async fn articles(
    db: &SqlitePool,
    filter: &Filter<'_>,
    limit: u64,
    offset: u64,
) -> Result<Vec<Article>> {
    let sql = concat!(
        "SELECT *, (SELECT count(*) FROM favorite WHERE article_id = id) AS favorites_count,
            EXISTS (SELECT 1 FROM favorite WHERE article_id = id AND favorite.user_id = ?1) AS favorited",
        filtered_articles!(),
        " ORDER BY id DESC LIMIT ?7 OFFSET ?8"
    );
    // No table has more rows than SQLite can count.
    let [limit, offset] = [limit, offset].map(|own| i64::try_from(own).unwrap_or(i64::MAX));
    bind_filter!(query_as(sql), filter).bind(limit).bind(offset).fetch_all(db).await
}

pub async fn count_articles(db: &SqlitePool, filter: &Filter<'_>) -> Result<i64> {
    bind_filter!(query_scalar(concat!("SELECT count(*)", filtered_articles!())), filter)
        .fetch_one(db)
        .await
}

pub async fn article(db: &SqlitePool, viewer: Option<i64>, slug: &str) -> Result<Option<Article>> {
    Ok(articles(db, &Filter { viewer, slug: Some(slug), ..Filter::default() }, 1, 0).await?.pop())
}

pub async fn add_article(db: &SqlitePool, author: i64, new: ArticleColumns) -> Result<Article> {
    let words =
        new.title.iter().flat_map(|title| title.split(|own: char| !own.is_ascii_alphanumeric()));
    let stem: String =
        words.filter(|word| !word.is_empty()).map(|word| word.to_lowercase() + "-").collect();
    let mut tags = new.tag_list.map_or_else(Vec::new, |tags| tags.0);
    tags.sort();
    let sql = "INSERT INTO article (author_id, slug, title, description, body, tag_list)
        VALUES (?, ? || lower(hex(randomblob(6))), ?, ?, ?, ?) RETURNING slug";
    let insert = query_scalar(sql).bind(author).bind(stem).bind(new.title).bind(new.description);
    let slug: String = insert.bind(new.body).bind(Json(tags)).fetch_one(db).await?;
    article(db, Some(author), &slug).await?.ok_or(sqlx::Error::RowNotFound)
}

pub async fn save_article(db: &SqlitePool, article: &mut Article) -> Result<()> {
    let sql =
        "UPDATE article SET title = ?, description = ?, body = ?, updated_at = datetime('subsec')
        WHERE id = ? RETURNING updated_at";
    let update =
        query_scalar(sql).bind(&article.title).bind(&article.description).bind(&article.body);
    article.updated_at = update.bind(article.id).fetch_one(db).await?;
    Ok(())
}

pub async fn delete_article(db: &SqlitePool, id: i64) -> Result<()> {
    query("DELETE FROM article WHERE id = ?").bind(id).execute(db).await.map(drop)
}

pub async fn set_favorite(
    db: &SqlitePool,
    viewer: i64,
    slug: &str,
    is_on: bool,
) -> Result<Option<Article>> {
    let sql = match is_on {
        true => "INSERT OR IGNORE INTO favorite SELECT ?1, id FROM article WHERE slug = ?2",
        false => {
            "DELETE FROM favorite WHERE user_id = ?1 AND article_id IN (SELECT id FROM article WHERE slug = ?2)"
        }
    };
    query(sql).bind(viewer).bind(slug).execute(db).await?;
    article(db, Some(viewer), slug).await
}

/// All of an article's, or the one with this id.
pub async fn comments(
    db: &SqlitePool,
    viewer: Option<i64>,
    article: i64,
    id: Option<i64>,
) -> Result<Vec<Comment>> {
    let sql = concat!(
        "SELECT * FROM comment JOIN ",
        profiles!(),
        " ON user_id = author_id
        WHERE article_id = ?2 AND (?3 IS NULL OR id = ?3) ORDER BY id"
    );
    query_as(sql).bind(viewer).bind(article).bind(id).fetch_all(db).await
}

pub async fn add_comment(
    db: &SqlitePool,
    author: i64,
    article: i64,
    body: &str,
) -> Result<Comment> {
    let sql = "INSERT INTO comment (author_id, article_id, body) VALUES (?, ?, ?) RETURNING id";
    let id = query_scalar(sql).bind(author).bind(article).bind(body).fetch_one(db).await?;
    comments(db, Some(author), article, Some(id)).await?.pop().ok_or(sqlx::Error::RowNotFound)
}

/// Tells whether the author had such a comment.
pub async fn delete_comment(db: &SqlitePool, author: i64, slug: &str, id: i64) -> Result<bool> {
    let sql = "DELETE FROM comment WHERE author_id = ? AND id = ? AND article_id IN (SELECT id FROM article WHERE slug = ?)";
    Ok(query(sql).bind(author).bind(id).bind(slug).execute(db).await?.rows_affected() > 0)
}

pub async fn tags(db: &SqlitePool) -> Result<Vec<String>> {
    query_scalar("SELECT DISTINCT value FROM article, json_each(tag_list) ORDER BY 1")
        .fetch_all(db)
        .await
}
