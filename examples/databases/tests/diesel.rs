//! The shop on Diesel.

#[path = "../../../generated/databases/diesel.rs"]
mod api;

use api::{ProductInputHooks, ProductSerializer};
use chrono::NaiveDateTime;
use diesel::deserialize::{self, FromSql, FromSqlRow};
use diesel::expression::AsExpression;
use diesel::prelude::*;
use diesel::serialize::{self, IsNull, Output, ToSql};
use diesel::sql_types::{BigInt, Text};
use diesel::sqlite::{Sqlite, SqliteValue};
use rust_decimal::Decimal;
use specwire_runtime::{HookError, block_on};

diesel::table! {
    products {
        id -> BigInt,
        name -> Text,
        status -> Text,
        price -> Text,
        stock -> Integer,
        released -> Timestamp,
        successor -> Nullable<BigInt>,
        details -> Json,
    }
}

#[derive(Debug, Clone, Copy, AsExpression, FromSqlRow)]
#[diesel(sql_type = BigInt)]
pub struct ProductId(i64);
specwire_runtime::converts!(ProductId(i64));

#[derive(Debug, Clone, Copy, AsExpression, FromSqlRow)]
#[diesel(sql_type = Text)]
pub struct Price(Decimal);
specwire_runtime::converts!(Price(Decimal));

#[derive(Debug, Clone, Copy, PartialEq, AsExpression, FromSqlRow)]
#[diesel(sql_type = Text)]
pub enum Status {
    Draft,
    Live,
}

/// Tells Diesel how SQLite holds a type.
macro_rules! held_as {
    ($own:ty, $sql:ty, $held:ty, $to:expr, $from:expr) => {
        impl ToSql<$sql, Sqlite> for $own {
            fn to_sql<'b>(&'b self, out: &mut Output<'b, '_, Sqlite>) -> serialize::Result {
                out.set_value($to(*self));
                Ok(IsNull::No)
            }
        }

        impl FromSql<$sql, Sqlite> for $own {
            fn from_sql(value: SqliteValue<'_, '_, '_>) -> deserialize::Result<Self> {
                $from(<$held as FromSql<$sql, Sqlite>>::from_sql(value)?)
            }
        }
    };
}

held_as!(ProductId, BigInt, i64, |ProductId(id)| id, |id| Ok(Self(id)));
held_as!(Price, Text, String, |Price(price)| price.to_string(), |text: String| Ok(Self(
    text.parse()?
)));
held_as!(Status, Text, String, |own| format!("{own:?}"), |text: String| match &*text {
    "Draft" => Ok(Self::Draft),
    "Live" => Ok(Self::Live),
    _ => Err(format!("`{text}` is no status").into()),
});

#[derive(Queryable)]
pub struct Product {
    id: ProductId,
    name: String,
    status: Status,
    price: Price,
    stock: i32,
    released: NaiveDateTime,
    successor: Option<ProductId>,
    details: serde_json::Value,
}

#[derive(Default, Insertable, AsChangeset)]
#[diesel(table_name = products)]
pub struct ProductColumns {
    name: Option<String>,
    status: Option<Status>,
    price: Option<Price>,
    stock: Option<i32>,
    released: Option<NaiveDateTime>,
    successor: Option<Option<ProductId>>,
    details: Option<serde_json::Value>,
}

struct App;

impl ProductInputHooks for App {
    async fn taken_name(
        &self,
        db: &mut SqliteConnection,
        names: &[String],
    ) -> Result<Vec<String>, HookError> {
        Ok(products::table.select(products::name).filter(products::name.eq_any(names)).load(db)?)
    }
}

struct Shop(SqliteConnection);

impl databases::Shop for Shop {
    async fn post(&mut self, json: &[u8]) -> Result<i64, HookError> {
        self.0.transaction(|db| {
            let creation = block_on(ProductSerializer::new(&App).read_create(db, json))?;
            let new: ProductColumns = creation.into_changeset();
            Ok(new.insert_into(products::table).returning(products::id).get_result(db)?)
        })
    }

    async fn get(&mut self, id: i64) -> Result<String, HookError> {
        let product: Product = products::table.find(id).first(&mut self.0)?;
        Ok(ProductSerializer::new(&App).to_string(product)?)
    }

    async fn patch(&mut self, id: i64, json: &[u8]) -> Result<(), HookError> {
        let (serializer, row) = (ProductSerializer::new(&App), products::table.find(id));
        self.0.transaction(|db| {
            let changed: ProductColumns = match block_on(serializer.read_patch(db, json))? {
                Some(patch) => patch.into_changeset(),
                None => {
                    let mut product: Product = row.first(db)?;
                    let update = block_on(serializer.read_update(db, &product, json))?;
                    update.apply_with_changeset(&mut product)
                }
            };
            diesel::update(row).set(changed).execute(db).optional_empty_changeset()?;
            Ok(())
        })
    }
}

#[tokio::test]
async fn rows_are_created_read_and_patched() {
    let mut db = SqliteConnection::establish(":memory:").unwrap();
    diesel::sql_query(databases::TABLE).execute(&mut db).unwrap();
    databases::create_read_and_patch(Shop(db)).await;
}
