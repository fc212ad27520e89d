//! The shop on sqlx.

#[path = "../../../generated/databases/sqlx.rs"]
mod api;

use api::{Details, ProductInputHooks, ProductSerializer};
use chrono::{DateTime, Utc};
use rust_decimal::Decimal;
use specwire_runtime::HookError;
use sqlx::types::{Json, Text};
use sqlx::{Connection, SqliteConnection};

#[derive(Clone, Copy, sqlx::Type)]
#[sqlx(transparent)]
pub struct ProductId(i64);

specwire_runtime::converts!(ProductId(i64));
specwire_runtime::converts!(Text<Decimal>, wrap = Text);

#[derive(Clone, Copy, sqlx::Type)]
#[sqlx(rename_all = "lowercase")]
pub enum Status {
    Draft,
    Live,
}

#[derive(sqlx::FromRow)]
pub struct Product {
    id: ProductId,
    name: String,
    status: Status,
    price: Text<Decimal>,
    stock: i32,
    released: DateTime<Utc>,
    successor: Option<ProductId>,
    details: Json<Details>,
}

#[derive(Default)]
pub struct ProductColumns {
    name: Option<String>,
    status: Option<Status>,
    price: Option<Text<Decimal>>,
    stock: Option<i32>,
    released: Option<DateTime<Utc>>,
    successor: Option<Option<ProductId>>,
    details: Option<Json<Details>>,
}

struct App;

impl ProductInputHooks for App {
    async fn taken_name(
        &self,
        db: &mut SqliteConnection,
        names: &[String],
    ) -> Result<Vec<String>, HookError> {
        let sql = "SELECT name FROM products WHERE name IN (SELECT value FROM json_each(?))";
        Ok(sqlx::query_scalar(sql).bind(Json(names)).fetch_all(db).await?)
    }
}

async fn load(db: &mut SqliteConnection, id: i64) -> sqlx::Result<Product> {
    sqlx::query_as("SELECT * FROM products WHERE id = ?").bind(id).fetch_one(db).await
}

struct Shop(SqliteConnection);

impl databases::Shop for Shop {
    async fn post(&mut self, json: &[u8]) -> Result<i64, HookError> {
        let mut transaction = self.0.begin().await?;
        let creation = ProductSerializer::new(&App).read_create(&mut transaction, json).await?;
        let new: ProductColumns = creation.into_changeset();

        let inserted = sqlx::query("INSERT INTO products VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)")
            .bind(new.name)
            .bind(new.status)
            .bind(new.price)
            .bind(new.stock)
            .bind(new.released)
            .bind(new.successor.flatten())
            .bind(new.details)
            .execute(&mut *transaction)
            .await?;
        transaction.commit().await?;
        Ok(inserted.last_insert_rowid())
    }

    async fn get(&mut self, id: i64) -> Result<String, HookError> {
        Ok(ProductSerializer::new(&App).to_string(load(&mut self.0, id).await?)?)
    }

    async fn patch(&mut self, id: i64, json: &[u8]) -> Result<(), HookError> {
        let (serializer, mut transaction) = (ProductSerializer::new(&App), self.0.begin().await?);

        let changed: ProductColumns = match serializer.read_patch(&mut transaction, json).await? {
            Some(patch) => patch.into_changeset(),
            None => {
                let mut product = load(&mut transaction, id).await?;
                let update = serializer.read_update(&mut transaction, &product, json).await?;
                update.apply_with_changeset(&mut product)
            }
        };

        let mut update = sqlx::QueryBuilder::new("UPDATE products SET id = id");
        macro_rules! set {
            ($($column:ident)*) => {$(
                if let Some(value) = changed.$column {
                    update.push(concat!(", ", stringify!($column), " = ")).push_bind(value);
                }
            )*};
        }
        set!(name status price stock released successor details);
        update.push(" WHERE id = ").push_bind(id).build().execute(&mut *transaction).await?;
        Ok(transaction.commit().await?)
    }
}

#[tokio::test]
async fn rows_are_created_read_and_patched() {
    let mut db = SqliteConnection::connect("sqlite::memory:").await.unwrap();
    sqlx::query(databases::TABLE).execute(&mut db).await.unwrap();
    databases::create_read_and_patch(Shop(db)).await;
}
